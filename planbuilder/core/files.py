"""Reading text as people really save it, and writing outputs atomically."""

import codecs
import errno
import os
import re
from collections.abc import Iterable
from pathlib import Path

from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_RUSSIAN_TEXT = re.compile("[^\x00-\x7fА-яЁёІіЇїЄє°·№«»—–±µ“”„‘’…•\xa0]")
# Western accents read as cp1251 turn into Cyrillic letters inside Latin words.
_MIXED_WORD = re.compile("[A-Za-z]{2}[бвгджзийклмнптфцчшщъыьэюя]|[бвгджзийлнптфцчшщъыьэюя][a-z]{2}")
# KOI8-R read as cp1251 swaps the case of every letter.
_SWAPPED_CASE = re.compile(r"\b[а-я][А-Я]{3,}\b")


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as stream:
            data = stream.read(limit + 1)
    except (OSError, ValueError) as error:
        if path.is_dir():
            cause = Message("files.is_folder")
        elif isinstance(error, FileNotFoundError):
            cause = Message("files.missing")
        else:
            cause = Message("files.unreadable", cause=getattr(error, "strerror", error))
        raise InputError(cause, file=str(path)) from None
    if len(data) > limit:
        raise InputError(Message("files.too_large", limit=limit / 1e6), file=str(path))
    return data


def decode(data: bytes) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or cp1251, with plain line ends."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\x00" in data[:400]:
        head = data[:400]
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = data.decode("cp1251", errors="replace")
        doubt = next(
            filter(None, (r.search(text) for r in (_NOT_RUSSIAN_TEXT, _MIXED_WORD, _SWAPPED_CASE))),
            None,
        )
        if encoding or doubt:
            line = text.count("\n", 0, doubt.start()) + 1 if doubt else 1
            raise InputError(Message("files.encoding", line=line)) from None
    if "\x00" in text:
        raise InputError(Message("files.not_text"))
    return re.sub(r"\r+\n|\r", "\n", text.replace("\ufeff", "").rstrip("\x1a"))


def write_file(path: Path, data: bytes, inputs: Iterable[Path | None] = ()) -> Path:
    """Replace `path` in one step, so that a failed run leaves the earlier output whole."""
    temporary = path.parent / f".planbuilder-{os.urandom(6).hex()}.tmp"
    try:
        if path.exists() and any(s and s.exists() and path.samefile(s) for s in inputs):
            raise InputError(Message("files.would_overwrite"), file=str(path))
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with temporary.open("wb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        if error.errno == errno.ENOSPC:
            cause = Message("files.disk_full")
        elif isinstance(error, FileExistsError | NotADirectoryError):
            cause = Message("files.not_a_folder", folder=path.parent)
        elif isinstance(error, PermissionError):
            cause = Message("files.locked")
        else:
            cause = Message("files.unwritable", cause=error.strerror)
        raise InputError(cause, file=str(path)) from None
    return path
