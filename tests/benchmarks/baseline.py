"""What users write today: thermo's activity model inside scipy's brentq, one mixture at a time."""

import numpy as np
import thermo
from scipy.optimize import brentq
from thermo import unifac
from thermo.interaction_parameters import IPDB


def baseline_for(calculator):
    """A function of one composition, with the calculator's pure flash points and thermo's own data."""
    cas = [component.cas for component in calculator.components]
    even = [1 / len(cas)] * len(cas)
    if calculator.models["activity"] == "nrtl":
        tau, alpha = (IPDB.get_ip_asymmetric_matrix("ChemSep NRTL", cas, key) for key in ("bij", "alphaij"))
        model = thermo.NRTL(T=300.0, xs=even, tau_bs=tau, alpha_cs=alpha)
    else:
        groups = [unifac.UNIFAC_group_assignment_DDBST(each, "MODIFIED_UNIFAC") for each in cas]
        tables = {"interaction_data": unifac.DOUFIP2016, "subgroups": unifac.DOUFSG}
        model = thermo.UNIFAC.from_subgroups(T=300.0, xs=even, chemgroups=groups, version=1, **tables)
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
