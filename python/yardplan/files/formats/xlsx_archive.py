"""The parts of an xlsx file: a zip archive of XML documents that refer to each other.

Tags are matched without their namespace, which is all that sets strict workbooks apart.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from defusedxml.ElementTree import iterparse

from yardplan.files.size_limits import MAX_BYTES, MAX_ROW_BYTES, check_limit

_PIECE = 1 << 14
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


class Relation(NamedTuple):
    """A part to which another refers. `kind` is a word like "worksheet" or "styles"."""

    kind: str
    path: str


class Archive:
    """The parts of the workbook `name`. Their paths match in any letter case, as in Excel."""

    def __init__(self, file: zipfile.ZipFile, name: str) -> None:
        self.name = name
        self._file = file
        self._members = {_member_key(member.filename): member for member in file.infolist()}
        # zipfile never yields more of a member than the size declared for it.
        unpacked = sum(member.file_size for member in file.infolist())
        check_limit(name, unpacked, MAX_BYTES, "bytes when unpacked")

    def __contains__(self, path: str) -> bool:
        return _member_key(path) in self._members

    def relations(self, path: str) -> dict[str, Relation]:
        """The parts to which the one at `path` refers, by id. The path "" is the archive's own."""
        folder, file = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", f"{file}.rels")
        return {
            entry.get("Id", ""): Relation(
                entry.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, unquote(entry.get("Target", "")))),
            )
            for _, entry in (self.elements(listing, depth=1) if listing in self else ())
        }

    def read(self, path: str) -> bytes:
        """The XML of a part."""
        member = self._members.get(_member_key(path))
        if member is None:
            raise ValueError(f"it lacks {path}")
        with self._file.open(member) as stream:
            return stream.read(member.file_size)

    def elements(self, path: str, depth: int) -> Iterator[tuple[str, Element]]:
        """`xml_elements` of a part."""
        return xml_elements(self.read(path), depth, self.name)


def xml_elements(xml: bytes, depth: int, name: str) -> Iterator[tuple[str, Element]]:
    """Each element that lies `depth` levels below the root, with the name of its parent.

    The tree is dropped as it is read, since it takes some twenty times the memory of its text.
    """
    # Entities can be declared only before the root, so this guard need read no further.
    next(iterparse(io.BytesIO(xml), events=["start"]))
    builder = TreeBuilder()
    # Build the tree inside this element, and take finished rows from it. That is quicker than
    # handling the parser's events.
    holder = builder.start("holder", {})
    parser, harvested = XMLParser(target=builder), 0
    for start in range(0, len(xml), _PIECE):
        check_limit(name, start - harvested, MAX_ROW_BYTES, "bytes in one row")
        parser.feed(xml[start : start + _PIECE])
        for found in _harvest(holder, depth, is_open=True):
            harvested = start
            yield found
    parser.close()
    yield from _harvest(holder, depth, is_open=False)


def _harvest(parent: Element, depth: int, is_open: bool) -> Iterator[tuple[str, Element]]:
    """Take the finished elements out of a tree. The last child of an open one is unfinished."""
    finished = parent[:-1] if is_open else parent[:]
    del parent[: len(finished)]
    if depth == 0:
        name = local_name(parent.tag)
        yield from ((name, child) for child in finished)
        return
    for child in finished:
        yield from _harvest(child, depth - 1, is_open=False)
    for child in parent:
        yield from _harvest(child, depth - 1, is_open=True)


def _member_key(path: str) -> str:
    return path.replace("\\", "/").lstrip("/").lower()


def local_name(tag: str) -> str:
    """A tag or an attribute without its namespace."""
    return tag.rpartition("}")[2]


def rich_text(item: Element) -> str:
    """The text of a string, whose runs may differ in style. A phonetic guide is no part of it."""
    if len(item) == 1 and item[0].tag.endswith("}t"):
        return item[0].text or ""
    runs = [item, *(child for child in item if local_name(child.tag) == "r")]
    return "".join(part.text or "" for run in runs for part in run if local_name(part.tag) == "t")


def unescaped(text: str) -> str:
    """Restore the characters that a workbook writes like _x000D_, in UTF-16."""
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
