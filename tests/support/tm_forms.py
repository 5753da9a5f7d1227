"""Simulated thickness reports, with the columns of IACS UR Z10.2 Annex II."""

from dataclasses import dataclass

FORMS = ("TM1", "TM2", "TM3", "TM4", "TM5", "TM6", "TM7")
_LABELS = {
    "TM1": "PLATE POSITION",
    "TM2": "STRAKE POSITION",
    "TM3": "STRUCTURAL MEMBER",
    "TM4": "STRUCTURAL MEMBER",
    "TM5": "STRUCTURAL COMPONENT (PLATING/STIFFENER)",
    "TM6": "Description",
    "TM7": "FRAME NUMBER",
}
_ITEMS = {"TM1": "No. or Letter", "TM2": "No. or Letter", "TM3": "Item No.", "TM4": "ITEM"}


@dataclass(frozen=True)
class Steel:
    """One block of a row."""

    item: object
    original: object
    port: object
    starboard: object = "-"
    allowable: object = 2.0


def groups_of(form, frames=(120, 140, 160)):
    if form in ("TM2", "TM3"):
        ordinals = zip(("FIRST", "SECOND", "THIRD"), frames, strict=False)
        return [(f"{nth} TRANSVERSE SECTION AT FRAME NUMBER {at}",) for nth, at in ordinals]
    return [("UPPER PART",), ("MID PART",), ("LOWER PART",)] if form == "TM7" else [()]


def form_page(form, rows, fields=(), csr=False, style="stacked", frames=(120, 140, 160)):
    """Each row is a label, then a Steel or None per block. TM1 repeats it fore and aft."""
    groups = groups_of(form, frames)
    paths = [(_LABELS[form],)]
    paths += [group + path for group in groups for path, _ in _block(form, None, csr)]
    body = [
        [label, *(cell for steel in blocks for _, cell in _block(form, steel, csr))]
        for label, *blocks in rows
    ]
    return [
        [f"{form}-BC{'(CSR)' * csr}", "", "Report on THICKNESS MEASUREMENT", "", "Sheet", 4],
        ["Ship's name", "Test Carrier", "Class Identity No.", 90123, "Report No.", 17],
        *([label, value] for label, value in dict(fields).items()),
        *_header(paths, style),
        *body,
        [],
        ["Operators Signature.........", "", "", "", "NOTES - See Reverse"],
    ]


def _block(form, steel, csr):
    """Each column's stack of headers, and its cell."""
    steel = steel or Steel("", "", "", "", "")
    renewal = _less(steel.original, steel.allowable)
    if form in _ITEMS:
        yield (_ITEMS[form],), steel.item
    if csr:
        yield ("As Built Thk. mm",), steel.original
        yield ("Voluntary Thickness Addition mm",), 0 if steel.original else ""
        yield ("Renewal Thickness mm (a)",), renewal
    else:
        yield ("Org. Thk.", "mm"), steel.original
        yield ("Max. Alwb. Dim.", "mm"), steel.allowable
    sides = {"P": steel.port, "S": steel.starboard}
    for end in [("Forward Reading",), ("Aft Reading",)] if form == "TM1" else [()]:
        for side, gauged in sides.items():
            yield (*end, "Gauged Thk. mm (b)" if csr else "Gauged", side), gauged
        for side, gauged in sides.items():
            if csr:
                yield (*end, "Remaining Corr. Addition, mm (b)-(a)", side), _less(gauged, renewal)
                continue
            loss = _less(steel.original, gauged)
            yield (*end, f"Diminution {side}", "mm"), loss
            yield (*end, f"Diminution {side}", "%"), loss and round(100 * loss / steel.original, 1)


def _less(first, second):
    is_text = isinstance(first, str) or isinstance(second, str)
    return "" if is_text else round(first - second, 2)


def _header(paths, style):
    """Stacked as a merged header is exported, with its merges filled in, or in one flat row."""
    if style == "flat":
        return [[" / ".join(path) for path in paths]]
    rows = [[""] * len(paths) for _ in range(max(map(len, paths)))]
    for column, path in enumerate(paths):
        for level, text in enumerate(path):
            is_merged = column and paths[column - 1][: level + 1] == path[: level + 1]
            rows[level][column] = "" if is_merged and style == "stacked" else text
    return rows
