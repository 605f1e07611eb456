"""Workbooks as other programs than openpyxl write them."""

import datetime as dt
import io
import re
import warnings
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.utils.datetime import MAC_EPOCH
from samples import load, read, refusal, saved, workbook

from yardplan import evaluate, min_fleet, read_problem, solve
from yardplan.files import plan_file
from yardplan.files.formats.xlsx_markup import parsed_rows, stored_rows
from yardplan.model import InputError

BOOKS = Path(__file__).parent / "workbooks"
SHEET = "xl/worksheets/sheet1.xml"
HEADERS = ["id", "start", "end"]
ROWS = [HEADERS, ["a", "08:00", "08:05"], ["b", "09:00", "09:05"]]
HOUR = 3600


def edited(data, member, pattern, replacement):
    """A workbook in one of whose parts a pattern is replaced."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            xml = old.read(name)
            if name == member:
                xml, count = re.subn(pattern, replacement, xml, flags=re.DOTALL)
                assert count
            new.writestr(name, xml)
    return result.getvalue()


def with_cell(place, xml, rows=ROWS):
    """A workbook in which one cell is spelled out."""
    return edited(workbook(Moves=rows), SHEET, rf'<c r="{place}".*?</c>'.encode(), xml.encode())


def sheet_with(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book, book.active


def test_whole_floats_keep_the_zeros_of_their_format():
    problem = read_problem(BOOKS / "google.xlsx", 60)
    assert (problem.ids, min_fleet(problem)) == (("007", "008"), 1)
    assert solve(problem, 1, "max-min").buffer_min == 240


@pytest.mark.parametrize(
    ("code", "shown"),
    [("00000", "00855"), ("0000;@", "0855"), ("[$-409]0000_ ", "0855"), ("000\\-00", "008-55")],
)
def test_padded_formats(code, shown):
    book, sheet = sheet_with([HEADERS, [855, 855, 905]])
    sheet["A2"].number_format = code
    sheet["B2"].number_format = sheet["C2"].number_format = "00\\:00"
    problem = read(saved(book))
    assert (problem.ids[0], problem.start[0]) == (shown, 8 * HOUR + 55 * 60)


@pytest.mark.parametrize("name", ["empty_fill", "font_family_34", "print_titles_na"])
def test_styles_and_print_settings_do_not_matter(name):
    assert read_problem(BOOKS / f"{name}.xlsx", 60).start.tolist() == [8 * HOUR, 9 * HOUR]


def test_styles_that_are_not_even_xml_are_noted():
    notes = []
    data = edited(workbook(Moves=ROWS), "xl/styles.xml", b"<fonts", b"<<")
    assert read(data, notes=notes).ids == ("a", "b")
    assert "styles are damaged" in notes[0]


def test_a_strict_workbook():
    problem = read_problem(BOOKS / "strict.xlsx", 60)
    assert (problem.ids, problem.end.tolist()) == (("a",), [5])
    dated = with_cell("B2", '<c r="B2" t="d"><v>07:30:00</v></c>')
    assert read(dated).start[0] == 7.5 * HOUR


def test_formulas_without_saved_values_are_faults():
    message = refusal((BOOKS / "formula.xlsx").read_bytes())
    assert "row 3, column 'cancelled': '=1=1' is a formula without a saved value" in message


@pytest.mark.parametrize(
    ("xml", "fault"),
    [
        ('<c r="D2" t="e"><v>#N/A</v></c>', "'#N/A' is an error value"),
        ('<c r="D2" t="e"><f>1/0</f><v>#DIV/0!</v></c>', "'#DIV/0!' is an error value"),
        ('<c r="D2" t="str"><f>Z1</f></c>', "'=Z1' is a formula without"),
        ('<c r="D2"><f t="shared" si="0"/><v/></c>', "'=' is a formula without"),
        ('<c r="D2"><f>Z1</f><v>0</v></c>', "'=Z1' is a formula without"),
    ],
)
def test_a_cell_without_a_value_is_a_fault_only_in_a_column_in_use(xml, fault):
    def book(header):
        return with_cell("D2", xml, [[*HEADERS, header], [*ROWS[1], "x"]])

    assert f"row 2, column 'status': {fault}" in refusal(book("status"))
    assert read(book("remark")).ids == ("a",)


def test_formulas_with_saved_values_are_read():
    assert read(with_cell("A2", '<c r="A2"><f>3+4</f><v>7</v></c>')).ids[0] == "7"
    empty = '<c r="D2" t="str"><f>""</f><v></v></c>'
    assert read(with_cell("D2", empty, [[*HEADERS, "status"], [*ROWS[1], "x"]])).ids == ("a",)


def test_unformatted_dates_of_a_mac_workbook_hold_in_its_plan_too():
    loaded = load((BOOKS / "mac.xlsx").read_bytes())
    plan = evaluate(loaded.problem, [[0, 1]])
    for day in (loaded, *(load(plan_file(plan, loaded, name)) for name in ("p.csv", "p.xlsx"))):
        assert day.clock.format(day.problem.start[0]) == "2025-03-14 08:00"


def test_a_mac_workbook_recounts_dates_and_nothing_else():
    book, _ = sheet_with([[*HEADERS, "date"], [44268, "08:00", "08:05", 44268]])
    book.epoch = MAC_EPOCH
    loaded = load(saved(book))
    assert (loaded.problem.ids[0], loaded.clock.local(0).date()) == ("44268", dt.date(2025, 3, 14))
    book, _ = sheet_with([HEADERS, ["a", 28800, 29100]])
    book.epoch = MAC_EPOCH
    assert read(saved(book)).start[0] == 28800


def test_the_exact_name_of_a_sheet_wins():
    path = BOOKS / "twin_sheets.xlsx"
    assert read_problem(f"{path}#Moves ", 60).ids == ("old",)
    assert read_problem(f"{path}#Moves", 60).ids == ("new",)
    with pytest.raises(InputError, match="it has 'Moves ', 'Moves'"):
        read_problem(f"{path}#moves", 60)


@pytest.mark.parametrize(
    ("stored", "text"),
    [
        ("<t>T_x005F_x2041_B</t>", "T_x2041_B"),
        ("<t>_xD83D__xDE9A_ &amp; &#228;</t>", "\U0001f69a & \xe4"),
        ("<r><rPr><b/></rPr><t>M</t></r><r><t>7</t></r><rPh><t>guide</t></rPh>", "M7"),
        ("<t><![CDATA[<row>]]></t>", "<row>"),
    ],
)
def test_text_is_unescaped_once_in_a_cell_and_in_the_shared_strings(stored, text):
    assert read(with_cell("A2", f'<c r="A2" t="inlineStr"><is>{stored}</is></c>')).ids[0] == text
    data = (BOOKS / "empty_fill.xlsx").read_bytes()
    assert read(edited(data, "xl/sharedStrings.xml", b"<t>a</t>", stored.encode())).ids[0] == text


@pytest.mark.parametrize("number", [20, 32, 33, 35, 55, 76])
def test_built_in_time_formats_of_every_language(number):
    book, sheet = sheet_with([HEADERS, ["a", 0.375, 0.5]])
    sheet["B2"].number_format = sheet["C2"].number_format = "h:mm:ss"
    data = edited(saved(book), "xl/styles.xml", b'numFmtId="21"', b'numFmtId="%d"' % number)
    assert read(data).start[0] == 9 * HOUR


def test_a_merged_cell_speaks_for_all_its_rows():
    monday, tuesday = dt.date(2026, 3, 16), dt.date(2026, 3, 17)
    rows = [[*HEADERS, "date", "weight"], [*ROWS[1], monday, 3], ROWS[2]]
    book, sheet = sheet_with([*rows, ["c", "08:00", "08:05", tuesday, 1]])
    sheet.merge_cells("D2:D3")
    sheet.merge_cells("E2:E3")
    problem = read(saved(book))
    assert ((problem.start / HOUR).tolist(), problem.weight.tolist()) == ([8, 9, 32], [3, 3, 1])


def test_cells_and_rows_without_their_places_and_tags_with_a_prefix():
    data = edited(workbook(Moves=ROWS), SHEET, rb' r="\w+"', b"")
    data = edited(edited(data, SHEET, rb"<(/?)(?=\w)", rb"<\1x:"), SHEET, b"xmlns=", b"xmlns:x=")
    assert read(data).end.tolist() == [29100, 32700]


def test_a_sheet_that_is_cut_short_is_refused():
    assert "not a readable xlsx" in refusal(
        edited(workbook(Moves=ROWS), SHEET, b'<row r="3".*', b"")
    )


def test_a_row_without_end_meets_a_limit():
    data = with_cell("A2", "<c>" + " " * 21_000_000 + "</c>")
    assert "bytes in one row" in refusal(data)


def test_threads_leave_the_warning_filters_alone():
    data = workbook(Moves=ROWS)
    before = (read(data).ids, list(warnings.filters))
    with ThreadPoolExecutor(4) as pool:
        (ids,) = set(pool.map(lambda _: read(data).ids, range(40)))
    assert (ids, warnings.filters) == before


VALUES = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(-(10**12), 10**12),
    st.floats(-1e9, 1e9),
    st.datetimes(dt.datetime(1950, 1, 1), dt.datetime(2100, 1, 1)),
    st.times(max_value=dt.time(23, 59)),
    st.text("ab <>&\"'\n\xe4\u65e5", min_size=1),
)


@settings(derandomize=True, database=None, deadline=None, max_examples=40)
@given(st.lists(st.lists(VALUES, min_size=3, max_size=3), min_size=1, max_size=4))
def test_values_are_those_of_openpyxl_and_both_ways_of_splitting_agree(rows):
    table = [[f"j{number}", 0, 1, *row] for number, row in enumerate(rows)]
    data = workbook(Moves=[[*HEADERS, "p", "q", "r"], *table])
    expected = list(openpyxl.load_workbook(io.BytesIO(data)).active.values)[1:]
    values = [tuple(getattr(c, "value", c or None) for c in row) for row in load(data).table.rows]
    assert values == expected
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        xml = archive.read(SHEET)
    filled = [
        [[cell for cell in cells if cell[-1]] for _, cells in split(xml, "", [])]
        for split in (stored_rows, parsed_rows)
    ]
    assert filled[0] == filled[1]
