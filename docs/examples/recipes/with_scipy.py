"""The cheapest blend that flashes at 60 °C or above."""

import numpy as np
from scipy.optimize import LinearConstraint, NonlinearConstraint, minimize

import flashpoint

calculator = flashpoint.compose(["octane", "decane", "dodecane"])
price = np.array([1.0, 1.5, 3.0])

safe = calculator.constraint("60 C", basis="mass")
constraints = [LinearConstraint(np.ones(3), 1, 1), NonlinearConstraint(safe, 0, np.inf, jac=safe.gradient)]
best = minimize(price.dot, [0.1, 0.3, 0.6], bounds=[(0, 1)] * 3, constraints=constraints, method="SLSQP")
print(dict(zip(calculator.names, best.x.round(3).tolist(), strict=True)))
