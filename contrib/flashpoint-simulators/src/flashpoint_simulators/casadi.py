"""A calculator as a CasADi function with first derivatives."""

from collections.abc import Sequence
from typing import Any, Literal

import casadi
import numpy as np

import flashpoint


class _Wrapped(casadi.Callback):
    def __init__(self, name: str, inputs: list[int], columns: int) -> None:
        casadi.Callback.__init__(self)
        self._inputs, self._columns = inputs, columns
        self.construct(name, {})

    def get_n_in(self) -> int:
        return len(self._inputs)

    def get_n_out(self) -> int:
        return 1

    def get_sparsity_in(self, index: int) -> Any:
        return casadi.Sparsity.dense(self._inputs[index], 1)

    def get_sparsity_out(self, index: int) -> Any:
        return casadi.Sparsity.dense(1, self._columns)


class FlashPointFunction(_Wrapped):
    """A CasADi function from amounts to kelvin, for MX expressions. Keep a reference to it while a solver uses it.

    It has no second derivatives, so give IPOPT the option hessian_approximation = "limited-memory".

    Parameters
    ----------
    calculator : Calculator
    basis : {"mole", "mass", "volume"}, optional
        What the amounts measure.
    name : str, default "flash_point"
        Its name in CasADi.

    Examples
    --------
    >>> import flashpoint
    >>> from flashpoint_simulators.casadi import FlashPointFunction
    >>> function = FlashPointFunction(flashpoint.compose(["octane", "decane"]), basis="mass")
    >>> round(float(function([0.5, 0.5])))
    296
    """

    def __init__(
        self,
        calculator: flashpoint.Calculator,
        basis: Literal["mole", "mass", "volume"] | None = None,
        name: str = "flash_point",
    ) -> None:
        self.calculator, self.basis = calculator, basis
        self._jacobians: list[_Jacobian] = []
        super().__init__(name, [len(calculator.names)], 1)

    def eval(self, arguments: Sequence[Any]) -> list[Any]:
        return [self.calculator.flash_point(np.array(arguments[0]).ravel(), self.basis)]

    def has_jacobian(self) -> bool:
        return True

    def get_jacobian(self, name: str, *_: Any) -> Any:
        # CasADi does not keep a Python callback alive.
        self._jacobians.append(_Jacobian(name, self))
        return self._jacobians[-1]


class _Jacobian(_Wrapped):
    def __init__(self, name: str, function: FlashPointFunction) -> None:
        self._function = function
        count = len(function.calculator.names)
        super().__init__(name, [count, 1], count)

    def eval(self, arguments: Sequence[Any]) -> list[Any]:
        gradient = self._function.calculator.gradient(np.array(arguments[0]).ravel(), self._function.basis)
        return [casadi.DM(gradient).T]
