"""Files of every format read as sheets of cells.

files           Opens a file and chooses its reader by its content. Start here.
delimited_text  CSV and the like, in any encoding.
workbooks/      Excel, OpenDocument and HTML workbooks.
pdf/            The ruled tables of a text PDF.
"""
