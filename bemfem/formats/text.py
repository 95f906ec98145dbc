"""The one place where files are opened, unpacked and decoded."""

import codecs
import gzip
import io
import locale
import os
import re
import zlib
from os import PathLike
from pathlib import Path

from bemfem.base import limits
from bemfem.base.errors import InputError

FilePath = str | PathLike[str]

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CHUNK = 1 << 24


def read_text(path: FilePath) -> str:
    """A file's text with "\\n" line ends, whatever its encoding, gzipped or not."""
    return decode(read_bytes(path), path)


def read_bytes(path: FilePath) -> bytes:
    """A file's content, unpacked if it is gzipped."""
    file, _ = split_sheet(path)
    try:
        if file.is_dir():
            raise InputError("This is a folder, not a file", "Name a file in it", path)
        require_size(file.stat().st_size, path)
        if not file.is_file():
            raise InputError("This is not an ordinary file", "Save the data to a file", path)
        content = file.read_bytes()
    except FileNotFoundError:
        raise InputError("There is no such file", "Check its name and folder", path) from None
    except OSError as error:
        raise InputError(
            f"The file cannot be read: {error.strerror}", "Check its name and permissions", path
        ) from None
    return _gunzip(content, path) if content.startswith(b"\x1f\x8b") else content


def split_sheet(path: FilePath) -> tuple[Path, str]:
    """The file and the sheet of "book.xlsx#Sheet". A file's own name may hold a # too."""
    whole = Path(path)
    if "#" in whole.name and not os.path.exists(whole):
        for mark in re.finditer("#", whole.name):
            file = whole.parent / whole.name[: mark.start()]
            if os.path.isfile(file):
                return file, whole.name[mark.end() :]
    return whole, ""


def decode(content: bytes, path: FilePath) -> str:
    """Text from Unicode in any form, or else from a legacy code page.

    Code pages agree on digits, separators and English letters, so taking one for another
    can garble a title but never a number.
    """
    encoding = _wide_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(
                f"The file starts as {encoding.upper()} text but is damaged",
                "Save it again, as UTF-8",
                path,
            ) from None
        page = locale.getencoding()  # on Windows, the one that its own programs save in
        page = page if re.fullmatch(r"cp\d{3,4}", page) else "cp1252"
        text = content.removeprefix(codecs.BOM_UTF8).decode(page, errors="replace")
    text = text.replace("\ufeff", "").rstrip("\0\x1a")  # DOS ends a file with Ctrl-Z
    if "\0" in text:
        raise InputError("This is not a text file", "Check its name, or save it as text", path)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text


def require_size(size: int, path: FilePath, state: str = "") -> None:
    if size > limits.FILE_BYTES:
        raise InputError(
            f"The file{state} is past the limit of {limits.FILE_BYTES / 1e6:,.0f} MB",
            "Export it with fewer faces or rows",
            path,
        )


def suffix(path: FilePath) -> str:
    """The extension in lower case, looking through ".gz"."""
    return Path(split_sheet(path)[0].name.lower().removesuffix(".gz")).suffix


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows as a zero in nearly every second byte.
    head = content[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _gunzip(content: bytes, path: FilePath) -> bytes:
    chunks: list[bytes] = []
    size = 0
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as packed:
            while chunk := packed.read(_CHUNK):
                size += len(chunk)
                require_size(size, path, ", unpacked,")
                chunks.append(chunk)
    except (OSError, EOFError, zlib.error):
        raise InputError(
            "The gzipped file is damaged or cut short", "Copy or pack it again", path
        ) from None
    return b"".join(chunks)
