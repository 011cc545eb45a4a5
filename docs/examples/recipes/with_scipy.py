"""The cheapest blend that flashes at 60 °C or above."""

import numpy as np
from scipy.optimize import minimize

import flashpoint

calculator = flashpoint.compose(["octane", "decane", "dodecane"])
price = np.array([1.0, 1.5, 3.0])

whole = {"type": "eq", "fun": lambda x: x.sum() - 1}
safe = {
    "type": "ineq",
    "fun": lambda x: calculator.flash_point(x, "mass") - 333.15,
    "jac": lambda x: calculator.gradient(x, "mass"),
}
best = minimize(price.dot, [0.1, 0.3, 0.6], bounds=[(0, 1)] * 3, constraints=[whole, safe], method="SLSQP")
print(dict(zip(calculator.names, best.x.round(3).tolist(), strict=True)))
