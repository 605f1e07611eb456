"""The XML of a sheet, split into rows of cells as they are stored.

Nearly every program spells a cell in one plain way, which a regular expression splits three times
as fast as a parser. From the first row that is spelled otherwise, the parser takes over.
"""

import re
from collections.abc import Generator, Iterator
from itertools import islice
from typing import TypeAlias
from xml.etree.ElementTree import Element, fromstring

from yardplan.files.formats.xlsx_archive import rich_text, xml_elements
from yardplan.files.size_limits import MAX_ROW_BYTES

StoredCell: TypeAlias = tuple[str, str, str, str, str]
"""The letters of its column, its style, its type, its formula and its value. Any may be empty.

A formula begins with a ">", so that one whose text is shared with another cell is not empty.
"""
StoredRow: TypeAlias = tuple[str, list[StoredCell]]
"""Its number, which may be empty, and its cells."""

_PLAIN_HEAD = re.compile(
    rb'(\xef\xbb\xbf)?(<\?xml version="1.0"( encoding="(?i:utf-8)")?( standalone="\w+")? ?\?>)?'
    rb"\s*<worksheet [^!?]*?<sheetData>"
)
_PLAIN_ROW = re.compile(r' r="(\d+)"')
_PLAIN_CELL = re.compile(
    r'<c r="([A-Z]+)\d+"(?: s="(\d+)"|)(?: t="(\w+)"|) ?(?:/>|>'
    r"(?:<f[^<>]*(>[^<]*)(?:</f>|)(?=<v)|)"
    r'(?:(?:<v>|<is><t>|<is><t xml:space="preserve">)([^<]*)(?:</v>|</t></is>)|<v ?/>|)</c>)',
    re.ASCII,
)


def stored_rows(xml: bytes, name: str, merged: list[str]) -> Iterator[StoredRow]:
    """The rows of a sheet. After the last, its merged ranges are added to `merged`."""
    rest, done = yield from _plain_rows(xml)
    yield from islice(parsed_rows(rest, name, merged), done, None)


def _plain_rows(xml: bytes) -> Generator[StoredRow, None, tuple[bytes, int]]:
    """Returns the XML that is left for the parser, and how many of its rows are done."""
    head, end = _PLAIN_HEAD.match(xml), xml.rfind(b"</sheetData>")
    if head is None or end < 0 or xml.find(b"<!", 0, end) >= 0:
        return xml, 0
    start, done = xml.find(b"<row", head.end(), end), 0
    if start < 0:
        return xml, 0
    while start < end:
        stop = xml.find(b"<row", start + 1, end)
        stop = end if stop < 0 else stop
        if stop - start > MAX_ROW_BYTES or not (row := _plain_row(xml[start + 4 : stop].decode())):
            return xml, done
        yield row
        start, done = stop, done + 1
    return xml[: head.end()] + xml[end:], 0


def _plain_row(text: str) -> StoredRow | None:
    number, cells = _PLAIN_ROW.match(text), _PLAIN_CELL.findall(text)
    if number is None or len(cells) != text.count("<c"):
        return None
    if "&" in text or "\r" in text:
        cells = [(*cell[:3], _resolved(cell[3]), _resolved(cell[4])) for cell in cells]
    return number[1], cells


def _resolved(text: str) -> str:
    """Text with its references, like &amp;, and its line ends as the parser gives them."""
    return (fromstring(f"<t>{text}</t>").text or "") if "&" in text or "\r" in text else text


def parsed_rows(xml: bytes, name: str, merged: list[str]) -> Iterator[StoredRow]:
    """As `stored_rows`, by the parser alone."""
    for parent, element in xml_elements(xml, 2, name):
        if parent == "mergeCells":
            merged.append(element.get("ref", ""))
        elif parent == "sheetData":
            namespace = element.tag.removesuffix("row")
            cells = element.findall(namespace + "c")
            yield element.get("r", ""), [_parsed_cell(cell, namespace) for cell in cells]


def _parsed_cell(cell: Element, namespace: str) -> StoredCell:
    formula, inline = cell.findtext(namespace + "f"), cell.find(namespace + "is")
    value = cell.findtext(namespace + "v") if inline is None else rich_text(inline)
    return (
        cell.get("r", "").rstrip("0123456789"),
        cell.get("s", ""),
        "" if value is None else cell.get("t", ""),
        "" if formula is None else ">" + formula,
        value or "",
    )
