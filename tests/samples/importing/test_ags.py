from decimal import Decimal

import pytest

from labsite.folders import ROOT
from samples.importing.reading import read_listing

from .making import complaint, notes, places, samples

REAL = ROOT.parent / "shared" / "files" / "ags"
START = """"GROUP","PROJ"
"HEADING","PROJ_ID","PROJ_NAME"
"DATA","P1","Made-up dam"

"GROUP","LOCA"
"HEADING","LOCA_ID","LOCA_TYPE","LOCA_GL"
"DATA","BH1","CP","12.50"
"DATA","TP1","TP",""

"GROUP","SAMP"
"HEADING","LOCA_ID","SAMP_TOP","SAMP_REF","SAMP_TYPE","SAMP_ID","SAMP_BASE","SAMP_DTIM","SAMP_DESC"
"UNIT","","m","","","","m","yyyy-mm-ddThh:mm",""
"""
GOOD = START + '"DATA","BH1","1.80","007","U","","2.00","2026-03-14T08:00","Clay, ""firm"""\n'


@pytest.mark.skipif(not REAL.exists(), reason="reads ../shared")
@pytest.mark.parametrize(
    ("name", "count"), [("small-with-bom", 20), ("embankment", 105), ("cp1252-with-compaction", 535)]
)
def test_real_files_give_all_their_samples(name, count):
    assert len(samples((REAL / f"{name}.ags").read_bytes())) == count


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
def test_samples_and_boreholes_are_read(encoding):
    content = GOOD.replace("\n", "\r\n").encode(encoding)
    assert samples(content, "sample", "depth_from", "depth_to", "type", "sampled_on", "description") == [
        ("007", 1.8, 2.0, "undisturbed", "2026-03-14", 'Clay, "firm"')
    ]
    assert [(hole.name, hole.is_pit, hole.ground_level) for hole in read_listing(content).boreholes] == [
        ("BH1", False, Decimal("12.5")),
        ("TP1", True, None),
    ]


@pytest.mark.parametrize(
    ("line", "description"),
    [
        ('"DATA","BH1","1","1","B","","","","From 6" casing, wet"', 'From 6" casing, wet'),
        ('"DATA","BH1","1","1","B","","","","Two\nlines"', "Two lines"),
        ("DATA,BH1,1,1,B,,,,Saved by Excel,,,\n,,,,", "Saved by Excel"),
        ('"DATA","BH1","1","1","B"', ""),
    ],
)
def test_lines_that_break_the_rules_are_still_read(line, description):
    assert samples(START + line, "description") == [description]


def test_what_cannot_be_right_is_left_empty_with_a_note():
    content = START + '"DATA","BH1","5.00","","","S9","0.00","soon",""\n"DATA","BH1","","2","W","","","",""'
    assert samples(content, "sample", "depth_to", "sampled_on") == [("S9", None, None)]
    assert all(heading in notes(content) for heading in ("SAMP_REF", "SAMP_BASE", "SAMP_DTIM", "SAMP_TOP"))


def test_samples_that_differ_only_in_type_stay_apart():
    assert samples(GOOD + '"DATA","BH1","1.80","007","B","","","",""', "sample") == ["007", "007 (B)"]


def test_a_bad_depth_or_a_shifted_or_cut_line_is_an_error():
    lines = '"DATA","BH1","x","1","B","","","",""\n"DATA","BH1","1","1","","B","","","","Clay"\n"DATA","BH1","1.'
    assert places(START + lines) == [(13, "SAMP_TOP"), (14, "SAMP"), (15, "SAMP")]


def test_ags3_is_refused_by_name():
    assert "AGS3" in complaint('"**PROJ"\r\n"*PROJ_ID","*PROJ_NAME"\r\n"P1","Made-up dam"\r\n')
