"""Small invented data sheets, as text and as PDF."""

import io
import re

import pytest
from reportlab.pdfgen.canvas import Canvas


@pytest.fixture(scope="session")
def sheet_text():
    def make(table, *, product="Test thinner", hazards="", properties=""):
        return (
            f"SECTION 1: Identification\nProduct name: {product}\n"
            f"SECTION 2: Hazards identification\n{hazards}\n"
            f"SECTION 3: Composition/information on ingredients\n{table}\n"
            "SECTION 4: First aid measures\nRinse with water for 15 minutes.\n"
            "SECTION 8: Exposure controls\nBenzene 71-43-2 1 ppm\n"
            f"SECTION 9: Physical and chemical properties\n{properties}\n"
            "SECTION 10: Stability and reactivity\nStable below 40 °C.\n"
        )

    return make


@pytest.fixture(scope="session")
def pdf():
    """Sets each cell where a typewriter would, so that columns line up in any font. A form feed starts a page."""

    def make(text, *, font="Helvetica", turned=0, **settings):
        stream = io.BytesIO()
        canvas = Canvas(stream, pagesize=(800, 800), **settings)
        for page in text.replace("≥", ">=").replace("≤", "<=").split("\f"):
            canvas.translate(400, 400)
            canvas.rotate(turned)
            canvas.translate(-400, -400)
            canvas.setFont(font, 8)
            cells = [
                (match.start(), number, match[0])
                for number, line in enumerate(page.split("\n"))
                for match in re.finditer(r"\S+(?: \S+)*", line)
            ]
            # Column by column, so that the order in the file is no help.
            for column, number, cell in sorted(cells):
                canvas.drawString(20 + 5.6 * column, 770 - 11 * number, cell)
            canvas.showPage()
        canvas.save()
        return stream.getvalue()

    return make
