"""The last step, from gauged steel to the readings that are stored.

recording  Turns each day's steel into readings of members. Start here.
dating     The day of each row.
averaging  Which of a day's readings of one part may be averaged.
"""
