"""Which member each piece of steel is, although each firm describes it in other words.

register       Gives the steel of a TM form its member id. Start here.
descriptions   What a label and a location say about steel.
keys           The item, side, tank, frame and description in one spelling.
matching       Pairs the keys of a report with the keys on record.
table_members  The member of each row of a gaugings table.
"""
