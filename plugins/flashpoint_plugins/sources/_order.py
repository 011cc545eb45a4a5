"""The order in which the built-in sources are asked, the lowest number first.

An earlier source names a substance first, and its value comes first among those of equal standing. A later source
sees what the earlier ones gave, so those that list values come before those that judge or estimate from them.
A source below 50 wins over the built-in tables. Plugins choose their numbers by these, so none may change.
"""

PRIORITY = {
    "library": 0,  # the user's own values beat all others
    "gases": 49,  # its curve must beat the listed ones, which end at the critical point
    "chemicals": 50,  # the large tables; 50 is also a plugin's default
    "thermo": 50,
    "papers": 60,  # adds reports, and its curves follow those of the large tables
    "trade": 65,  # typical values, for what no table lists
    "solutions": 68,  # after a plugin's default, so that a name which a plugin knows is not taken apart
    "cuts": 70,  # takes a name that is no pure substance, and fits the grade to any flash point known so far
    "petroleum": 71,  # after the cuts, whose groups tell it whether a named cut is a hydrocarbon
    "families": 71,  # after the cuts, which know their hydrocarbons better
    "solids": 72,  # after the cuts, so that nothing that flashes is left out as a solid
    "undisclosed": 73,  # only a name that tells no other source anything
    "unlisted": 74,  # only a CAS number that no other source knows, beside a name that none knows
    # flashpoint-structure has 75 for `smiles`.
    "atoms": 78,  # estimates from the listed structure and boiling point, and skips solids
    "screens": 80,  # needs every reported flash point and limit, as one of them overrules it
    "dissolving": 82,  # needs to know from `solids` and `screens` whether it is non-volatile
    "groups": 85,  # only for the models that have no listed groups
    "henry": 90,  # needs to know whether a mixture has tables
    "reactions": 90,  # needs to know from `solids` whether it is a mineral acid
    "estimates": 100,  # builds a curve from the best boiling point and enthalpy of all the others
}
