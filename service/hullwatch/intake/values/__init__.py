"""The value in one cell, however it was typed.

numbers      Numbers with either decimal mark, a unit, or fractions of an inch.
dates        Dates in their usual spellings.
identifiers  Names and IMO numbers.
translation  Header words and the words for hull structure, put into English.
tanks        A report's words for a tank, matched with the ship's compartment.
"""
