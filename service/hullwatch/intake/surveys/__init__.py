"""A survey report read as the readings of members.

A report has gaugings tables, whose rows name members, or the IACS thickness measurement forms TM1
to TM7, whose rows describe steel. It may also have tables of coating conditions.

survey_file    Runs the steps below and sums up the result. Start here.
draft          The survey as it is built up, which every step shares.
ledger         The account of every row and number: stored, recognised or named in a warning.
text/          What the words of a cell mean.
layout/        Where the headers are, and what each column holds.
context        The tank, frame, side and date that titles and subheadings give to the rows below.
rows/          What each row says of its steel.
sheets         The pass down each sheet, which hands every row to its reader.
identity/      Which member each piece of steel is.
readings/      The date of each reading, which readings may be averaged, and their recording.
coating_table  The table of coating conditions.
"""
