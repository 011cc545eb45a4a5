"""The one place where the core names methods."""

MIXING = "liaw"
ACTIVITY = "unifac-dortmund-2"
DILUENT = "flory-huggins"
SCHEME = "ghs"

# Used for a component that has a table for no vapour-pressure model.
VAPOUR_PRESSURE = "clausius-clapeyron"
# The form of a curve that is drawn from a flash point alone.
ESTIMATED_CURVE = "antoine"

# In order of trust. The first that suits a substance estimates it, and arbitrates between its reported values.
PURE = ("catoire", "hshieh-silicon", "catoire-simple", "structure", "patil")
# It comes before those, for an unreported member of a series that it covers.
PURE_FOR_SERIES = "li-homologous"
# For a petroleum fraction, the lowest of those that suit it. The second serves if only the 10 % point is known.
PURE_FOR_FRACTIONS = ("nelson", "d86-linear")
# For a gas such as ammonia, which none of those suits.
PURE_FROM_LIMIT = "lfl"

# The framework reads no spreadsheet. This tool turns a table of tests into a calibration, when a library names one.
READER_OF_TESTS = "flashpoint.tools.studies.reading:learn_from_laboratory"

# Named in messages as ways out.
CONTRIB = {"structure": "flashpoint-structure", "valenzuela": "flashpoint-structure", "margules": "flashpoint-margules"}
CONTRIB_COMMANDS = {"serve": "flashpoint-web", "sheet": "flashpoint-sheets"}
SMILES_CORRELATION = "structure"
DEFAULT_MODELS = {"mixing": MIXING, "activity": ACTIVITY, "diluent": DILUENT}


def install_hint(model: str) -> str:
    """Return the sentence that tells how to install the separate plugin with this model or command."""
    # With the core named too, pip never looks for `flashpoint` on an index.
    package = (CONTRIB | CONTRIB_COMMANDS)[model]
    return f"Install it from a checkout of flashpoint with: pip install . ./contrib/{package}"
