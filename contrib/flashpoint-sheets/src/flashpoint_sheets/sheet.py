"""What was read from a data sheet."""

from typing import Any, Literal

import attrs

from flashpoint import Notice
from flashpoint.plugin import Signs
from flashpoint.text import PERCENT, REST, Amount, Unit
from flashpoint.toolkit import Row

Basis = Literal["mass", "volume", "mole"]
Bound = Literal[">", "<", "none"]

# Sheets round, and list some parts twice, such as the ethylbenzene in xylene. flashpoint allows as much.
MOST_TOTAL_PERCENT = 110.0


@attrs.frozen(kw_only=True)
class Ingredient:
    """One row of section 3.

    Attributes
    ----------
    name : str
        As printed, or else its CAS number.
    cas : str or None
        None if the sheet gives none, or one whose check digit is wrong.
    other_cas : tuple of str
        Further numbers of the same row. `check` goes by the most flammable, and puts that first.
    least, most : float
        In per cent.
    is_rest : bool
        Whether it is given as the balance. `least` and `most` are then what the others leave.
    is_amount_known : bool
        If false, the amount is withheld or was not understood, and runs from 0 to what the others leave.
    unit : Unit
        Per cent, unless the amount is given in a litre. `least` and `most` are then g/100 mL or mol/L.
    category : int or None
        Its own GHS category of flammable liquid, if its row gives one.
    name_lines : tuple of str
        The name as it is printed, where it wraps.

    Examples
    --------
    >>> from flashpoint_sheets import Ingredient
    >>> Ingredient(name="Ethanol", cas="64-17-5", least=10, most=25).amount
    '10 - 25 %'
    """

    name: str
    cas: str | None
    least: float
    most: float
    is_rest: bool = False
    is_amount_known: bool = True
    unit: Unit = PERCENT
    other_cas: tuple[str, ...] = ()
    category: int | None = None
    name_lines: tuple[str, ...] = attrs.field(default=(), repr=False, eq=False)

    @property
    def amount(self) -> str:
        """As flashpoint takes an amount, such as "10 - 25 %"."""
        return str(self.to_row().amount)

    def to_row(self) -> Row:
        """Return it as the row that every reader of flashpoint fills."""
        return Row(self.name, REST if self.is_rest else Amount(self.least, self.most, self.unit), self.cas)

    def to_dict(self) -> dict[str, Any]:
        """Return it as plain data for JSON."""
        amount = self.amount if self.is_amount_known else None
        described = {"name": self.name, "cas": self.cas, "least": self.least, "most": self.most, "amount": amount}
        return described | ({"other_cas": list(self.other_cas)} if self.other_cas else {})


@attrs.frozen(kw_only=True)
class Stated:
    """What the supplier states in sections 2, 9 and 14. Of two statements that disagree, it has the more hazardous.

    Attributes
    ----------
    flash_point_C : float or None
        Of a range, its lower end.
    upper_C : float or None
        The upper end of a range.
    bound : {">", "<", "none"} or None
        Whether the flash point is given as a bound, or the sheet says that there is none.
    method : {"closed", "open"} or None
        The kind of cup.
    category : int or None
        The GHS category of flammable liquid, from 1 to 4.
    transport : {"I", "II", "III", "3"} or None
        The packing group, if it is shipped as a flammable liquid, or "3" if only that class is given.
    text : str
        The flash point as printed.

    Examples
    --------
    >>> from flashpoint_sheets import read_text
    >>> text = "3. Composition\\nDecane 124-18-5 100 %\\n9. Physical properties\\nFlash point: > 104 °F"
    >>> stated = read_text(text).stated
    >>> stated.bound, round(stated.flash_point_C)
    ('>', 40)
    """

    flash_point_C: float | None = None
    upper_C: float | None = None
    bound: Bound | None = None
    method: Literal["closed", "open"] | None = None
    category: int | None = None
    transport: str | None = None
    text: str = ""

    def to_dict(self) -> dict[str, Any]:
        """Return it as plain data for JSON."""
        return attrs.asdict(self)


@attrs.frozen(kw_only=True)
class Sheet:
    """A data sheet as it was read. `read` and `read_text` make one, and `check` takes it.

    Attributes
    ----------
    product : str or None
    ingredients : tuple of Ingredient
    basis : str
        What the amounts measure: mass, as the regulations ask, unless the sheet names another basis.
    has_upper_limits : bool
        Whether the table's title says that its figures are upper limits. They are taken as the amounts all the same.
    stated : Stated
    not_understood : tuple of str
        Each part of section 3 that was not understood, with the reason.
    contradictions : tuple of str
        Each pair of the sheet's statements that disagree.
    signs : flashpoint.plugin.Signs
        What section 9 gives that tells what the undisclosed part is.
    unused : tuple of str
        Lines that are no row, and may yet name an ingredient. `check` looks for flammable liquids in them.

    Examples
    --------
    >>> from flashpoint_sheets import read_text
    >>> sheet = read_text("Ethanol 64-17-5 60 - 80 %")
    >>> sheet.basis, sheet.is_complete
    ('mass', True)
    """

    product: str | None = None
    ingredients: tuple[Ingredient, ...] = ()
    basis: Basis = "mass"
    has_upper_limits: bool = False
    stated: Stated = Stated()
    not_understood: tuple[str, ...] = ()
    contradictions: tuple[str, ...] = ()
    signs: Signs = attrs.Factory(Signs)
    unused: tuple[str, ...] = attrs.field(default=(), repr=False)

    @property
    def is_complete(self) -> bool:
        """Whether all of section 3 was understood."""
        return not self.not_understood

    def rows_of(self, name: str, cas: str | None) -> list[Ingredient]:
        """Return the rows that have this name or this CAS number."""
        return [each for each in self.ingredients if each.name == name or (cas and each.cas == cas)]

    @property
    def notices(self) -> tuple[Notice, ...]:
        """What the reader should know of the reading. With a doubt among them, no class is certain."""
        notices = [Notice("sheet-not-understood", f"Not understood: {each}", "doubt") for each in self.not_understood]
        notices += [
            Notice("sheet-contradicts-itself", f"The sheet contradicts itself: {each}. The more hazardous is used.")
            for each in self.contradictions
        ]
        if self.is_complete and not self.ingredients:
            text = "The sheet lists no ingredient, so an estimate rests only on what else it states."
            notices.append(Notice("sheet-lists-nothing", text))
        if self.has_upper_limits:
            notices.append(
                Notice("sheet-upper-limits", "The sheet gives upper limits, which are taken as the amounts.")
            )
        return tuple(notices)

    def to_dict(self) -> dict[str, Any]:
        """Return it as plain data for JSON."""
        return {
            "product": self.product,
            "ingredients": [each.to_dict() for each in self.ingredients],
            "basis": self.basis,
            "stated": self.stated.to_dict(),
            "is_complete": self.is_complete,
            "not_understood": list(self.not_understood),
            "contradictions": list(self.contradictions),
            "signs": self.signs.to_dict(),
            "notices": [notice.to_dict() for notice in self.notices],
        }
