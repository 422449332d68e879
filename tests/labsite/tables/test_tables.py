import io
import random
from datetime import date, datetime, time
from decimal import Decimal

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from labsite.tables import Fault, Unreadable, read_book
from tests.samples.importing.making import (
    EXPECTED,
    FILES,
    HEAD,
    complaint,
    notes,
    open_document,
    preview,
    rezipped,
    samples,
    workbook,
)

CLEAN = (FILES / "unicode-text.txt").read_text(encoding="utf-16")
HEADINGS = [*HEAD.split(";"), "Mô tả"]


def rows_of(content, **options):
    return [list(cells.values()) for cells in read_book(content, **options).sheets[0].rows.values()]


def refusal(content):
    with pytest.raises(Unreadable) as caught:
        read_book(content)
    return caught.value.message.in_language("en")


def cell(text, attributes='office:value-type="string"'):
    return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"


def row(*cells, repeated=1):
    return f'<table:table-row table:number-rows-repeated="{repeated}">{"".join(cells)}</table:table-row>'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_text_is_read_in_any_unicode_encoding(encoding, line_end):
    assert preview(CLEAN.replace("\n", line_end).encode(encoding))["samples"] == EXPECTED


@pytest.mark.parametrize("separator", [";", "; ", "|", " | ", ":", "~", "^", "   "])
def test_any_separator_is_found_beside_decimal_commas(separator):
    titled = "Xã A, huyện B, tỉnh C\n" + CLEAN.replace("\t", separator)
    assert preview(titled)["samples"] == EXPECTED


def test_single_spaces_separate_a_plain_list():
    assert samples("borehole sample depth\nHK1 U1 1,8\nHK1 U2 3,8\n", "depth_from") == [1.8, 3.8]


def test_excels_separator_line_is_obeyed():
    assert rows_of(b"sep=!\r\na,b!c\r\n") == [["a,b", "c"]]


def test_western_text_is_not_given_vietnamese_tone_marks():
    assert rows_of("così;Ìsola".encode("cp1252")) == [["così", "Ìsola"]]


def test_the_user_may_name_the_encoding():
    assert rows_of("глина;1".encode("cp1251"), encoding="cp1251") == [["глина", "1"]]
    assert "not a known encoding" in complaint(HEAD, encoding="hex")


def test_one_bad_byte_in_utf8_names_its_line():
    assert "Line 3" in refusal(CLEAN.encode().replace(b"U19", b"U\xff", 1))


def test_a_stray_quotation_mark_is_forgiven_unless_it_swallows_rows():
    assert rows_of(b'a;"b" c\nd;6" e\n') == [["a", "b c"], ["d", '6" e']]
    assert "row 2" in refusal(b'a;b\nc;"d\ne;f\ng;"h"\n')
    assert "row 2" in refusal(b'a;b\nc;"d\ne;f\n')


def test_guards_against_excels_conversions_are_taken_off():
    assert rows_of(b"=\"007\";'008;'=1+1") == [["007", "008", "=1+1"]]


def test_a_number_is_read_as_its_format_shows_it():
    given = [(7, {"num_format": "000"}), (1.1, {"num_format": "0.00"}), (0.1 + 0.2, None), (0.25, {"num_format": 9})]
    assert list(map(str, rows_of(workbook([given]))[0])) == ["007", "1.10", "0.3", "25%"]


@pytest.mark.parametrize("from_1904", [False, True])
def test_dates_and_times_are_read_in_either_calendar(from_1904):
    given = [date(2026, 3, 14), datetime(2026, 3, 14, 8, 30), (time(8, 30), {"num_format": "hh:mm"})]
    assert rows_of(workbook([given], date_1904=from_1904)) == [[*given[:2], time(8, 30)]]


def test_a_failed_or_uncalculated_formula_is_not_an_empty_cell():
    content = workbook([["=1+1"]])
    assert rows_of(rezipped(content, lambda xml: xml.replace(b"<v>0</v>", b""))) == [[Fault("=1+1")]]
    failed = rezipped(content, lambda xml: xml.replace(b"><f>1+1</f><v>0", b' t="e"><v>#REF!'))
    assert rows_of(failed) == [[Fault("#REF!")]]


def test_inline_strings_and_the_strict_namespace_are_read():
    content = workbook([["Sét", 2]], constant_memory=True)
    strict = b"purl.oclc.org/ooxml/spreadsheetml/main"
    content = rezipped(content, lambda xml: xml.replace(b"schemas.openxmlformats.org/spreadsheetml/2006/main", strict))
    assert rows_of(content) == [["Sét", 2]]


OPEN_DOCUMENT = open_document(
    row(*map(cell, HEADINGS), cell("Ngày lấy mẫu"))
    + row('<table:table-cell table:number-columns-repeated="5"/>', repeated=2)
    + row(
        cell("HK1", 'office:value-type="string" table:number-rows-spanned="2"'),
        cell("U1"),
        cell("1,80", 'office:value-type="float" office:value="1.8"'),
        cell("Sét<text:s/>pha"),
        cell("14/03/26", 'office:value-type="date" office:date-value="2026-03-14"'),
    )
    + row("<table:covered-table-cell/>", cell("U2"), cell("3", 'office:value-type="float" office:value="3"'))
)


def test_an_open_document_is_read_with_its_merges():
    assert samples(OPEN_DOCUMENT, "borehole", "depth_from", "description", "sampled_on") == [
        ("HK1", 1.8, "Sét pha", "2026-03-14"),
        ("HK1", 3.0, "", None),
    ]
    assert read_book(OPEN_DOCUMENT).sheets[0].value(5, 1) == "HK1"


@pytest.mark.parametrize("content", [OPEN_DOCUMENT, workbook({2: ["", "Sét", 1.5, date(2026, 3, 14)], 5: [-2e-3]})])
def test_an_independent_reader_finds_the_same_cells(content):
    theirs = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python(skip_empty_area=False)
    ours = read_book(content).sheets[0].rows
    assert {
        (row, column): float(value) if isinstance(value, Decimal) else value
        for row, cells in ours.items()
        for column, value in cells.items()
    } == {(row, at): value for row, cells in enumerate(theirs, 1) for at, value in enumerate(cells, 1) if value != ""}


@pytest.mark.parametrize(("font", "typed"), [(".VnTime", "SÐt pha, mµu x¸m"), ("VNI-Times", "Seùt pha, maøu xaùm")])
def test_only_cells_in_an_old_font_are_converted(font, typed):
    old = {"font_name": font}
    content = workbook([[(typed, old), "Sét pha", ("Sét dẻo", old), ("1,8 ÷ 2,0", old)]])
    assert rows_of(content) == [["Sét pha, màu xám", "Sét pha", "Sét dẻo", "1,8 ÷ 2,0"]]
    assert rows_of(content, legacy_font="none")[0][0] == typed


def test_the_odd_letters_of_the_old_fonts_are_converted():
    given = [("Ng\xadêi", {"font_name": ".VnTime"}), ("mÉu", {"font_name": ".VnTimeH"})]
    assert rows_of(workbook([[*given, ("phaúng", {"font_name": "VNI-Helve"})]])) == [["Người", "MẪU", "phẳng"]]


def test_each_run_of_a_cell_goes_by_its_own_font():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        book.add_worksheet().write_rich_string("A1", "Sét pha ", book.add_format({"font_name": ".VnTime"}), "mµu x¸m")
    assert rows_of(stream.getvalue()) == [["Sét pha màu xám"]]


def test_an_open_document_names_its_old_font_too():
    style = '<style:style style:name="ce1"><style:text-properties style:font-name=".VnTime"/></style:style>'
    content = open_document(row(cell("SÐt", 'table:style-name="ce1"'), cell("Sét")), style)
    assert rows_of(content) == [["Sét", "Sét"]]


OLD_LISTS = {
    "tcvn3": "Hè khoan;Sè hiÖu mÉu;§é s©u;M« t¶\nHK1;U1;1,8;SÐt pha, mµu x¸m n©u\n",
    "vni": "Hoá khoan;Soá hieäu maãu;Ñoä saâu;Moâ taû\nHK1;U1;1,8;Seùt pha, maøu xaùm naâu\n",
}


@pytest.mark.parametrize("font", OLD_LISTS)
@pytest.mark.parametrize("encoding", ["cp1252", "utf-8"])
def test_old_text_without_a_font_is_converted_only_on_the_users_word(font, encoding):
    content = OLD_LISTS[font].encode(encoding)
    assert font.upper() in complaint(content)
    assert samples(content, "description", legacy_font=font) == ["Sét pha, màu xám nâu"]
    english = "borehole;sample;depth;description\n" + OLD_LISTS[font].partition("\n")[2]
    assert font.upper() in notes(english.encode(encoding))


def test_letters_lost_in_saving_are_named_as_the_cause():
    assert "letters were lost" in complaint(CLEAN.encode("cp1252", "replace"))


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: b"a;b\n" * (5 * 2**20 + 1), "20 MB"),
        (lambda: b"a;b\n" * 50_001, "50000 rows"),
        (lambda: b'"a";b\n' * 50_001, "50000 rows"),
        (lambda: b"a" * 100_001, "100000 characters"),
        (lambda: workbook({0: ["a"], 1_048_575: ["b"]}), "50000 rows"),
        (lambda: workbook([[None] * 16_383 + ["a"]]), "XFD1"),
        (lambda: open_document(row(cell("a"), repeated=10**9)), "50000 rows"),
        (lambda: rezipped(workbook([["a"]]), lambda xml: xml + b" " * 12 * 2**20), "100 MB"),
        (lambda: rezipped(workbook([["a"]], merges=["A1:B1"]), lambda xml: xml.replace(b":B1", b":XFD99999")), "cells"),
    ],
)
def test_a_file_past_a_limit_is_refused_by_that_limit(make, limit):
    assert limit in refusal(make())


def test_empty_rows_down_to_the_sheets_end_count_for_nothing():
    assert rows_of(b"a;b\n" + b";\n" * 65_535) == [["a", "b"]]
    assert rows_of(open_document(row(cell("a")) + row("<table:table-cell/>", repeated=1_048_575))) == [["a"]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "kind of file"),
        (bytes(range(256)) * 4, "kind of file"),
        (b"<html><table>", "web page"),
        (OPEN_DOCUMENT[:300], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "password"),
    ],
)
def test_a_file_of_another_kind_is_refused_with_its_cause(content, cause):
    assert cause in refusal(content)


@pytest.mark.parametrize("name", ["tcvn3.xls", "excel-vi.csv", "unicode-text.txt", "cp1258.csv"])
def test_a_damaged_file_gives_samples_or_errors_but_never_a_crash(name):
    chance = random.Random(1)
    for _ in range(40):
        content = bytearray((FILES / name).read_bytes())
        for _ in range(3):
            content[chance.randrange(len(content))] = chance.choice(b'\x00\n";,-9\xff')
        answer = preview(bytes(content))
        assert answer["samples"] or answer["errors"]
