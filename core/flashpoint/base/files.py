"""Reading users' files whatever saved them, and writing ours whole or not at all."""

import os
import secrets
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import IO, Any, BinaryIO

from flashpoint.base.errors import InputError

MEGABYTE = 1_000_000
STANDARD = Path("-")
"""Standard input or output."""
SHEET_ADVICE = (
    "`flashpoint sheet` reads it. That command comes with a plugin, installed from a checkout of flashpoint with: "
    "pip install . ./contrib/flashpoint-sheets"
)

# With more to choose from, a short Western file is taken for Chinese. The user must name any other.
_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252", "cp1251", "utf_16_le", "utf_16_be"]


@lru_cache(maxsize=1)
def _piped(stream: BinaryIO, most: int) -> bytes:
    """A pipe can be read only once, and a library is read for each model."""
    return stream.read(most)


def read_bytes(path: Path, limit_megabytes: int, stream: IO[Any] | None = None) -> bytes:
    """Read a file, or else the stream if there is one. The path is then only its name."""
    limit = limit_megabytes * MEGABYTE
    try:
        if stream is not None:
            content = stream.read(limit + 1)
            content = content.encode() if isinstance(content, str) else content
        elif path == STANDARD:
            content = _piped(sys.stdin.buffer, limit + 1)
        else:
            with path.open("rb") as opened:
                content = opened.read(limit + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read ({_cause(error)}). Check the path.", code="unreadable-file") from None
    if len(content) > limit:
        raise InputError(
            f"{path}: the file is over the limit of {limit_megabytes} MB. Split it, or check the path.",
            code="over-limit",
        )
    if content.startswith(b"%PDF"):
        raise InputError(f"{path}: this is a PDF. If it is a safety data sheet, {SHEET_ADVICE}", code="pdf-given")
    return bytes(content)


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """Return a file's text, with Unix line ends, and its encoding. Unless that is given, it is detected."""
    if encoding is None:
        from charset_normalizer import from_bytes

        matches = from_bytes(content, cp_isolation=_ENCODINGS)
        # Bytes that are valid UTF-8 are never anything else, however few they are.
        best = next((match for match in matches if "utf_8" in match.could_be_from_charset), matches.best())
        encoding = best.encoding if best else "utf_8"
    try:
        text = content.decode(encoding)
    except LookupError:
        raise InputError(
            f"There is no encoding '{encoding}'. Try utf-8, cp1252 or cp1251.", code="unknown-encoding"
        ) from None
    except UnicodeError:
        raise InputError(
            f"the file is not text in {encoding}. Save it as UTF-8, or name a table's code page with --encoding, such "
            "as cp1250, gbk or shift_jis.",
            code="wrong-encoding",
        ) from None
    return text.lstrip("\ufeff").rstrip("\x1a\x00").replace("\r\n", "\n").replace("\r", "\n"), encoding


def _cause(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        # Windows denies access to a file that another program holds open.
        if isinstance(error, PermissionError) and os.path.isfile(path) and os.access(path.parent, os.W_OK):
            raise InputError(
                f"{path}: cannot be written ({_cause(error)}). It is probably open in Excel or another program. "
                "Close it there, or choose another name.",
                code="file-in-use",
            ) from None
        raise InputError(
            f"{path}: cannot be written ({_cause(error)}). Check that its folder is writable and has room.",
            code="unwritable-file",
        ) from None


def check_output(path: Path, inputs: Iterable[Path | None], suffixes: Sequence[str]) -> None:
    """Raise InputError unless `path` can be written, ends in one of the `suffixes`, and is none of the `inputs`."""
    if path == STANDARD and {".csv", ".toml"} & set(suffixes):
        return
    if path.suffix.lower() not in suffixes or "\0" in str(path):
        raise InputError(
            f"{path}: the name's ending picks the format. End it in {' or '.join(suffixes)}.", code="unknown-format"
        )
    with _writing(path):
        for source in inputs:
            if source is not None and path.exists() and os.path.exists(source) and path.samefile(source):
                raise InputError(
                    f"{path}: the output would overwrite an input. Choose another name.", code="output-is-input"
                )
        if not path.parent.is_dir():
            raise InputError(
                f"{path}: the folder does not exist. Create it, or choose another.", code="unwritable-file"
            )
        with _scratch_beside(_target(path)) as scratch:
            scratch.touch()
        if path.exists():
            path.open("r+b").close()  # Changes nothing, but fails if the file is locked.


def _target(path: Path) -> Path:
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():
        raise InputError(f"{path}: is not an ordinary file. Give the name of a file to write.", code="unwritable-file")
    if target.exists() and not os.access(target, os.W_OK):
        raise InputError(f"{path}: is read-only. Choose another name.", code="unwritable-file")
    return target


@contextmanager
def _scratch_beside(target: Path) -> Iterator[Path]:
    scratch = target.with_name(f".{secrets.token_hex(8)}{target.suffix}")
    try:
        yield scratch
    finally:
        with suppress(OSError):
            scratch.unlink()


@contextmanager
def atomic_output(path: Path) -> Iterator[Path]:
    """Yield a scratch path that replaces `path` once the block has ended without error."""
    with _writing(path):
        target = Path(tempfile.gettempdir(), "out") if path == STANDARD else _target(path)
        with _scratch_beside(target) as scratch:
            yield scratch
            if path == STANDARD:
                with scratch.open("rb") as written:
                    shutil.copyfileobj(written, sys.stdout.buffer)
                sys.stdout.buffer.flush()
                return
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
