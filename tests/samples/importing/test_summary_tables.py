"""Lists under the headings of real summary tables. All the rows are made up."""

import csv
import io
import json
import zipfile
from random import Random

import pytest
from xlsxwriter.utility import xl_range

from .making import FILES, HEAD, complaint, notes, places, preview, samples, workbook

TABLES = sorted(path for path in (FILES / "tables").iterdir() if path.suffix != ".json")
ONE = [("HK1", "U1", 1.8, 2.0)]


@pytest.mark.parametrize("path", TABLES, ids=lambda path: path.stem)
def test_each_example_gives_its_rows(path):
    answer = preview(path.read_bytes())
    expected = json.loads(path.with_suffix(".json").read_text(encoding="utf-8"))
    assert (answer["errors"], answer["samples"]) == ([], expected)


# Each heading is a pair of languages. A column is its tiers from the top down, and how a sample fills it.
BOREHOLES = [
    *[("Hố khoan", "Borehole"), ("Số hiệu lỗ khoan", "No. Boreholes"), ("Tên lỗ khoan", "Boring No")],
    *[("Ký hiệu hố khoan, hố đào", "Bore hole name"), ("Vị trí khoan", "Location"), ("SỐ HIỆU HK", "BH ID")],
    *[("Tên công trình thăm dò", "Hole No."), ("Hố khoan lấy mẫu", "Drill hole"), ("Lỗ khoan số", "Borehole N°")],
]
SAMPLES = [
    *[("Số hiệu mẫu", "Sample No."), ("Ký hiệu mẫu thí nghiệm", "Sample name"), ("Số mẫu", "No. of sample")],
    *[("Số hiệu mẫu đất", "No. Sample"), ("Mẫu số", "Sample ID"), ("Số hiệu mẫu ngoài hiện trường", "Field No")],
    *[("Tên mẫu khoan", "Sample"), ("Ký hiệu mẫu nguyên gốc", "Sample symbol")],
]
DEPTHS = [
    *[("Độ sâu", "Depth"), ("Độ sâu lấy mẫu (m)", "Depth of sampling"), ("Chiều sâu mẫu thí nghiệm", "Sample Depth")],
    *[("Khoảng độ sâu lấy mẫu", "Depth interval, m"), ("ĐỘ SÂU MẪU", "DEPTH (m)"), ("Độ sâu thực tế", "Actual depth")],
]
DESCRIPTIONS = [("Mô tả", "Description"), ("MÔ TẢ ĐẤT", "Soil description"), ("Mô tả theo TCVN 9362:2012", "Describe")]
JOINS = ["{0}", "{1}", "{0}\n{1}", "{1}\n{0}", "{0}-{1}", "{0} - {1}", "{0}/{1}", "{0} ({1})", "{1} {0}", "{0}_{1}"]
BESIDE = [
    ([("Số thứ tự", "No.")], lambda n: n + 1),
    ([("Số hiệu thí nghiệm", "Test No")], lambda n: 501 + n),
    ([("Số hiệu mẫu trong phòng", "Lab. sample No")], lambda n: f"M26-{n + 7}"),
    ([("Lớp đất", "Layer")], lambda n: 1 + n // 3),
    ([("Cao độ miệng hố khoan", "Elevation")], lambda n: 4.5),
    ([("Độ sâu mực nước ngầm", "Water depth")], lambda n: 1.5),
]
RESULTS = [
    [("Thành phần hạt", "Particle size"), ("Cát", "Sand"), ("To", "Coarse"), "2 - 1", "%"],
    [("Thành phần hạt", "Particle size"), ("Cát", "Sand"), ("Mịn", "Fine"), 0.25, "%"],
    [("Thành phần hạt", "Particle size"), ("Sét", "Clay"), "< 0.005", "%"],
    [("Độ ẩm tự nhiên", "Moisture content"), "W", "%"],
    [("Khối lượng thể tích của mẫu", "Density of sample"), ("Tự nhiên", "Wet"), "g/cm3"],
    [("Thí nghiệm nén nhanh", "Compression test"), ("Hệ số rỗng", "Void ratio"), 1, "-"],
    [("Thí nghiệm nén nhanh", "Compression test"), ("Hệ số rỗng", "Void ratio"), 2, "-"],
    [("Góc nghỉ", "Angle of repose"), ("Dưới nước", "Under water"), "độ"],
    [("Sức kháng cắt của mẫu", "Shear strength of sample"), "c", "kPa"],
]
ROWS = [
    ("LK1", "U1", 1.8, 2.0, "Sét pha, xám nâu, dẻo mềm"),
    ("LK1", "U2", 3.8, 4.0, "Sét pha, xám vàng"),
    ("LK2", "U1", 2.4, 3.0, "Sét, nâu đỏ, nửa cứng"),
    ("LK1", "D3", 7.55, 8.0, "Cát mịn, chặt vừa"),
    ("LK10", "D2", 9.0, 9.45, "Cát pha, dẻo"),
]


def depth_columns(random):
    depth, top, bottom, dash = random.choice(DEPTHS), lambda n: ROWS[n][2], lambda n: ROWS[n][3], lambda n: "-"
    unit = random.choice([[], ["m"], ["(m)"]])
    start, end = [depth, ("Từ", "From"), *unit], [depth, ("Đến", "To"), *unit]
    return random.choice(
        [
            [([depth, *unit], lambda n: f"{top(n)} - {bottom(n)}")],
            [(start, top), (end, bottom)],
            [(start, top), ([depth, "-", *unit], dash), (end, bottom)],
            [([depth, *unit], top), ([depth, *unit], bottom)],
            [([depth, *unit], top), ([depth, *unit], lambda n: "÷"), ([depth, *unit], bottom)],
            [([depth], top), (["( m )"], bottom)],
            [([depth, *unit], lambda n: f"{top(n)} -"), ([depth, *unit], bottom)],
        ]
    )


def summary_table(seed):
    """Rows and merges, in a layout of its own for each seed."""
    random = Random(seed)
    join, height, described = random.choice(JOINS), random.randint(1, 7), random.choice(DESCRIPTIONS)
    identity = [
        [([random.choice(BOREHOLES)], lambda n: ROWS[n][0])],
        [([random.choice(SAMPLES)], lambda n: ROWS[n][1])],
    ]
    identity += [depth_columns(random), *([each] for each in random.sample(BESIDE, random.randint(0, 3)))]
    random.shuffle(identity)
    columns = [column for group in identity for column in group]
    columns += [(tiers, lambda n: 21.5 + n) for tiers in RESULTS if random.random() < 0.7]
    if height > 1 and random.random() < 0.5:
        columns += [
            ([described, ("Ký hiệu", "Symbol")], lambda n: "CL"),
            ([described, ("Tên gọi", "Name")], lambda n: ROWS[n][4]),
        ]
    else:
        columns += [([("Phân loại", "Classification")], lambda n: "CL"), ([described], lambda n: ROWS[n][4])]

    # A tier takes the rows down to the next one. Its cell is merged with the same tier of its neighbours.
    grid = [[None] * len(columns) for _ in range(height)]
    for at, (tiers, _) in enumerate(columns):
        kept = tiers[:height]
        for row in range(height):
            grid[row][at] = tuple(kept[: max(1, row + 1 - (height - len(kept)))])
    rows = [["BẢNG TỔNG HỢP CHỈ TIÊU CƠ LÝ CÁC MẪU ĐẤT"], ["Công trình: Cầu Ví dụ", None, "Hạng mục: khoan khảo sát"]]
    rows += [[]] * random.randint(0, 1)
    first, merges, done = len(rows), [], set()
    rows += [[None] * len(columns) for _ in range(height)]
    for row in range(height):
        for at in range(len(columns)):
            if (row, at) not in done:
                same, right, low = grid[row][at], at, row
                while right + 1 < len(columns) and grid[row][right + 1] == same:
                    right += 1
                while low + 1 < height and set(grid[low + 1][at : right + 1]) == {same}:
                    low += 1
                done |= {(r, c) for r in range(row, low + 1) for c in range(at, right + 1)}
                if not (row and grid[row - 1][at] == same):
                    rows[first + row][at] = join.format(*same[-1]) if isinstance(same[-1], tuple) else same[-1]
                if (low, right) != (row, at):
                    merges.append(xl_range(first + row, at, first + low, right))

    mark = random.choice([None, None, int, "({})".format, lambda n: -n, lambda n: n + n // 5])
    numbering = [[mark(n + 1) for n in range(len(columns))]] if mark else []
    rows += numbering
    labelled = random.random() < 0.5
    for n in range(len(ROWS)):
        if labelled and n in (0, 3):
            rows.append([f"Lớp {1 + n // 3}: Sét pha, dẻo mềm"])
        rows.append([fill(n) for _, fill in columns])
        if labelled and n in (2, 4):
            for label in random.sample(["Trung bình lớp 1", "TB", "Max", "Giá trị tiêu chuẩn", "Số mẫu"], 2):
                line = [22.5 if tiers in RESULTS else None for tiers, _ in columns]
                line[random.randrange(2)] = label
                rows.append(line)
        if n == 2 and random.random() < 0.3:
            rows += numbering
    return [*rows, [], ["Người lập", None, None, "Người kiểm tra"]], merges


def as_csv(rows):
    stream, width = io.StringIO(), max(map(len, rows))
    csv.writer(stream, delimiter=";").writerows([*row, *[None] * (width - len(row))] for row in rows)
    return stream.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize("saved_as", ["xlsx", "csv"])
def test_tables_of_many_layouts_give_the_same_rows(saved_as):
    for seed in range(100):
        rows, merges = summary_table(seed)
        content = workbook(rows, merges=merges) if saved_as == "xlsx" else as_csv(rows)
        assert samples(content, "borehole", "sample", "depth_from", "depth_to", "description") == ROWS, seed


@pytest.mark.parametrize(
    "numbers", ["1;2;3", "2;3;4", "1;2;4", "A;B;C", "(1);(2);(3)", "1,0;2,0;3,0", "0;1;2", "I;II;III"]
)
def test_the_row_that_numbers_the_columns_is_never_a_sample(numbers):
    content = f"{HEAD}\n{numbers}\nHK1;U1;1,8-2\n"
    assert samples(content) == ONE
    assert "Row 2 numbers the columns" in notes(content)


def test_samples_that_are_named_by_numbers_are_not_taken_for_that_row():
    assert samples(f"{HEAD}\n1;2;3\n1;3;4,5\n2;3;4\n2;4;6,5\n", "sample") == ["2", "3", "3", "4"]


@pytest.mark.parametrize(
    "content",
    [
        "Hố khoan;Mẫu;;Độ sâu;\nHK1;U1;1,8;-;2,0",
        "Hố khoan;Mẫu;;Độ sâu\nHK1;U1;1,8;2,0",
        "Số;Số;Độ;\nhiệu;hiệu;sâu;\nhố khoan;mẫu;từ;đến\nHK1;U1;1,8;2,0",
        "Vị trí lấy mẫu;;;\nHố khoan;Số hiệu mẫu;Độ sâu;\n;;Từ;Đến\nHK1;U1;1,8;2,0",
        "Mẫu đất;;;Lỗ khoan\nSố hiệu;Độ sâu;Khối lượng;\nU1;1,8-2;3,5;HK1",
        "Hố khoan;Số hiệu mẫu;;Độ sâu\n;Trong phòng;Hiện trường;\nHK1;M26-1;U1;1,8-2",
        "Hố khoan;Lớp;;Mẫu;Độ sâu;\n;Từ;Đến;;Từ;Đến\nHK1;0;5;U1;1,8;2,0",
        "Vị trí hố khoan;Số hiệu hố khoan;Mẫu;Độ sâu\nKm1+200;HK1;U1;1,8-2",
        "Số hiệu mẫu (Lab No.);Hố khoan;Mẫu;Độ sâu\n;HK;SHM;h1-h2\nM1;HK1;U1;1,8-2",
        "STT;Hố khoan;Mẫu;Độ sâu;W\nCột;1;2;3;4\n1;HK1;U1;1,8-2;20\n;;Xtc;;20\n;;σ;;0,2\n;;α = 0,85;;20",
        "W;Độ sâu;Độ sâu;Mẫu;Hố khoan\n5;4;3;2;1\n20,5;2,0;1,8;U1;HK1",
        "BOREHOLENO;SAMPLENO;DEPTHFROM;DEPTHTO\nHK1;U1;1,8;2,0",
        "Location ID;Sample Ref;Depth to top (m bgl);Depth to base (m bgl)\nHK1;U1;1,8;2,0",
        "Hố khoan;Màu;Số hiệu;Độ sâu tính từ mặt đất\nHK1;Xám;U1;1,8-2",
    ],
)
def test_headings_are_read_with_their_tiers_and_their_values(content):
    assert samples(content) == ONE


def test_a_figure_beside_the_depth_that_is_not_deeper_is_not_its_bottom():
    assert samples(f"{HEAD};(m)\nHK1;U1;1,8;0,2\nHK1;U2;3,8;0,2\n", "depth_to") == [None, None]


def test_a_layers_title_is_never_a_borehole_and_does_not_end_one():
    content = f"{HEAD};W\nHK1;U1;1;20\n;Trung bình;;20\nLớp 2;;;\n;U2;3;21\nTB1;TB;4;22\n"
    assert samples(content, "borehole", "sample") == [("HK1", "U1"), ("HK1", "U2"), ("TB1", "TB")]


def test_a_bad_sample_beside_its_layer_is_still_an_error():
    assert places(f"Lớp;{HEAD}\nLớp 1;HK1;U1;1\nLớp 1;HK1;U2;\n") == [(3, "D")]


def test_a_sheet_past_the_limit_spoils_the_import_only_if_it_may_be_the_list():
    far, head = {60_000: ["x"]}, HEAD.split(";")
    assert "“Sheet2” was not read" in notes(workbook([head, ["HK1", "U1", 1]], far))
    assert "past the limit" in complaint(workbook([["Bìa"]], {0: head, **far}))
    assert "past the limit" in complaint(workbook([head, ["HK1", "U1", 1]], far), sheet="Sheet2")


def test_ags_that_was_saved_on_one_sheet_is_read_as_ags():
    rows = [["GROUP", "LOCA"], ["HEADING", "LOCA_ID", "LOCA_GL"], ["DATA", "HK1", 4.5], [], ["GROUP", "SAMP"]]
    rows += [
        ["HEADING", "LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_BASE"],
        ["UNIT", None, "m"],
        ["DATA", "HK1", 1.8, "U1", 2],
    ]
    assert samples(workbook(rows)) == samples(as_csv(rows)) == ONE


@pytest.mark.parametrize(
    ("stored", "linked"),
    [
        ({"workbook.xml": "workbook2.xml"}, {"workbook.xml": "workbook2.xml"}),
        ({"sharedStrings": "SharedStrings"}, {}),
        ({"/": "\\"}, {"worksheets/": "worksheets\\"}),
        ({"xl/": "book/", "sheet1": "trang 1"}, {"xl/": "/book/", "sheet1": "trang%201"}),
    ],
)
def test_a_workbooks_parts_are_found_by_its_relationships(stored, linked):
    def renamed(text, names):
        for old, new in names.items():
            text = text.replace(old, new)
        return text

    stream, usual = io.BytesIO(), io.BytesIO(workbook([HEAD.split(";"), ["HK1", "U1", "1,8-2"]]))
    with zipfile.ZipFile(usual) as old, zipfile.ZipFile(stream, "w") as new:
        for name in old.namelist():
            content = old.read(name).decode()
            new.writestr(renamed(name, stored), renamed(content, linked) if name.endswith(".rels") else content)
    assert samples(stream.getvalue()) == ONE


def test_headings_of_many_key_words_are_not_split_at_their_spaces():
    assert samples("Hố khoan hoặc hố đào;Số hiệu mẫu;Độ sâu từ (m);Độ sâu đến (m)\n" + "HK1;U1;1,8;2\n" * 6) == ONE
