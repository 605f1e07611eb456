"""Rows of a table that hold no data: comments, totals, footers and repeated headers."""

import re

from yardplan.files.cells import clean, clean_all, is_blank, keyword
from yardplan.files.tables.table import Table

_FOOTER = re.compile(
    r"((grand |sub)?totals?|sum|summe|count|end of \w+|page \d+|generated|exported|printed)"
    r"(:?$|:? )|```|\(?\d+ (rows?|records?)\b",
    re.IGNORECASE,
)
_LABEL = re.compile(r"[^\W\d]+( [^\W\d]+){0,2}:( |$)")
_CLOCK_TIME = re.compile(r"\d:\d\d")


def has_numbers(row: list[str]) -> bool:
    """Whether any cell begins with a digit."""
    return any(text[:1].isdigit() for text in clean_all(row))


def filled_width(row: list[str]) -> int:
    """The number of cells up to the last that shows anything."""
    return next((end for end in range(len(row), 0, -1) if clean(row[end - 1])), 0)


def is_comment(row: list[str]) -> bool:
    """Whether a row begins with "# ". An id like "#1042" has no space after the sign."""
    return row[0].startswith("#") and (row[0][1:2] in " #" or is_blank(row[1:]))


def rows_of_remarks(table: Table, header: list[str]) -> list[int]:
    """The positions of the rows that hold no data."""
    rows, width = table.rows, filled_width(header)
    skipped = {
        index
        for index, row in enumerate(rows)
        if row == header
        or (row[0][:1] == "#" and is_comment(row) and len(row) != width)
        or (not row[0][:1].isalnum() and _is_rule(row, is_first=index == 0))
    }
    if table.topic == "jobs":
        skipped.update(_remarks_below(table))
    # In a plan, a row with an id is a job, even if it is called "Total".
    ids = table.matches.get("id", []) if table.is_plan else []
    for index in reversed(range(len(rows))):
        if any(clean(cell) for column in ids for cell in rows[index][column : column + 1]):
            break
        if index not in skipped and not _is_footer(rows[index], width):
            break
        skipped.add(index)
    return sorted(skipped)


def _is_rule(row: list[str], is_first: bool) -> bool:
    """Whether a row is a line of dashes, as SQL clients and Markdown draw under the header."""
    text = "".join(row)
    return (is_first or "---" in text) and "--" in text and not text.strip("-=+:| ")


def _remarks_below(table: Table) -> range:
    """The last rows of a report, if they are prose: set off by an empty row, or under a label."""
    rows, numbers, first = table.rows, table.numbers, len(table)
    for index in range(len(rows) - 1, 0, -1):
        filled = [text for text in clean_all(rows[index]) if text]
        is_labelled = _LABEL.match(filled[0]) and not any(map(_CLOCK_TIME.search, filled[1:]))
        is_prose = len(filled) == 1 < len(table.headers) and len(filled[0].split()) > 2
        if not is_labelled and has_numbers(filled[1:] or ([] if is_prose else filled)):
            break
        is_set_off = numbers[index] > numbers[index - 1] + 1 and " " in filled[0]
        if is_set_off or ((is_labelled or is_prose) and first == index + 1):
            first = index
    return range(first, len(rows))


def _is_footer(row: list[str], width: int) -> bool:
    """A remark or a total. A job whose id merely begins with such a word fills its row."""
    filled = [text for text in clean_all(row) if text]
    if keyword(filled[0]) == "total" and not any(map(str.isalpha, "".join(filled[1:]))):
        return True
    return len(filled) < width and (is_comment(row) or _FOOTER.match(filled[0]) is not None)
