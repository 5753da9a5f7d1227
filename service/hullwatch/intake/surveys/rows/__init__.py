"""The rows under a header, each read as the steel that it describes.

gauged_steel    The record that a row becomes, and its readings.
figures         A row's thicknesses, and the check of the firm's own arithmetic.
remarks         What a row's words say beside its figures.
reader          What tables and forms have in common.
tm_forms        How a row of a TM form names its steel.
gauging_tables  How a row of a gaugings table names its member.
"""
