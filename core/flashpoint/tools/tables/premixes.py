"""Makes a premix of each mixture of a table that another lists by its id."""

from collections.abc import Sequence

from flashpoint import InputError, Notice
from flashpoint.plugin import Query, name_key
from flashpoint.toolkit import Formulator, Lookups
from flashpoint.tools.tables.cells import clean
from flashpoint.tools.tables.filling import MixtureRow


def link_premixes(rows: Sequence[MixtureRow], formulator: Formulator) -> None:
    """Define the premixes. A row that cannot have one of its own gets an error."""
    # The rows of a long table share a few lists.
    lists = {id(row.queries): row.queries for row in rows}
    used = {name_key(query.name): query for queries in lists.values() for query in queries}
    by_id: dict[str, list[MixtureRow]] = {}
    endings = {key[-1:] for key in used}  # Far quicker to compare than whole keys.
    for row in (row for row in rows if not (text := clean(row.id)).isascii() or text[-1:].lower() in endings):
        if row.has_own_id and (key := name_key(clean(row.id))) in used:
            by_id.setdefault(key, []).append(row)
    for key, namesakes in list(by_id.items()):
        is_meant, notice = _means_the_mixture(used[key], namesakes, formulator.lookups)
        if not is_meant:
            del by_id[key]
        own = set(map(id, namesakes))
        for row in rows if notice else ():
            if notice and id(row) not in own and any(name_key(each.name) == key for each in row.mixture.amounts):
                row.notices = tuple(dict.fromkeys((*row.notices, notice)))
    faults = _Faults(by_id)
    for row in rows if by_id else ():
        row.error = row.error or faults.of(row)
    for key, (row, *others) in by_id.items():
        if not (others or row.error):
            formulator.define_premix(used[key].name, row.mixture, None if row.measured_is_bound else row.measured)


def _means_the_mixture(query: Query, namesakes: list[MixtureRow], lookups: Lookups) -> tuple[bool, Notice | None]:
    """Tell whether an ingredient is the mixture with that id, and not the substance of that name.

    The id wins, unless the mixture holds that substance, as a solution of it does, or the user has said what it is.
    """
    identity = lookups.identity(query)
    if identity is None:
        return True, None
    held = [each for row in namesakes for each in row.queries]
    holds_itself = lookups.substance(query.name) in (lookups.substance(each.name) for each in held)
    if holds_itself or query.cas or lookups.is_declared(query):
        found = (lookups.flammable_liquid(each.name) for row in namesakes for each in row.mixture.amounts)
        liquids = sorted({liquid.name for liquid in found if liquid and not liquid.is_same(identity)})
        text = (
            f"'{query.name}' is taken as the substance. If the mixture with that id is meant, which holds "
            f"{', '.join(liquids)}, the result may be too high: give that mixture another name."
        )
        return False, Notice("id-is-a-substance", text, "doubt") if liquids else None
    if identity.is_mixture or not identity.cas:
        return True, None
    # A code such as "D6" is a substance's name only by chance.
    is_doubt = lookups.flammable_liquid(query.name) and not any(map(str.isdigit, query.name[-1:]))
    text = f"'{query.name}' is taken as the mixture with that id. If {identity.name} is meant, give it its CAS number."
    return True, Notice("id-is-a-substance", text, "doubt" if is_doubt else "info")


class _Faults:
    """Finds why a mixture's premixes cannot be used."""

    def __init__(self, by_id: dict[str, list[MixtureRow]]) -> None:
        self._by_id = by_id
        self._sound: set[str] = set()

    def of(self, row: MixtureRow) -> InputError | None:
        # Depth first, with a stack of its own, as a chain of premixes may be long.
        path: list[str] = []
        waiting = [self._premixes_in(row)]
        while waiting:
            if not waiting[-1]:
                waiting.pop()
                self._sound.update(path[-1:])
                del path[-1:]
                continue
            key = waiting[-1].pop()
            premix, *others = self._by_id[key]
            place = f"line {row.line}: the premix '{clean(premix.id)}'"
            if key in path:
                circle = " > ".join(clean(self._by_id[each][0].id) for each in (*path[path.index(key) :], key))
                return InputError(f"{place} holds itself ({circle}). Correct one of the names.", code="circular-premix")
            if others:
                return InputError(f"{place} has several versions. Give each an id of its own.", code="ambiguous-premix")
            if premix.error and premix.error.code != "circular-premix":
                return InputError(f"{place} cannot be read. {premix.error}", code=premix.error.code)
            if key not in self._sound:
                path.append(key)
                waiting.append(self._premixes_in(premix))
        return None

    def _premixes_in(self, row: MixtureRow) -> list[str]:
        return [key for query in row.mixture.amounts if (key := name_key(query.name)) in self._by_id]
