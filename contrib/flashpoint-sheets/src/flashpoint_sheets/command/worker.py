"""Reads PDFs in a process of their own, so that one which crashes or hangs PDFium does not stop the others."""

from flashpoint import InputError
from flashpoint.toolkit import Workers
from flashpoint_sheets import limits
from flashpoint_sheets.reader import is_pdf, read
from flashpoint_sheets.sheet import Sheet


def read_safely(data: bytes, reader: Workers) -> Sheet:
    """Return the sheet in `data`. A PDF goes to `reader`, whose function is `read`."""
    if not is_pdf(data):
        return read(data)
    try:
        sheet: Sheet = reader.submit(data, seconds=limits.MOST_SECONDS).result()
    except InputError as error:
        if error.code == "damaged-pdf":
            reader.close()  # It may have left PDFium in a bad state.
        raise
    except TimeoutError:
        raise limits.too_slow() from None
    except Exception:
        raise limits.damaged() from None
    return sheet
