"""Tables that commit fca9431 read rightly are still read, with no option."""

import io

import pytest

import flashpoint

SPIRIT = {"ethanol": 40, "water": 60}
TABLES = {
    "an amount with its tolerance": ("id,component,amount,min,max\na,ethanol,40,38,42\na,water,60,58,62", [SPIRIT]),
    "a column of CAS numbers": ("id,cas,ethanol,water\na,64-17-5,40,60", [SPIRIT]),
    "an id that is a chemical": ("id,ethanol,water\nethanol,100,0\nwater,40,60", [{"ethanol": 100}, SPIRIT]),
    "a revision of each ingredient": (
        "id,component,amount,revision\na,dodecane,95,3\na,hexane,5,1\nb,water,600,1\nb,ethanol,400,2",
        [{"dodecane": 95, "hexane": 5}, SPIRIT],
    ),
    "a column that names the solvent": ("id,solvent,ethanol,water\na,ethanol,40,60", [SPIRIT]),
    "a temperature of storage": ("id,ethanol,water,storage\na,40,60,20 C", [SPIRIT]),
    "a unit that is a plant": ("id,ethanol,water,unit\na,40,60,Plant 3", [SPIRIT]),
    "the same in the long layout": ("id,component,amount,unit\na,ethanol,40,Plant 3\na,water,60,Plant 3", [SPIRIT]),
    "ticks and dates": ("id,ethanol,water,approved,made\na,40,60,yes,2024-05-10", [SPIRIT]),
    "an id in two cases": ("id,component,amount\nGel,ethanol,4\ngel,water,6", [SPIRIT]),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_table_that_was_read_rightly(registry, name):
    content, mixtures = TABLES[name]
    rows = flashpoint.batch(io.BytesIO(content.encode()), basis="mass", plugins=registry).records()
    typed = [flashpoint.compose(list(each), plugins=registry).estimate(each, "mass") for each in mixtures]
    assert [row["predicted_C"] for row in rows] == pytest.approx([each.flash_point_C for each in typed], abs=0.01)
    assert [set(row["in_doubt"].split()) for row in rows] == [set(each.classification.straddled) for each in typed]
