from flashpoint.plugin import Component, InputError, MissingDataError, ModelInfo, Prediction, hookimpl
from flashpoint_structure.facts import facts_of


def smiles_of(component: Component) -> str:
    if not component.smiles:
        raise MissingDataError(f"'{component.name}' has no structure. Give its smiles.", code="missing-smiles")
    return component.smiles


class Structure:
    """A small ensemble of graph networks predicts the boiling point and the enthalpy of vaporisation from the
    structure alone; Catoire's equation, with a learnt correction, turns them into the flash point.
    """

    info = ModelInfo(
        name="structure",
        summary="From the molecular structure alone, with a calibrated interval.",
        reference="fitted here, on the data of Sun et al., Mol. Inform. 39, 1900101 (2020), the papers and chemicals",
        valid_range="neutral molecules of C, H, N, O, S, P, Si, Ge, Sn and halogens that flash at −100 to 200 °C",
        needs=("smiles",),
    )

    def estimate(self, component: Component) -> Prediction:
        facts = facts_of(smiles_of(component))
        fuel, halogen = facts.fuel_bonds, facts.halogen_bonds
        if halogen > fuel:
            raise InputError(
                f"'{component.name}' has {halogen} C–X bonds against {fuel} C–C and C–H bonds, so it fails the bond "
                "screen and structure cannot estimate it. Some such liquids still burn: see its data sheet.",
                code="correlation-not-applicable",
            )
        if facts.refusal:
            code, text = facts.refusal
            raise InputError(text, code=code)
        return Prediction(facts.values["flash_point"], facts.half_widths["flash_point"], facts.warnings)


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [Structure]
