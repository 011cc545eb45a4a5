from flashpoint.plugin import ModelInfo, hookimpl
from flashpoint_plugins.schemes._class_4 import Class4


class Japan(Class4):
    """Special flammables: FP ≤ −20 °C and IBP ≤ 40 °C. Petroleum 1: FP < 21 °C. 2: < 70. 3: < 200. 4: < 250.

    Alcohols of up to three carbons, from 60 % by mass in water, and animal and vegetable oils have their own classes.
    """

    info = ModelInfo(
        name="japan",
        summary="Japan's class 4 dangerous goods, from secondary sources. Runs only when named.",
        reference="Japan's Fire Service Act, class 4, from secondary sources",
        valid_range="liquids; the law may prescribe another cup for some ranges, so check its text",
    )
    exempts_heavy_oils = True
    title = "Japan"
    regions = ("JP",)


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [Japan]
