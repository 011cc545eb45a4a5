from flashpoint.plugin import ModelInfo, hookimpl
from flashpoint_plugins.schemes._class_4 import Class4


class Korea(Class4):
    """Special flammables: FP ≤ −20 °C and IBP ≤ 40 °C. Petroleum 1: FP < 21 °C. 2: < 70. 3: < 200. 4: < 250.

    Alcohols of up to three carbons, from 60 % by mass in water, and animal and vegetable oils have their own classes.
    """

    info = ModelInfo(
        name="korea",
        summary="Korea's class 4 hazardous substances, from secondary sources. Runs only when named.",
        reference="Korea's Hazardous Substances Act, class 4, from secondary sources",
        valid_range="liquids; the law may prescribe another cup for some ranges, so check its text",
    )
    exempts_heavy_oils = False
    title = "Korea"
    regions = ("KR",)


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [Korea]
