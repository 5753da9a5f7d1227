"""Workbooks as sheets, keeping what a plain reader loses.

That is errors, percentages, merges, comments, and whatever is hidden, struck through or raised.

reader      Tells the formats apart and decrypts. Start here.
containers  The XML or HTML text, or the zip archive, that a workbook is stored in.
cells       What each cell shows, and the grid that collects the cells.
xlsx        Office Open XML workbooks.
xlsb        Excel binary workbooks.
xls         Excel 97-2003 workbooks.
ods         OpenDocument spreadsheets.
xml_2003    Excel 2003 XML.
web_page    HTML tables and web archives.
"""
