"""Draw grids of cells as ruled tables in a PDF, with a library that the reader does not use."""

from collections import defaultdict
from itertools import accumulate, pairwise

from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

FONT = "Helvetica"
SIZE = 8
ROW_HEIGHT = 14
MARGIN = 40
PADDING = 3
RULINGS = ("lines", "rectangles", "boxes", "double", "columns", "open")


def save_pdf(
    path, pages_of_rows, merges=(), widths=None, turn=0, draw=None, password=None, **style
):
    """Each page is one table, and is as large as its table needs. The font has Latin-1 only.

    A merge is (page, top, bottom, left, right), from 0. `turn` is 0, 90, 180 or 270 degrees.
    `draw(canvas, page)` adds to a page, and `style` goes to `draw_table`. The top left corner of
    each table is at (0, 0), and y runs up.
    """
    widths = widths or widths_for([row for rows in pages_of_rows for row in rows])
    canvas = Canvas(str(path), encrypt=password, invariant=True)
    for page, rows in enumerate(pages_of_rows):
        width = max(sum(widths) + 2 * MARGIN, 600)
        height = max(len(rows) * ROW_HEIGHT + 4 * MARGIN, 400)
        paper = (height, width) if turn % 180 else (width, height)
        canvas.setPageSize(paper)
        canvas.translate(paper[0] / 2, paper[1] / 2)
        canvas.rotate(turn)
        canvas.translate(MARGIN - width / 2, height / 2 - 2 * MARGIN)
        canvas.setFont(FONT, SIZE)
        own = [corners for on_page, *corners in merges if on_page == page]
        draw_table(canvas, rows, widths, merges=own, **style)
        if draw:
            draw(canvas, page)
        canvas.showPage()
    canvas.save()
    return path


def widths_for(rows):
    widths = defaultdict(lambda: 20)
    for row in rows:
        for column, cell in enumerate(row):
            needed = max(stringWidth(line, FONT, SIZE) for line in str(cell).split("\n"))
            widths[column] = max(widths[column], needed + 2 * PADDING)
    return list(widths.values())


def draw_table(
    canvas, rows, widths, left=0, top=0, merges=(), rulings="lines", align="left", bold=False
):
    """`rulings` is one of RULINGS, or None. `bold` prints all text twice, as old drivers do.

    With "columns" only the first row and the last are underlined, and "open" has no outer border.
    """
    xs = list(accumulate(widths, initial=left))
    lines = [max((str(cell).count("\n") for cell in row), default=0) for row in rows]
    ys = list(accumulate((-ROW_HEIGHT - 10 * more for more in lines), initial=top))
    spans = {(r, c): (r, c) for r in range(len(rows)) for c in range(len(widths))}
    for r0, r1, c0, c1 in merges:
        for covered in ((r, c) for r in range(r0, r1 + 1) for c in range(c0, c1 + 1)):
            del spans[covered]
        spans[r0, c0] = r1, c1
    canvas.setLineWidth(0.5)
    for (r0, c0), (r1, c1) in sorted(spans.items()):
        x0, x1, y0, y1 = xs[c0], xs[c1 + 1], ys[r0], ys[r1 + 1]
        sides = {
            "columns": (r0 == 0, True, r1 in (0, len(rows) - 1), True),
            "open": (r0 > 0, c1 < len(widths) - 1, r1 < len(rows) - 1, c0 > 0),
        }.get(rulings, (bool(rulings),) * 4)
        _rule(canvas, x0, y0, x1, y1, rulings, sides)
        for n, line in enumerate(str(rows[r0][c0] if c0 < len(rows[r0]) else "").split("\n")):
            slack = x1 - x0 - 2 * PADDING - stringWidth(line, FONT, SIZE)
            x = x0 + PADDING + slack * {"left": 0, "centre": 0.5, "right": 1}[align]
            for offset in (0, 0.3)[: 1 + bold] if line else ():
                canvas.drawString(x + offset, y0 - 10 - 10 * n, line)


def _rule(canvas, x0, y0, x1, y1, rulings, sides):
    if rulings in ("boxes", "double"):
        inset = 0.9 * (rulings == "double")
        canvas.rect(x0 + inset, y1 + inset, x1 - x0 - 2 * inset, y0 - y1 - 2 * inset)
        return
    corners = pairwise([(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)])
    for is_drawn, ends in zip(sides, corners, strict=True):
        (xa, ya), (xb, yb) = sorted(ends)
        if is_drawn and rulings == "rectangles":
            canvas.rect(xa - 0.4, ya - 0.4, xb - xa + 0.8, yb - ya + 0.8, stroke=0, fill=1)
        elif is_drawn:
            canvas.line(xa, ya, xb, yb)
