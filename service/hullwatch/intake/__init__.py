"""People's files in; checked records out.

A file becomes sheets of cells, the cells become values, and the values become a ship or a survey.

options        What the user can say about a file that the file does not say itself.
messages       The faults and warnings from reading one file.
sheet          A grid of cells, whatever kind of file it came from.
formats/       Text files, workbooks and PDFs read as sheets.
values/        The value in one cell: a number, a date, a name or a tank.
simple_tables  Tables with one header row and known column names.
toml_file      TOML files read into dataclasses.
ships/         A ship file with its members table and equipment.
surveys/       A survey report read as the readings of members.
repair         A repair as the user names it, checked against the ship.
"""
