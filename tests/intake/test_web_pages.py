"""HTML saved under the name of a workbook."""

from email.message import EmailMessage

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullwatch.intake.formats.workbooks.reader import is_workbook, read_workbook
from hullwatch.intake.sheet import UnreadableError


def page(html):
    raw = html.encode() if isinstance(html, str) else html
    assert is_workbook(raw)
    (sheet,) = read_workbook(raw)
    return sheet


def test_a_page_is_read_as_a_survey(read):
    html = "<table><tr><th>member<th>gauged_mm<tr><td>D1-P<td>19.0</table>"
    assert read.gauged(html, suffix="xls") == [("D1-P", 19.0)]


def test_tables_and_the_lines_around_them_keep_their_order():
    sheet = page(
        "<!DOCTYPE html><title>Export</title><script>x = '<table><td>1'</script>"
        "<h1>No.1 <b>WBT</b></h1>Port<br>side"
        "<table><caption>Floors</caption><tr><td>F1<br>aft</td><td>&nbsp;</td><td>1&lt;2</table>"
        "<p>No.2 WBT<p><TABLE><TD>F2<TD/><TD>9"
    )
    assert sheet.rows == [
        ["No.1 WBT"],
        ["Port"],
        ["side"],
        ["Floors"],
        ["F1 aft", "", "1<2"],
        ["No.2 WBT"],
        ["F2", "", "9"],
    ]


def test_spans_move_the_cells_after_them_and_end_with_their_table():
    sheet = page(
        "<table><tr><td rowspan=9>Item<td colspan=2>Gauged<td>Note<tr><td>P<td>S</table>"
        "<table><tr><td colspan=2 style='mso-ignore:colspan'>Long text<td>1</table>"
    )
    assert sheet.rows == [["Item", "Gauged", "", "Note"], ["", "P", "S"], ["Long text", "", "1"]]
    assert (sheet.merged_down, sheet.merged_across) == ({(1, 0): "Item"}, {(0, 1): 2})


def test_tables_inside_a_cell():
    sheet = page(
        "<table><tr><td>Deck<table><tr><td>D1<td>19<tr><td>D2<td>18</table>"
        "<tr><td>D3<td><table><tr><td>17</table><td>mm</table>"
    )
    assert sheet.rows == [["Deck"], ["D1", "19"], ["D2", "18"], ["D3", "17", "mm"]]


@pytest.mark.parametrize(
    "row",
    [
        "<tr><td><s>9.5</s>",
        "<tr><td> <del>9.<b>5</b></del> ",
        "<tr><td><strike>9.5",
        "<tr><td style='TEXT-DECORATION: underline line-through'>9.5",
        "<tr class=xl65><td>9.5",
        "<tr><td class='wide XL65'>9.5",
        "<tr><td class=old>9.5",
        "<tr><td style='display:none'>9.5",
    ],
)
def test_a_struck_cell_or_one_hidden_alone(row):
    css = "<!--td {text-decoration:none} /* a */ .xl65, .b\n{text-decoration:line-through;}"
    css += "table td.old {text-line-through:single} .old td {text-decoration:line-through}-->"
    sheet = page(f"<style>{css}</style><table>{row}<tr><td>12.4</table>")
    assert (sheet.rows, sheet.struck) == ([["9.5"], ["12.4"]], {(0, 0)})


@pytest.mark.parametrize(
    ("cell", "shown", "struck"),
    [
        ("10.2<sup>1</sup>", "10.2¹", None),
        ("<span style='vertical-align:super'>12</span>10.2", "¹²10.2", None),
        ("10.2<sup>*</sup>", "10.2*", None),
        ("<sup>10.2</sup>", "10.2", None),
        ("<s>8.1</s>12.4", "12.4", "8.1"),
        ("12<s> 13 </s>14", "12 14", "13"),
        ("<span hidden>0081</span>8.1", "8.1", "0081"),
    ],
)
def test_marks_on_part_of_a_cell(cell, shown, struck):
    sheet = page(f"<table><tr><td>{cell}</table>")
    assert (sheet.rows, sheet.struck_text.get((0, 0)), sheet.struck) == ([[shown]], struck, set())


def test_hidden_rows_columns_and_tables():
    sheet = page(
        "<style>.no {display:none !important} @media print { .a {x:y} .web {display:none} }</style>"
        "<table class=web><col><col width=0><col span=2>"
        "<tr><td>1<td>2<td class=no>3<td>4<tr class=no><td>1<tr height=0><td>1</table>"
        "<div style='visibility:hidden'><table><tr><td>1</table></div><table><tr><td>1</table>"
    )
    assert (sheet.hidden_rows, sheet.hidden_columns, sheet.struck) == ({1, 2, 3}, {1, 2}, set())
    assert sheet.rows[0] == ["1", "2", "3", "4"]


def test_comments_are_not_part_of_their_cell():
    sheet = page(
        "<table><tr><td><comment>Pitted<br>nearby</comment>19<td>18<![if !supportAnnotations]>"
        "<a class=msocomanchor href='#_msocom_1'>[1]</a><![endif]></table>"
        "<div id=_com_1 class=msocomtxt><a class=msocomoff>[1]</a><div>Holed</div></div>"
    )
    assert sheet.rows == [["19", "18"]]
    assert sheet.comments == {(0, 0): "Pitted nearby", (0, 1): "Holed"}


@pytest.mark.parametrize(
    ("head", "encoding", "text"),
    [
        ("<meta content='text/html; charset=Shift_JIS'>", "cp932", "板厚①"),
        ("<meta charset=windows-1251>", "cp1251", "Толщина"),
        ("", "utf-16", "板厚"),
        ("", "utf-8-sig", "板厚"),
        ("", "cp1252", "Épaisseur"),
    ],
)
def test_encodings(head, encoding, text):
    assert page(f"<html>{head}<table><tr><td>{text}".encode(encoding)).rows == [[text]]


def test_an_undeclared_encoding_is_not_guessed():
    raw = "<table><tr><td>Толщина".encode("cp1251")
    with pytest.raises(UnreadableError, match="is not UTF-8 text"):
        read_workbook(raw)
    assert read_workbook(raw, "cp1251")[0].rows == [["Толщина"]]


@pytest.mark.parametrize(
    ("html", "message"),
    [
        ("<html><script>'<table>'</script><frameset><frame src=a_files/s.htm>", "in a folder"),
        ("<html><p>Please log in", "without a table"),
    ],
)
def test_a_page_without_its_data_is_named(html, message):
    with pytest.raises(UnreadableError, match=message):
        page(html)


@pytest.mark.parametrize(
    "text",
    [
        "<member>,gauged_mm\nD1,19",
        "<5 mm,x\n",
        "<b>Report</b>\nD1,19",
        "<table>,<td>\n",
        "Date: 1\n",
    ],
)
def test_text_that_only_looks_like_markup_stays_text(text):
    assert not is_workbook(text.encode())


def test_a_single_file_web_page_has_its_sheets():
    entry = (
        '<x:ExcelWorksheet><x:Name>{0}</x:Name><x:WorksheetSource HRef="a_files/{0}.htm"/>{1}'
        "</x:ExcelWorksheet>"
    )
    frame = entry.format("UT", "") + entry.format("Old", "<x:Visible>SheetHidden</x:Visible>")
    message = EmailMessage()
    for name, text in {
        "a.htm": f"<html><xml>{frame}</xml><frameset>",
        "a_files/style.css": ".x {text-decoration:line-through}",
        "a_files/tabstrip.htm": "<table><tr><td>UT<td>Old",
        "a_files/UT.htm": "<table><tr><td>Épaisseur<td class=x>9.5",
        "a_files/Old.htm": "<table><tr><td>14",
    }.items():
        kind = "css" if name.endswith("css") else "html"
        headers = [f"Content-Location: file:///C:/{name}"]
        message.add_related(text, kind, cte="quoted-printable", headers=headers)
    message["MIME-Version"] = "1.0"
    assert is_workbook(raw := message.as_bytes())
    assert [(s.name, s.rows, s.struck, s.is_hidden) for s in read_workbook(raw)] == [
        ("UT", [["Épaisseur", "9.5"]], {(0, 1)}, False),
        ("Old", [["14"]], set(), True),
    ]


TAGS = ["table", "tr", "td", "th", "tbody", "caption", "p", "b", "div", "col", "td rowspan=2"]


@given(st.lists(st.sampled_from([f"<{end}{t}>" for t in TAGS for end in ("", "/")] + ["x"] * 6)))
def test_no_text_is_lost_however_the_tags_are_nested(pieces):
    sheet = page("<table><tr><td>" + "".join(pieces))
    assert sum(cell.count("x") for row in sheet.rows for cell in row) == pieces.count("x")
