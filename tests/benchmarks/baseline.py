"""What users write themselves: a root finder around a library's activity model, for one mixture at a time.

Each script is a function of one composition. It takes the calculator's pure flash points, and never splits the liquid.
"""

import math

import numpy as np
import thermo
import yaeos
from chemicals import vapor_pressure
from scipy.optimize import brentq
from thermo import unifac
from thermo.interaction_parameters import IPDB


def _nrtl_parameters(cas):
    return (IPDB.get_ip_asymmetric_matrix("ChemSep NRTL", cas, key) for key in ("bij", "alphaij"))


def _groups(cas):
    return [unifac.UNIFAC_group_assignment_DDBST(each, "MODIFIED_UNIFAC") for each in cas]


def yaeos_script(calculator):
    """A quick one: a model in Fortran, secant steps in 1/T, and plain floats for the rest."""
    cas = [component.cas for component in calculator.components]
    if calculator.models["activity"] == "nrtl":
        b, alpha = map(np.array, _nrtl_parameters(cas))
        model = yaeos.NRTL(0 * b, b, alpha)
    else:
        model = yaeos.UNIFACDortmund(_groups(cas))
    fuels = []
    for i, component in enumerate(calculator.components):
        if component.role == "flammable":
            B, C, D, E = vapor_pressure.Psat_data_Perrys2_8.loc[component.cas, ["C2", "C3", "C4", "C5"]].tolist()
            T = component.value("flash_point")
            fuels.append((i, *map(float, (-(B / T + C * math.log(T) + D * T**E), B, C, D, E))))

    def flash_point(x):
        fractions = x.tolist()

        def residual(T):
            ln_gamma, ln_T = model.ln_gamma(x, T).tolist(), math.log(T)
            total = 0.0
            for i, A, B, C, D, E in fuels:
                total += fractions[i] * math.exp(ln_gamma[i] + A + B / T + C * ln_T + D * T**E)
            return math.log(total)

        T, value, slope = 290.0, residual(290.0), -5000.0
        while True:
            step = -value / slope
            last_T, T = T, 1 / (1 / T + step)
            if abs(T - last_T) < 1e-6:
                return T
            last_value, value = value, residual(T)
            slope = (value - last_value) / step

    return flash_point


def thermo_script(calculator):
    """The usual one: thermo's model inside scipy's brentq."""
    cas = [component.cas for component in calculator.components]
    even = [1 / len(cas)] * len(cas)
    if calculator.models["activity"] == "nrtl":
        tau, alpha = _nrtl_parameters(cas)
        model = thermo.NRTL(T=300.0, xs=even, tau_bs=tau, alpha_cs=alpha)
    else:
        tables = {"interaction_data": unifac.DOUFIP2016, "subgroups": unifac.DOUFSG}
        model = thermo.UNIFAC.from_subgroups(T=300.0, xs=even, chemgroups=_groups(cas), version=1, **tables)
    fuels = []
    for i, component in enumerate(calculator.components):
        if component.role == "flammable":
            curve = thermo.VaporPressure(CASRN=component.cas)
            curve.method = "DIPPR_PERRY_8E"
            fuels.append((i, curve, curve(component.value("flash_point"))))

    def flash_point(x):
        x = np.asarray(x).tolist()

        def excess(T):
            gammas = model.to_T_xs(T, x).gammas()
            return sum(x[i] * gammas[i] * curve(T) / limit for i, curve, limit in fuels) - 1

        return brentq(excess, 200.0, 450.0, xtol=1e-6)

    return flash_point
