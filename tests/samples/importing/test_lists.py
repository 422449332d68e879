from datetime import date

import pytest

from .making import EXPECTED, FILES, HEAD, complaint, notes, places, preview, samples, workbook

ONE = [("HK1", "U1", 1.8, 2.0)]


@pytest.mark.parametrize(
    "name", ["clean.csv", "excel-vi.csv", "cp1258.csv", "unicode-text.txt", "tcvn3.xls", "vni.xls"]
)
def test_each_example_gives_the_expected_rows(name):
    answer = preview((FILES / name).read_bytes())
    assert (answer["samples"], answer["errors"]) == (EXPECTED, [])


@pytest.mark.parametrize(
    "header",
    [
        "LO KHOAN;KY HIEU MAU;CHIEU SAU TU;CHIEU SAU DEN",
        "Tên hố khoan;Mẫu số;Từ (m);Đến (m)",
        "Số hiệu HK;Tên mẫu;Từ độ sâu, m;Đến độ sâu, m",
        "Hố khoan/Hố đào;Kí hiệu mẫu;Độ sâu đỉnh mẫu;Độ sâu đáy mẫu",
        "Ký hiệu lỗ khoan (*);Mã mẫu;Độ sâu (từ);Độ sâu (đến)",
        "1. H.khoan;2. Mẫu đất số;3. Đ.sâu từ;4. Đ.sâu đến",
        "Hố khoan Borehole;Số hiệu mẫu Sample No;Từ From;Đến To",
        "Hố khoan hoặc hố đào;Mẫu TN;Độ sâu H (m);\n\n;;Từ;Đến\n",
        "BH No.;Sample No.;Top (m);Base (m)",
        "BoreholeID;SampleRef;depthFrom;depthTo",
        "Borehole #;Sample #;Top Depth [m];Bottom Depth [m]",
        "LOCA_ID;SAMP_REF;SAMP_TOP;SAMP_BASE",
        '"Hố khoan\nBorehole";Mẫu / Sample;Độ sâu từ (Depth from);"Độ sâu\nđến (m)"',
        "Hố khoan;Số hiệu mẫu;Độ sâu lấy mẫu (m);",
        "Hố khoan;Số hiệu mẫu;Độ sâu (m);\n;;Từ;Đến",
        "Hố khoan;Số hiệu mẫu;Độ sâu;\n;;Trên;Dưới",
        ";;Độ sâu (m);\nHố khoan;Số hiệu mẫu;Từ;Đến",
        "Số hiệu;;Độ sâu;\nHố khoan;Mẫu;từ;đến\n;;(m);(m)\n(1);(2);(3);(4)",
        "Hố khoan;Số hiệu;Độ sâu;Độ sâu\n;mẫu;từ;đến",
        "Hố khoan;Mẫu;Từ;Đến\nBorehole;Sample;From;To",
        "Hố khoan;Mẫu;Từ;Đến\n1;2;3;4",
        "Công trình:;Hồ A;Ngày:;14/03/2026\nLoại mẫu:;Đất;Số mẫu:;1\nHố khoan;Mẫu;Từ;Đến",
        "Hố khoan:;HK1;Độ sâu:;30 m\nHố khoan;Mẫu;Từ;Đến",
    ],
)
def test_headings_are_known_in_their_usual_forms(header):
    assert samples(f"{header}\nHK1;U1;1,8;2,0\n") == ONE


def test_columns_that_only_resemble_ours_are_left_alone():
    content = (
        "Số hiệu mẫu PTN;Độ sâu hố khoan;Cao độ;;Ngày nhận mẫu;Độ sâu;;Số hiệu mẫu;Hố khoan\n"
        ";;Từ;Đến;;Từ;Đến;;\n"
        "M26-1;30;5,2;5,0;14/03/2026;1,8;2,0;U1;HK1\n"
    )
    assert samples(content) == ONE
    assert samples(content, "sampled_on") == [None]
    assert "E (Ngày nhận mẫu)" in notes(content)


def test_merged_headings_and_boreholes_are_read_through():
    rows = [
        ["BẢNG KÊ MẪU"],
        ["Hố khoan", "Mẫu", None, "Độ sâu (m)", None, None],
        [],
        ["HK1", "U1", None, 1.8, "-", 2],
        [None, 7, None, 3, "-", 3.2],
        [],
    ]
    merges = ["A1:F1", "A2:A3", "B2:C3", "D2:F3", "A4:A6", "B4:C4", "B5:C6"]
    assert samples(workbook(rows, merges=merges)) == [*ONE, ("HK1", "7", 3.0, 3.2)]


def test_a_row_of_dashes_does_not_hide_the_bottom_depths():
    assert samples(f"{HEAD};;\nHK1;U0;0,5;;\nHK1;U1;1,8;-;2,0\n")[1:] == ONE


def test_names_stay_text():
    assert samples(f"{HEAD}\n007;NA;1\nHK1.2;1.10;2\nN/A;1E3;3\n", "borehole", "sample") == [
        ("007", "NA"),
        ("HK1.2", "1.10"),
        ("N/A", "1E3"),
    ]


@pytest.mark.parametrize(
    "typed",
    [
        "1,8-2",
        "1.80 – 2.00",
        "1,8÷2,0m",
        "1.8m ~ 2.0m",
        "từ 1,8 đến 2,0",
        "1.8 to 2",
        "1,8-:-2",
        "(1,8 - 2)",
        "180-200 cm",
    ],
)
def test_a_depth_range_is_read_in_its_usual_spellings(typed):
    assert samples(f"{HEAD}\nHK1;U1;{typed}\n") == ONE


@pytest.mark.parametrize("typed", ["", "-1,8", "2,0 - 1,8", "1,8,2", "1/2", "sâu", "chưa rõ", "1800", "1-2-3", "#REF!"])
def test_a_bad_depth_is_an_error_at_its_cell_even_in_the_last_row(typed):
    assert places(f"{HEAD}\nHK1;U1;1\n;NA;{typed}\n") == [(3, "C")]


def test_depths_in_other_units_are_converted_with_a_note():
    content = "Borehole,Sample,Depth from (cm),Depth to (cm)\nHK1,U1,180,200\n"
    assert samples(content) == ONE
    assert "from cm to m" in notes(content)
    assert samples("Borehole,Sample,Depth\n,,ft\nB1,S1,10\n", "depth_from") == [3.048]


def test_a_name_or_range_that_excel_made_a_date_is_an_error():
    assert places(workbook([HEAD.split(";"), ["HK1", date(2026, 1, 2), date(2026, 3, 4)]])) == [(2, "B"), (2, "C")]


def test_every_error_is_given_by_row_and_column():
    content = f"Bảng kê\n\n{HEAD};Ngày lấy mẫu\n;U1;1;14/03/2026\nHK1;;x;31/02/2026\nHK1;U3;3;\n"
    assert places(content) == [(4, "A"), (5, "B"), (5, "C"), (5, "D")]


def test_unquoted_decimal_commas_in_a_comma_file_are_an_error():
    assert "5 fields" in complaint("borehole,sample,depth_from,depth_to\nHK1,U1,1,8,2\n")
    assert "5 fields" in complaint("borehole,sample,depth,description\nHK1,U1,1,8,\n")
    assert samples("borehole,sample,depth_from,depth_to\nHK1,U1,1,8,\n") == [("HK1", "U1", 1, 8)]


def dated(*typed):
    return f"{HEAD};Ngày lấy mẫu\n" + "".join(f"HK1;U1;{depth};{day}\n" for depth, day in enumerate(typed))


@pytest.mark.parametrize(
    "typed",
    [
        *("14/3/2026", "14-03-26", "14.03.2026", "2026/3/14", "20260314", "46095", "3/14/2026", "14-Mar-26"),
        *("March 14th, 2026", "Ngày 14 tháng 3 năm 2026", "14-Thg3-26", "14/03/2026 8:30 SA", "14 thg 3, 2026"),
        *("2026-03-14T00:00:00+07:00", "Saturday, 14 March 2026"),
    ],
)
def test_a_date_is_read_in_its_usual_spellings(typed):
    assert samples(dated(typed), "sampled_on") == ["2026-03-14"]


def test_dates_that_fit_both_orders_are_read_day_first_with_a_note():
    content = (FILES / "ambiguous-dates.csv").read_bytes()
    assert samples(content, "sampled_on")[:2] == ["2026-04-01", "2026-04-02"]
    assert "both orders" in notes(content)
    assert samples(content, "sampled_on", date_order="mdy")[:2] == ["2026-01-04", "2026-02-04"]


def test_one_date_settles_the_order_of_its_column():
    assert samples(dated("04/02/2026", "03/14/2026", "-"), "sampled_on") == ["2026-04-02", "2026-03-14", None]
    assert "month first" in notes(dated("04/02/2026", "03/14/2026"))
    assert places(dated("14/03/2026", "03/15/2026", "14/03", "14/03/0226")) == [(3, "D"), (4, "D"), (5, "D")]


def test_dates_that_excel_may_have_swapped_get_a_note():
    rows = [[*HEAD.split(";"), "Ngày lấy mẫu"], ["HK1", "U1", 1, "14/03/2026"], ["HK1", "U2", 2, date(2026, 2, 4)]]
    assert "swapped" in notes(workbook(rows))


def test_types_are_known_by_their_usual_words_and_others_are_left_empty():
    typed = ["Nguyên dạng", "UD", "NT", "Không xáo động", "KND", "Mẫu phá hủy", "SPT", "Nước"]
    content = f"{HEAD};Loại mẫu\n" + "".join(f"HK1;U1;{depth};{kind}\n" for depth, kind in enumerate(typed))
    assert samples(content, "type") == ["undisturbed"] * 4 + ["disturbed"] * 3 + [None]
    assert "Nước" in notes(content)


@pytest.mark.parametrize(
    "footer",
    [
        "Người lập bảng;;Người kiểm tra\n(Ký, ghi rõ họ tên);;\n;;\nKỹ thuật viên 1;;Kỹ thuật viên 2",
        ";Người giao mẫu;Người nhận mẫu\n;KTV;KTV",
        ";;Hà Nội, ngày 5 tháng 4 năm 2026",
        ";;Hà Nội, 05/04/2026\n;;Người lập",
        ";;Ngày 05/04/2026",
        "Tổng cộng;1;",
        "Tổng số mẫu:;;1",
        ";Tổng cộng: 1 mẫu;",
        "Total;1;1,8",
        "Ghi chú: mẫu U1 bị nứt",
        "Prepared by:;Technician 1;",
        "Người lập:;KTV1;05/04/2026",
        ";Phòng thí nghiệm;Đơn vị khảo sát",
    ],
)
def test_totals_and_signatures_are_left_out_with_a_note(footer):
    content = f"{HEAD}\nHK1;U1;1,8-2\n;;\n{footer}\n"
    assert samples(content) == ONE
    assert "left out: 4 (" in notes(content)


def test_a_name_that_looks_like_a_total_is_still_a_sample():
    assert samples(f"{HEAD}\nCống 1;U1;1\nCống số 2;U1;2\nCống;U2;3\n", "borehole") == ["Cống 1", "Cống số 2", "Cống"]


def test_a_bad_row_after_a_signature_is_still_an_error():
    assert places(f"{HEAD}\nHK1;U1;1\nNgười lập;;\nHK2;U1;x\n") == [(4, "C")]


def test_a_borehole_may_head_its_group_on_a_row_of_its_own():
    content = f"STT;{HEAD}\n;HK1;;\n1;;U1;1\nHố khoan: HK2;;;\n2;;U1;1\nLK3;;;\n3;;U1;1\n4;;;\n"
    assert samples(content, "borehole") == ["HK1", "HK2", "LK3"]


def test_a_borehole_does_not_run_on_past_a_line_that_is_not_understood():
    assert places(f"{HEAD}\nHK1;U1;1\nVai trái đập;;\n;U1;2\n") == [(4, "A")]


def test_tables_of_one_borehole_each_take_it_from_their_titles():
    table = "Hố khoan: {};\nSố hiệu mẫu;Độ sâu\nU1;1,8\n;\n"
    assert samples(table.format("HK1") + table.format("HK2"), "borehole") == ["HK1", "HK2"]


def test_headings_repeated_on_each_page_are_passed_over():
    header = "Hố khoan;Mẫu;Độ sâu;\n;;Từ;Đến\n1;2;3;4\n"
    assert samples(f"{header}HK1;U1;1;2\n{header};U2;3;4\n", "borehole", "sample") == [("HK1", "U1"), ("HK1", "U2")]
    assert places(f"{HEAD}\nHK1;U1;1\nMẫu;Hố khoan;Độ sâu\nU2;HK1;2\n") == [(3, "A")]


def test_ditto_marks_repeat_the_row_above():
    content = f"{HEAD};Mô tả\nHK1;U1;1;Sét\n-nt-;U2;2;nt\n;U3;3;\n"
    assert samples(content, "borehole", "description") == [("HK1", "Sét"), ("HK1", "Sét"), ("HK1", "")]


def test_a_repeated_row_counts_once_and_a_contradicting_one_is_an_error():
    assert samples(f"{HEAD}\nHK1;U1;1,8-2\nhk1;U1;1,80-2,00\n") == ONE
    assert places(f"{HEAD}\nHK1;U1;1,8-2\nHK1;U1;1,8-2,2\n") == [(3, "B")]


def test_the_first_sheet_with_samples_is_read_and_the_others_are_named():
    head = HEAD.split(";")
    content = workbook([["Bìa"]], [head], [head, ["HK1", "U1", 1]], [head, ["HK2", "U1", 1]])
    assert samples(content, "borehole") == ["HK1"]
    assert "not read: Sheet4" in notes(content)
    assert samples(content, "borehole", sheet="sheet4") == samples(content, "borehole", sheet="4") == ["HK2"]
    assert "no sheet" in complaint(content, sheet="Mẫu")


def test_the_user_can_say_what_each_column_holds():
    chosen = {1: "sample", 2: "borehole", 3: "depth"}
    assert "No column was recognised" in complaint("a;b;c\nU1;HK1;1,8-2\n")
    for header in ("a;b;c\n", "", f"{HEAD}\n"):
        assert samples(f"{header}U1;HK1;1,8-2\n", columns=chosen) == ONE
    assert "both hold" in complaint(f"{HEAD}\nHK1;U1;1\n", columns={1: "sample", 2: "sample"})


def test_two_columns_of_one_name_need_the_users_choice():
    content = f"{HEAD};Độ sâu (m)\nHK1;U1;1-2;1,8-2\n"
    assert places(content) == [(1, "D")]
    assert samples(content, columns={4: "depth"}) == ONE


@pytest.mark.parametrize("title", ["", "Hố khoan: HK1, HK2\n", "Hố khoan HK1 - HK2\n"])
def test_samples_of_several_boreholes_are_never_all_given_to_the_first(title):
    assert "recognised for: Borehole" in complaint(f"{title}Điểm;Mẫu;Độ sâu\nHK1;U1;1\nHK2;U1;2\n")


def test_a_dash_is_not_a_name():
    assert places(f"{HEAD}\nHK1;U1;1\n-;-;2\n") == [(3, "A"), (3, "B")]


def test_a_first_sample_is_not_taken_for_more_headings():
    assert places(f"{HEAD}\nA;M;x\nA;N;2\n") == [(2, "C")]
    assert samples(f"STT;{HEAD}\n1;2;3;4\n2;2;4;5\n", "sample") == ["3", "4"]


def test_a_dated_row_without_sample_or_depth_is_an_error():
    assert places(f"{HEAD};Ngày lấy mẫu\nHK1;U1;1;\nHK1;;;14/03/2026\n") == [(3, "B"), (3, "C")]


def test_a_list_that_excel_saved_as_one_column_is_read():
    assert samples('"borehole,sample,depth"\n"HK1,U1,""1,8-2"""\n') == ONE
