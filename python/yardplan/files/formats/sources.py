"""Where a table comes from: a path, standard input, an open file or an object in memory."""

import codecs
import os
import re
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from yardplan.files.cells import Grid, Recognise
from yardplan.files.findings import Reading
from yardplan.files.formats.decoding import decode, is_plain_utf8
from yardplan.files.formats.delimited import split_text
from yardplan.files.formats.records import grid_of, parse_json
from yardplan.files.size_limits import MAX_BYTES, check_limit
from yardplan.model import InputError, shown

Source: TypeAlias = Any
"""A path ("-" for standard input), an open file, a data frame, records, or the text of JSON.
`book.xlsx#Moves` names a sheet of a workbook, or a key of a JSON object."""

_ZIP = b"PK\x03\x04"
_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected workbook",
    b"\x1f\x8b": "a compressed file",
    b"%PDF": "a PDF file",
    b"PAR1": "a Parquet file",
}
_JSON_START = re.compile(r'\s*(\{\s*["}]|\[\s*[\[\]{])')


@dataclass(frozen=True)
class Content:
    """What a source holds. One of `workbook`, `text` and `objects` is set."""

    name: str
    part: str | None = None
    workbook: bytes | None = None
    text: str | None = None
    objects: Any = None
    # Excel takes CSV for the local code page unless it has a byte-order mark.
    wants_mark: bool = False

    def grid(self, topic: str, recognise: Recognise, reading: Reading) -> Grid:
        """Lay the content out in rows. `topic` says what it should hold, such as "jobs"."""
        if self.workbook is not None:
            from yardplan.files.formats.workbook import read_sheet

            return read_sheet(self.workbook, self.name, self.part, topic, recognise, reading)
        if self.text is None:
            return grid_of(self.objects, self.name, self.part, topic, recognise)
        if self.part is not None:
            raise InputError(f"{self.name}: a text file has no sheet {self.part!r}")
        return split_text(self.text, self.name, topic, recognise, self.wants_mark)

    def parts(self) -> list[str]:
        """The titles of a workbook's sheets."""
        from yardplan.files.formats.workbook import sheet_titles

        return [] if self.workbook is None else sheet_titles(self.workbook, self.name)


def open_source(source: Source, topic: str, reading: Reading) -> Content:
    """Read a source, and tell its format by its content, since names of files often mislead."""
    content = _content(source, topic, reading)
    _note_file(source, reading)
    is_document = isinstance(content.objects, Mapping) and "format_version" in content.objects
    if topic == "jobs" and reading.jobs_content is None and (content.workbook or is_document):
        reading.jobs_content = content
    return content


def file_of(source: str) -> str:
    """The file behind a source that is given as text: less its sheet, or that of standard input."""
    return "/dev/stdin" if source in ("-", "<stdin>") else _split_part(source)[0]


def source_text(source: Source, topic: str, form: str, reading: Reading) -> tuple[str, str]:
    """The name and the text of a source that can only be text, in the format `form`."""
    if (stored := _stored(source, topic)) is None:
        raise InputError(f"{topic} must be a path or an open file, not {shown(source)}")
    name, part, data = stored
    if part is not None:
        raise InputError(f"{name}: a text file has no sheet {part!r}")
    _note_file(source, reading)
    if isinstance(data, str):
        return name, data
    for signature, kind in (_UNREADABLE | {_ZIP: "a workbook or an archive"}).items():
        if data.startswith(signature):
            raise InputError(f"{name}: this is {kind}, and not {form}")
    return name, decode(data, name, reading)


def _note_file(source: Source, reading: Reading) -> None:
    path = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    if isinstance(path, str | os.PathLike) and is_file(file := file_of(os.fsdecode(path))):
        reading.files.add(os.path.realpath(file))


def _stored(source: Source, topic: str) -> tuple[str, str | None, bytes | str] | None:
    """A source's name, the part that is asked for, and what it holds. None for objects."""
    if isinstance(source, str) and source == "-":
        name = "standard input"
        if sys.stdin is None or sys.stdin.closed:
            raise InputError(f"{name}: cannot be read (it is closed)")
        return name, None, _read_stream(getattr(sys.stdin, "buffer", sys.stdin), name)
    if isinstance(source, str) and _JSON_START.match(source) and not is_file(source):
        return topic, None, source
    if isinstance(source, str | os.PathLike):
        name, part = _split_part(os.fsdecode(source))
        return name, part, _read_path(name)
    if hasattr(source, "read") and not hasattr(source, "columns"):
        name = str(getattr(source, "name", topic))
        return name, None, _read_stream(source, name)
    return None


def _content(source: Source, topic: str, reading: Reading) -> Content:
    if (stored := _stored(source, topic)) is None:
        return Content(topic, objects=source)
    name, part, data = stored
    if isinstance(data, str):
        return _from_text(data.lstrip("\ufeff"), name, part, wants_mark=False)
    if data.startswith(_ZIP):
        return Content(name, part, workbook=data)
    for signature, kind in _UNREADABLE.items():
        if data.startswith(signature):
            raise InputError(f"{name}: this is {kind}; save it as CSV or xlsx")
    text = decode(data, name, reading)
    # Unless this file is plain UTF-8, a plan made from it gets a byte-order mark. It then reads
    # back under the same options.
    in_code_page = codecs.lookup(reading.options.encoding or "utf-8").name != "utf-8"
    return _from_text(text, name, part, in_code_page or not is_plain_utf8(data, text))


def _from_text(text: str, name: str, part: str | None, wants_mark: bool) -> Content:
    if name.lower().endswith(".json") or _JSON_START.match(text):
        return Content(name, part, objects=parse_json(text, name))
    return Content(name, part, text=text, wants_mark=wants_mark)


def is_file(path: str) -> bool:
    """Whether there is such a file. A name that the system refuses is none."""
    with suppress(OSError, ValueError):
        return Path(path).is_file()
    return False


def _split_part(path: str) -> tuple[str, str | None]:
    if not is_file(path):
        for mark in re.finditer("#", path):
            if is_file(path[: mark.start()]):
                return path[: mark.start()], path[mark.end() :]
    return path, None


def _read_path(path: str) -> bytes | str:
    try:
        with Path(path).open("rb") as stream:
            check_limit(path, os.fstat(stream.fileno()).st_size, MAX_BYTES, "bytes")
            return _read_stream(stream, path)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise _unreadable(path, error) from None


def _unreadable(name: str, error: Exception) -> InputError:
    return InputError(f"{name}: cannot be read ({getattr(error, 'strerror', None) or error})")


def _read_stream(stream: Any, name: str) -> bytes | str:
    """Read in pieces, so that a pipe without end meets the limit too."""
    pieces, size = [], 0
    try:
        while piece := stream.read(1 << 20):
            pieces.append(piece)
            size += len(piece)
            check_limit(name, size, MAX_BYTES, "bytes")
    except UnicodeError as error:
        raise InputError(f"{name}: {error}; open the file in binary mode") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise _unreadable(name, error) from None
    return "".join(pieces) if pieces and isinstance(pieces[0], str) else b"".join(pieces)
