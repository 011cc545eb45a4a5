"""Reading a data sheet beside the PDF library alone, and the memory that a folder takes."""

import io
import re
from functools import partial

import pypdfium2
from measuring import COMMAND, in_turn, report, run_command
from reportlab.pdfgen.canvas import Canvas

from flashpoint_sheets import read

SOLVENTS = {"Ethanol": "64-17-5", "Acetone": "67-64-1", "Toluene": "108-88-3", "Butyl acetate": "123-86-4"}
ADVICE = "Keep the container tightly closed in a cool and well ventilated place, away from sources of ignition."
FOLDER_SIZES = (20, 200)


def invented_sheet(number):
    """Six pages, which is usual."""
    rows = [(name, cas, f"{10 + number % 7 + 3 * place} - 30") for place, (name, cas) in enumerate(SOLVENTS.items())]
    pages = [
        [("1. Identification",), (f"Product name: Thinner {number}",), ("2. Hazards identification",)],
        [("3. Composition",), ("Name", "CAS No", "%"), *rows, ("4. First aid measures",)],
        *[[("7. Handling and storage",)]] * 3,
        [("9. Physical and chemical properties",), ("Flash point", "-9 °C"), ("10. Stability and reactivity",)],
    ]
    stream = io.BytesIO()
    canvas = Canvas(stream)
    for lines in pages:
        canvas.setFont("Helvetica", 9)
        for row, cells in enumerate([*lines, *[(ADVICE,)] * 25]):
            for column, cell in enumerate(cells):
                canvas.drawString(40 + 150 * column, 800 - 14 * row, cell)
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


def words_of(data):
    """The least that gives each word with its place: the boxes of its first and its last character."""
    words = []
    for page in pypdfium2.PdfDocument(data):
        text = page.get_textpage()
        spans = (word.span() for word in re.finditer(r"\S+", text.get_text_range()[: text.count_chars()]))
        words += [(text.get_charbox(start), text.get_charbox(end - 1)) for start, end in spans]
    return words


def measure(folder, real=None):
    _memory(folder)  # First, as a child process would count this one's memory as its own.
    sheets = (
        [path.read_bytes() for path in sorted(real.glob("*.pdf"))] if real else list(map(invented_sheet, range(20)))
    )
    # Sheet by sheet, so that a change in the machine's load meets both alike.
    ours, library = sum(in_turn([partial(read, data), partial(words_of, data)], repeats=2) for data in sheets)
    measured = f"{ours / library:.1f} times as long"
    report("reading a data sheet, beside pypdfium2 giving its words", measured, "at most 3")


def _memory(folder):
    megabytes, results = [], []
    for count in FOLDER_SIZES:
        (inputs := folder / f"sheets-{count}").mkdir()
        for number in range(count):
            (inputs / f"{number}.pdf").write_bytes(invented_sheet(number))
        output = folder / f"sheets-{count}.csv"
        run_command(COMMAND, "sheet", inputs / "0.pdf")  # Fills the cache, which takes memory only once.
        megabytes.append(run_command(COMMAND, "sheet", inputs, "-o", output).megabytes)
        results.append(output.stat().st_size / 1e6)
    measured = f"{megabytes[1] - megabytes[0]:+.1f} MB on {megabytes[0]:.0f} MB; the table has {results[1]:.1f} MB"
    report("memory for {1} sheets, beside {0}".format(*FOLDER_SIZES), measured, "no more than the results")
