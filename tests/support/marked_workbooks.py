"""One simulated workbook with every kind of mark, written in each format.

Sheet "UT" has a title merged over A1:B1, a hidden column C, a name merged over A3:A4, a comment on
B3, a hidden row 4, a row 10 of no height, and a value far away. Sheet "Old" is hidden.
"""

import io
import zipfile
from datetime import date
from hashlib import md5
from struct import pack, unpack_from

STRUCK, RAISED, LOWERED = "struck", "raised", "lowered"
FAR = (60_000, 250)
DAY = date(2024, 5, 6)
DAY_NUMBER = 45_418
# A list is rich text, and a tuple is a value with a mark.
CELLS = {
    (0, 0): "Deck",
    (1, 0): "member",
    (1, 1): "gauged_mm",
    (1, 2): "last time",
    (2, 0): "D1",
    (2, 1): 13.1,
    (2, 2): 14.0,
    (3, 1): 12.9,
    (4, 0): "D2",
    (4, 1): (9.5, STRUCK),
    (5, 0): "D3",
    (5, 1): [("8.1", STRUCK), (" 12.4", None)],
    (6, 0): [("1", None), ("st", RAISED)],
    (6, 1): [("10.2", None), ("1", RAISED)],
    (6, 3): [("2", LOWERED), ("11.5", None)],
    (7, 0): ("D5", STRUCK),
    (7, 1): [("7.", STRUCK), ("7", STRUCK)],
    (8, 0): (0.22, "percent"),
    (8, 1): (DAY_NUMBER, "date"),
    (8, 3): "#DIV/0!",
    (9, 1): 0.0,
    FAR: 7.0,
    (65_535, 255): " ",
    (40, 30): ("", STRUCK),
}
MARKS = [None, STRUCK, RAISED, LOWERED, "percent", "date"]


def _cells():
    for (row, column), cell in sorted(CELLS.items()):
        yield row, column, *(cell if isinstance(cell, tuple) else (cell, None))


def zipped(parts):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def unzipped(raw):
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def xlsx():
    """With shared strings."""
    import xlsxwriter

    book = xlsxwriter.Workbook(buffer := io.BytesIO())
    settings = [{}, {"font_strikeout": True}, {"font_script": 1}, {"font_script": 2}]
    settings += [{"num_format": 9}, {"num_format": "dd/mm/yyyy"}]
    styles = dict(zip(MARKS, map(book.add_format, settings), strict=True))
    sheet = book.add_worksheet("UT")
    sheet.merge_range("A1:B1", "")
    sheet.merge_range("A3:A4", "")
    for row, column, value, mark in _cells():
        if isinstance(value, list):
            runs = (each for text, mark in value for each in (styles[mark], text))
            sheet.write_rich_string(row, column, *runs)
        elif value == "#DIV/0!":
            sheet.write_formula(row, column, "=1/0", None, value)
        else:
            sheet.write(row, column, value, styles[mark])
    sheet.set_column(2, 2, options={"hidden": True})
    sheet.set_row(3, options={"hidden": True, "level": 1})
    sheet.set_row(9, 0.1)
    sheet.write_comment("B3", "Pitted\nnearby")
    book.add_worksheet("Old").very_hidden()
    book.close()
    return buffer.getvalue()


def inline_xlsx():
    import openpyxl
    from openpyxl.cell.rich_text import CellRichText, TextBlock
    from openpyxl.cell.text import InlineFont
    from openpyxl.comments import Comment
    from openpyxl.styles import Font

    fonts = {None: {}, STRUCK: {"strike": True}, RAISED: {"vertAlign": "superscript"}}
    fonts[LOWERED] = {"vertAlign": "subscript"}
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "UT"
    for row, column, value, mark in _cells():
        if isinstance(value, list):
            value = CellRichText([TextBlock(InlineFont(**fonts[m]), text) for text, m in value])
        cell = sheet.cell(row + 1, column + 1, value)
        cell.font = Font(strike=mark == STRUCK)
        cell.number_format = {"percent": "0.0%", "date": "d-mmm-yy"}.get(mark, '0.0" mm"')
    sheet.merge_cells("A1:B1")
    sheet.merge_cells("A3:A4")
    sheet.column_dimensions["C"].hidden = sheet.row_dimensions[4].hidden = True
    sheet.row_dimensions[10].height = 0.1
    sheet["B3"].comment = Comment("Pitted\nnearby", "Operator")
    book.create_sheet("Old").sheet_state = "hidden"
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _xls_record(kind, content):
    return pack("<HH", kind, len(content)) + content


def _xls_book():
    import xlwt

    fonts = ["", "struck_out on", "escapement superscript", "escapement subscript"]
    styles = [xlwt.easyxf(font and f"font: {font}") for font in fonts]
    styles += [xlwt.easyxf(num_format_str=code) for code in ("0%", "dd/mm/yyyy")]
    styles = dict(zip(MARKS, styles, strict=True))
    book = xlwt.Workbook()
    sheet = book.add_sheet("UT")
    for row, column, value, mark in _cells():
        if isinstance(value, list):
            sheet.write_rich_text(row, column, [(text, styles[m].font) for text, m in value])
        elif value == "#DIV/0!":
            sheet.row(row).set_cell_error(column, value)
        else:
            sheet.write(row, column, value, styles[mark])
    sheet.merged_ranges.extend([(0, 0, 0, 1), (2, 3, 0, 0)])
    sheet.col(2).hidden = sheet.row(3).hidden = sheet.row(9).height_mismatch = True
    sheet.row(9).height = 0
    book.add_sheet("Old").visibility = 2
    # Xlwt writes no comments. One is an object, its text, and a note that places it.
    text = b"Pitted\nnearby"
    comment = (
        _xls_record(0x5D, pack("<5H12x4x", 0x15, 0x12, 0x19, 1, 0))
        + _xls_record(0x1B6, pack("<HH6xHH4x", 0x212, 0, len(text), 16))
        + _xls_record(0x3C, b"\0" + text)
        + _xls_record(0x3C, pack("<HH4xHH4x", 0, 0, len(text), 0))
        + _xls_record(0x1C, pack("<5H", 2, 1, 0, 1, 1) + b"\0A\0")
    )
    records = sheet.get_biff_data
    sheet.get_biff_data = lambda: (raw := records())[:-4] + comment + raw[-4:]
    return book


def xls():
    _xls_book().save(buffer := io.BytesIO())
    return buffer.getvalue()


def encrypted_xls(password):
    """With the RC4 encryption of [MS-OFFCRYPTO] 2.3.6, as Excel 97 has it."""
    from cryptography.hazmat.decrepit.ciphers.algorithms import ARC4
    from cryptography.hazmat.primitives.ciphers import Cipher
    from xlwt.CompoundDoc import XlsDoc

    salt, verifier = bytes(range(16)), bytes(range(16, 32))
    key = md5((md5(password.encode("utf-16-le")).digest()[:5] + salt) * 16).digest()[:5]

    def encrypt(block, content):
        cipher = Cipher(ARC4(md5(key + pack("<I", block)).digest()), None)
        return cipher.encryptor().update(content)

    proof = encrypt(0, verifier + md5(verifier).digest())
    header = _xls_record(0x2F, pack("<3H", 1, 1, 1) + salt + proof)
    plain = _xls_book().get_biff_data()
    plain = plain[:20] + header + plain[20:]
    # Xlwt pads the stream, and msoffcrypto reads padding only as whole records.
    plain += _xls_record(0, bytes(-len(plain) % 4))
    stream = bytearray().join(
        encrypt(at // 1024, plain[at : at + 1024]) for at in range(0, len(plain), 1024)
    )
    at = 0
    while at < len(plain):
        kind, size = unpack_from("<HH", plain, at)
        clear = 4 + (size if kind in (0x809, 0x2F, 0xE1) else 0)
        stream[at : at + clear] = plain[at : at + clear]
        if kind == 0x85:  # where a sheet starts
            stream[at + 4 : at + 8] = pack("<I", unpack_from("<I", plain, at + 4)[0] + len(header))
        at += 4 + size
    XlsDoc().save(buffer := io.BytesIO(), bytes(stream))
    return buffer.getvalue()


def encrypted_xlsx(password):
    from msoffcrypto.format.ooxml import OOXMLFile

    OOXMLFile(io.BytesIO(xlsx())).encrypt(password, buffer := io.BytesIO())
    return buffer.getvalue()


def _record(kind, content=b""):
    def seven_bits_a_byte(number):
        return bytes([number] if number < 128 else [number % 128 + 128, number // 128])

    return seven_bits_a_byte(kind) + seven_bits_a_byte(len(content)) + content


def _group(kind, records, content=None):
    """Between a record that begins the group, by default with a count, and one that ends it."""
    start = _record(kind, pack("<I", len(records)) if content is None else content)
    return start + b"".join(records) + _record(kind + 1)


def _wide(text):
    return pack("<I", len(text)) + text.encode("utf-16-le")


def _rich(runs):
    starts, text = b"", ""
    for words, mark in runs:
        starts, text = starts + pack("<HH", len(text), MARKS.index(mark)), text + words
    return b"\1" + _wide(text) + pack("<I", len(runs)) + starts


def _links(*links):
    types = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    entries = "".join(
        f'<Relationship Id="rId{number}" Type="{types}/{kind}" Target="{target}"/>'
        for number, (kind, target) in enumerate(links, 1)
    )
    namespace = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{namespace}">{entries}</Relationships>'


def _xlsb_rows(strings):
    last_row = None
    for row, column, value, mark in _cells():
        if row != last_row:
            height, flags = {3: (300, 0x1000), 9: (0, 0x2000)}.get(row, (300, 0))
            yield _record(0, pack("<IIHHBI", last_row := row, 0, height, flags, 0, 0))
        cell = pack("<II", column, MARKS.index(mark))
        if value == "":
            yield _record(1, cell)
        elif value == "#DIV/0!":
            yield _record(3, cell + b"\7")
        elif isinstance(value, str | list):
            yield _record(7, cell + pack("<I", len(strings)))
            strings.append(_rich(value) if isinstance(value, list) else b"\0" + _wide(value))
        elif value in (12.9, DAY_NUMBER):  # a whole number of hundredths
            yield _record(2, cell + pack("<I", round(value * 100) << 2 | 3))
        elif value == 14:  # the upper half of a double
            yield _record(2, cell + pack("<d", value)[4:])
        else:
            yield _record(5, cell + pack("<d", value))


def xlsb():
    """No library writes this format, so the records follow [MS-XLSB]."""
    strings = []
    sheet = [
        _record(148, pack("<4I", 0, 65_535, 0, 255)),
        _group(390, [_record(60, pack("<4IH", 2, 2, 2304, 0, 1))], b""),
        _group(145, list(_xlsb_rows(strings)), b""),
        _group(177, [_record(176, pack("<4I", *m)) for m in ((0, 0, 0, 1), (2, 3, 0, 0))]),
    ]
    fonts = [
        _record(43, pack("<4H13x", 220, flags, 400, script) + _wide("Arial"))
        for flags, script in ((0, 0), (8, 0), (0, 1), (0, 2))
    ]
    styles = [
        _record(47, pack("<3H8xH", 0, number, font, 3))
        for number, font in ((0, 0), (0, 1), (0, 2), (0, 3), (9, 0), (164, 0))
    ]
    style_sheet = [
        _group(615, [_record(44, pack("<H", 164) + _wide("dd/mm/yyyy"))]),
        _group(611, fonts),
        _group(626, [_record(47, pack("<H14x", 0xFFFF))]),
        _group(617, styles),
    ]
    sheets = [
        _record(156, pack("<II", state, number) + _wide(f"rId{number}") + _wide(name))
        for number, name, state in ((1, "UT", 0), (2, "Old", 2))
    ]
    text = _record(637, _rich([("Pitted\nnearby", None)]))
    comment = _group(635, [text], pack("<5I16x", 0, 2, 2, 1, 1))
    authors = _group(630, [_record(632, _wide("Operator"))], b"")
    return zipped(
        {
            "[Content_Types].xml": '<Types xmlns="http://schemas.openxmlformats.org/package/2006/'
            'content-types"><Default Extension="bin" ContentType="application/vnd.ms-excel.sheet.'
            'binary.macroEnabled.main"/></Types>',
            "_rels/.rels": _links(("officeDocument", "xl/workbook.bin")),
            "xl/workbook.bin": _group(131, [_group(143, sheets, b"")], b""),
            "xl/_rels/workbook.bin.rels": _links(
                ("worksheet", "worksheets/sheet1.bin"),
                ("worksheet", "worksheets/sheet2.bin"),
                ("styles", "styles.bin"),
                ("sharedStrings", "sharedStrings.bin"),
            ),
            "xl/worksheets/sheet1.bin": _group(129, sheet, b""),
            "xl/worksheets/sheet2.bin": _group(129, [sheet[0], _group(145, [], b"")], b""),
            "xl/worksheets/_rels/sheet1.bin.rels": _links(("comments", "../comments1.bin")),
            "xl/comments1.bin": _group(628, [authors, _group(633, [comment], b"")], b""),
            "xl/styles.bin": _group(278, style_sheet, b""),
            "xl/sharedStrings.bin": _group(
                159, [_record(19, each) for each in strings], pack("<II", *[len(strings)] * 2)
            ),
        }
    )


def _ods_cell(value, mark):
    from odf.table import TableCell
    from odf.text import P, Span

    kind = {"valuetype": "string"}
    if mark == "date":
        kind = {"valuetype": "date", "datevalue": DAY.isoformat()}
    elif isinstance(value, float):
        kind = {"valuetype": "percentage" if mark == "percent" else "float", "value": value}
    cell = TableCell(**kind, **({"stylename": "cell"} if mark == STRUCK else {}))
    cell.addElement(paragraph := P())
    for text, run_mark in value if isinstance(value, list) else [(str(value), None)]:
        paragraph.addElement(Span(text=text, **({"stylename": run_mark} if run_mark else {})))
    return cell


def _ods_book():
    from odf import style as s
    from odf.office import Annotation
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableCell, TableColumn, TableRow
    from odf.text import P

    book = OpenDocumentSpreadsheet()
    for name, family, properties in (
        ("Cancelled", "table-cell", s.TextProperties(textlinethroughstyle="solid")),
        (STRUCK, "text", s.TextProperties(textlinethroughstyle="solid")),
        (RAISED, "text", s.TextProperties(textposition="33% 58%")),
        (LOWERED, "text", s.TextProperties(textposition="sub 58%")),
        ("flat", "table-row", s.TableRowProperties(rowheight="0cm")),
        ("hidden", "table", s.TableProperties(display="false")),
    ):
        (style := s.Style(name=name, family=family)).addElement(properties)
        (book.styles if name == "Cancelled" else book.automaticstyles).addElement(style)
    book.automaticstyles.addElement(
        s.Style(name="cell", family="table-cell", parentstylename="Cancelled")
    )
    table = Table(name="UT")
    table.addElement(TableColumn(numbercolumnsrepeated=2))
    table.addElement(TableColumn(visibility="collapse"))
    last_row = last_column = -1
    for row, column, value, mark in _cells():
        if row > last_row + 1:
            table.addElement(gap := TableRow(numberrowsrepeated=row - last_row - 1))
            gap.addElement(TableCell())
        if row > last_row:
            look = {3: {"visibility": "filter"}, 9: {"stylename": "flat"}}.get(row, {})
            table.addElement(line := TableRow(**look))
            last_column = -1
        if column > last_column + 1:
            line.addElement(TableCell(numbercolumnsrepeated=column - last_column - 1))
        line.addElement(cell := _ods_cell(value, mark))
        if span := {(0, 0): "numbercolumnsspanned", (2, 0): "numberrowsspanned"}.get((row, column)):
            cell.setAttribute(span, 2)
        if (row, column) == (2, 1):
            cell.insertBefore(note := Annotation(), cell.firstChild)
            note.addElement(P(text="Pitted"))
            note.addElement(P(text="nearby"))
        last_row, last_column = row, column
    book.spreadsheet.addElement(table)
    book.spreadsheet.addElement(Table(name="Old", stylename="hidden"))
    return book


def ods():
    _ods_book().save(buffer := io.BytesIO())
    return buffer.getvalue()


def flat_ods():
    return _ods_book().xml()


def xml_2003():
    def cell(text, attributes="", kind="String", more=""):
        return f'<Cell {attributes}><Data ss:Type="{kind}">{text}</Data>{more}</Cell>'

    def number(value, attributes="", more=""):
        return cell(value, attributes, "Number", more)

    def rich(html):
        namespace = "http://www.w3.org/TR/REC-html40"
        return f'<Cell><ss:Data ss:Type="String" xmlns="{namespace}">{html}</ss:Data></Cell>'

    struck, second, fourth = 'ss:StyleID="s2"', 'ss:Index="2"', "<Cell/>"
    comment = "<Comment><Data>Pitted&#10;nearby</Data></Comment>"
    return f"""<?xml version="1.0"?>
<?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles>
 <Style ss:ID="Default"><Font/></Style>
 <Style ss:ID="s1"><Font ss:StrikeThrough="1"/></Style>
 <Style ss:ID="s2" ss:Parent="s1"/>
 <Style ss:ID="s3"><NumberFormat ss:Format="Percent"/></Style>
 <Style ss:ID="s4"><NumberFormat ss:Format="Fixed"/></Style>
</Styles>
<Worksheet ss:Name="UT"><Table>
 <Column ss:Index="3" ss:Hidden="1"/>
 <Row>{cell("Deck", 'ss:MergeAcross="1"')}</Row>
 <Row>{cell("member")}{cell("gauged_mm")}{cell("last time")}</Row>
 <Row>{cell("D1", 'ss:MergeDown="1"')}{number(13.1, 'ss:StyleID="s4"', comment)}{number(14)}</Row>
 <Row ss:Hidden="1">{number(12.9, second)}</Row>
 <Row {struck}>{cell("D2", 'ss:StyleID="Default"')}{number(9.5)}</Row>
 <Row>{cell("D3")}{rich("<S>8.1</S><Font> 12.4</Font>")}</Row>
 <Row>{rich("1<Sup>st</Sup>")}{rich("10.2<Sup>1</Sup>")}{fourth}{rich("<Sub>2</Sub>11.5")}</Row>
 <Row>{cell("D5", struck)}{rich("<S>7.<B>7</B></S>")}</Row>
 <Row>{number(0.22, 'ss:StyleID="s3"')}{cell("2024-05-06T00:00:00.000", kind="DateTime")}
  {fourth}{cell("#DIV/0!", kind="Error")}</Row>
 <Row ss:Height="0">{number(0, second)}</Row>
 <Row ss:Index="41"><Cell ss:Index="31" {struck}/></Row>
 <Row ss:Index="60001">{number(7, 'ss:Index="251"')}</Row>
 <Row ss:Index="65536">{cell(" ", 'ss:Index="256"')}</Row>
</Table></Worksheet>
<Worksheet ss:Name="Old"><WorksheetOptions xmlns="urn:schemas-microsoft-com:office:excel">
 <Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
</Workbook>""".encode()
