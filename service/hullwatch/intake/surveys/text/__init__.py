"""What the words of one cell or one line of a report mean.

vocabulary   The standard word for an abbreviation or misspelling; sides and frames.
notation     What is written in place of one thickness: marks, pairs, or "holed".
occasions    When figures were taken: now, at a previous survey, or after renewal.
labels       The part and the kind of member that a row's label names.
title_block  A form's title, labelled fields and footer.
"""
