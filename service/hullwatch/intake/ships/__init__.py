"""A ship file read as a ship with her members and equipment.

ship_file         The TOML file and her particulars. Start here.
member_table      The rows of the members table.
profiles          Stiffener profiles as drawings write them.
members           Rows of stiffeners and a mirrored half, expanded into every member.
section_checks    Checks that the members make a whole hull section.
equipment         The [equipment] table, checked against the ship.
overhaul_records  The table of machinery parts and their running hours.
"""
