"""Where the headers of a sheet are, and what each column holds.

columns        The role of one column, by its captions.
header         The columns of one header, sorted into blocks.
search         The rows of a sheet that make up each header.
extra_columns  The columns beside the figures: remarks, counters and unknown ones.
faults         Why a header is ambiguous or none was found.
"""
