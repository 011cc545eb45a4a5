"""Headings, whole or broken, and the languages. The sheets are invented."""

import io
import re

import pytest
from reportlab.pdfgen.canvas import Canvas

from flashpoint import InputError
from flashpoint_sheets import read, read_text
from flashpoint_sheets.languages import languages

TABLE = "Name        CAS No       %\nAcetone     67-64-1      10 - 20\nToluene     108-88-3     30 - 40"
ROWS = [("67-64-1", 10, 20), ("108-88-3", 30, 40)]


def rows_of(sheet):
    return [(each.cas, each.least, each.most) for each in sheet.ingredients]


@pytest.mark.parametrize(
    "heading",
    [
        "SECTION 3\nCOMPOSITION / INFORMATION ON INGREDIENTS",
        "3\nComposition",
        "S E C T I O N  3 :  C O M P O S I T I O N",
        "SECTION 3: COM POSITION/INFORM ATION ON INGREDIENTS",
        "3. Compostion/information on ingredients",
        "SECTION 3: What is in it",
        "SECTION III - HAZARDOUS INGREDIENTS",
        "'lsection 3 - Composition I lnformation On Ingredients",
        "33 Composition",
        "COMPOSITION/INFORMATION ON INGREDIENTS",
        "COMPOSITION/INFORMATION ON INGREDIENTS      3",
        "",
    ],
)
@pytest.mark.parametrize("as_pdf", [True, False])
def test_the_table_is_found_under_a_broken_heading(heading, as_pdf, pdf, sheet_text):
    text = re.sub("SECTION 3.*", heading, sheet_text(TABLE, hazards="Flam. Liq. 2"))
    sheet = read(pdf(text)) if as_pdf else read_text(text)
    assert (rows_of(sheet), sheet.is_complete, sheet.stated.category) == (ROWS, True, 2)


def test_a_reference_to_another_section_does_not_end_the_table(sheet_text):
    table = TABLE.replace("Toluene", "Section 8: Exposure controls\nToluene")
    assert rows_of(read_text(sheet_text(table))) == ROWS


def test_an_empty_section_is_complete_only_if_it_has_no_room_for_a_picture(pdf, sheet_text):
    assert read(pdf(sheet_text("Mixture of flavours"))).is_complete
    assert not read(pdf(sheet_text("Mixture of flavours" + "\n" * 10))).is_complete


SHEETS = {
    "Italian": """SEZIONE 1. Identificazione della sostanza/miscela e della società/impresa
Denominazione    Diluente 7
SEZIONE 2. Identificazione dei pericoli
Liquido infiammabile, categoria 2
SEZIONE 3. Composizione/informazioni sugli ingredienti
Identificazione    x = Conc. %      Classificazione
ACETONE
CAS 67-64-1        10 ≤ x < 20      Flam. Liq. 2 H225
TOLUENE
CAS 108-88-3       30 ≤ x < 40      Flam. Liq. 2 H225
Il testo completo delle indicazioni di pericolo è riportato alla sezione 16.
SEZIONE 4. Misure di primo soccorso
SEZIONE 9. Proprietà fisiche e chimiche
Stato fisico    liquido
Punto di infiammabilità    inferiore a 21 °C (vaso chiuso)
Solubilità    insolubile in acqua
Densità relativa    0,85
SEZIONE 14. Informazioni sul trasporto
Classe: 3    Gruppo di imballaggio: II""",
    "Dutch": """RUBRIEK 1: Identificatie van de stof of het mengsel en van de vennootschap
Handelsnaam: Diluente 7
RUBRIEK 2: Identificatie van de gevaren
Licht ontvlambare vloeistof en damp.
RUBRIEK 3: Samenstelling en informatie over de bestanddelen
Naam       CAS-nr.      Gehalte (%)
aceton     67-64-1      10 tot 20
tolueen    108-88-3     30 tot 40
RUBRIEK 4: Eerstehulpmaatregelen
RUBRIEK 9: Fysische en chemische eigenschappen
Fysische toestand: vloeistof
Vlampunt: lager dan 21 °C (gesloten kroes)
Oplosbaarheid in water: niet mengbaar
Dichtheid bij 20 °C: 0,85 g/cm3
RUBRIEK 14: Informatie met betrekking tot het vervoer
Transportgevarenklasse(n): 3
Verpakkingsgroep: II""",
    "Portuguese": """SECÇÃO 1: Identificação da substância/mistura e da sociedade/empresa
Nome do produto: Diluente 7
SECÇÃO 2: Identificação dos perigos
Líquidos inflamáveis - Categoria 2
SECÇÃO 3: Composição/informação sobre os componentes
Nome químico    Número CAS    Faixa de concentração (%)
Acetona         67-64-1       10,0 a 20,0
Tolueno         108-88-3      30 - 40
SECÇÃO 4: Medidas de primeiros socorros
SECÇÃO 9: Propriedades físico-químicas
Estado físico: líquido
Ponto de fulgor: abaixo de 21 °C (vaso fechado)
Solubilidade: imiscível em água
Densidade: 0,85
SECÇÃO 14: Informações relativas ao transporte
Classe de risco: 3
Grupo de embalagem: II""",
}


@pytest.mark.parametrize("language", SHEETS)
@pytest.mark.parametrize("as_pdf", [True, False])
def test_a_sheet_in_another_language(language, as_pdf, pdf):
    sheet = read(pdf(SHEETS[language])) if as_pdf else read_text(SHEETS[language])
    stated = sheet.stated
    assert (sheet.product, rows_of(sheet), sheet.is_complete) == ("Diluente 7", ROWS, True)
    assert (stated.flash_point_C, stated.bound, stated.method) == (21, "<", "closed")
    assert (stated.category, stated.transport) == (2, "II")
    assert sheet.signs.to_dict() == {"relative_density": 0.85, "in_water": "insoluble"}


@pytest.mark.parametrize(
    "titles",
    [
        "SEKCJA 1: Identyfikacja|SEKCJA 2: Zagrożenia|SEKCJA 3: Skład|SEKCJA 4: Pierwsza pomoc|SEKCJA 9: Właściwości",
        "1. Namnet på ämnet|2. Farliga egenskaper|3. Sammansättning|4. Första hjälpen|14. Transportinformation",
        "1. Identifikation|2. Fareidentifikation|3. Sammensætning|4. Førstehjælp|9. Fysiske og kemiske egenskaber",
        "SECȚIUNEA 1: Identificarea|SECȚIUNEA 2: Pericolele|SECȚIUNEA 3: Compoziție|SECȚIUNEA 4: Prim ajutor",
        "РАЗДЕЛ 1: Идентификация|РАЗДЕЛ 2: Опасности|РАЗДЕЛ 3: Состав|РАЗДЕЛ 4: Первая помощь|РАЗДЕЛ 9: Свойства",
    ],
)
def test_a_sheet_in_a_language_that_is_not_read_is_refused(titles):
    titles = titles.split("|")
    with pytest.raises(InputError) as raised:
        read_text("\n".join([*titles[:3], "Aceton 67-64-1 10 - 20 %", *titles[3:]]))
    assert raised.value.code == "not-a-sheet"


def test_numbered_rows_are_not_taken_for_foreign_headings():
    text = "1. Acetone\nCAS: 67-64-1 10 - 20 %\n2. Toluene\nCAS: 108-88-3 30 - 40 %\n3. Water\nCAS: 7732-18-5 40 %"
    assert rows_of(read_text(text))[:2] == ROWS


def test_every_language_has_only_the_keys_that_english_explains():
    [english] = [each for each in languages() if each["language"]["name"] == "English"]
    for language in languages():
        assert {group: words.keys() - english[group].keys() for group, words in language.items()} == {
            group: set() for group in language
        }


def test_a_label_that_wraps_around_the_line_ends_the_flash_points_column():
    canvas = Canvas(stream := io.BytesIO())
    heads = ["3. Composition", "Ethanol 64-17-5 10 %", "9. Physical and chemical properties"]
    cells = [(50, 760 - 20 * number, text) for number, text in enumerate(heads)]
    cells += [(50, 680, "Flash point"), (150, 680, "40 °C"), (250, 687, "Freezing"), (250, 673, "point")]
    for cell in [*cells, (350, 680, "-10 °C")]:
        canvas.drawString(*cell)
    canvas.save()
    assert read(stream.getvalue()).stated.flash_point_C == 40
