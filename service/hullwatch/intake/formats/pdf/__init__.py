"""From what is drawn on the pages of a PDF to rows of cells.

document       Opens the file, and refuses pages that cannot be trusted. Start here.
drawing        The characters, straight lines and images of one page.
text           Characters joined into runs and lines.
rulings        Straight lines joined into grids.
table          A grid and its text as rows of cells.
page           The tables and text of one page in reading order.
sheet_builder  Pages joined into one sheet.
"""
