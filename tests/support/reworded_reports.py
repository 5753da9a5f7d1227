"""Simulated reports of the same steel, each in the words of another firm.

A text lists its wordings, parted by |. The first is the first firm's and the last is not English.
Every reading is different, so that it tells which steel was gauged.
"""

from dataclasses import dataclass

from tests.support.tm_forms import Steel, form_page

_FORWARD = "{nth} forward|Plate {n} fwd|F{n}|No.{n} fwd|Fwd {n}|{n} proa"
_AFT = "{nth} aft|Plate {n} aft|A{n}|No.{n} aft|Aft {n}|{n} popa"
_AMIDSHIPS = "Amidships|Midship plate|M|Mid|MIDSHIP|Cuaderna maestra"
_ITEM_SPELLINGS = ("{a}{n}", "{a}-{n}", "{a}0{n}", "{a} {n}")
_NUMBER_SPELLINGS = ("{n}", "#{n}", "No.{n}", "0{n}", "Item {n}")


@dataclass(frozen=True)
class Page:
    form: str
    location: str
    rows: tuple
    """Each is an item, a thickness and a label."""
    tank: str = ""
    frame: int = 0


def _plates(forward, aft):
    nth = {1: "1st", 2: "2nd"}
    return [
        *(_FORWARD.format(n=n, nth=nth[n]) for n in range(forward, 0, -1)),
        _AMIDSHIPS,
        *(_AFT.format(n=n, nth=nth[n]) for n in range(1, aft + 1)),
    ]


def pages(hold=3, section=70, web=44, bulkhead=96, frame=98):
    """24 rows, or 48 members. Several share an item, or a place and a thickness."""
    in_hold = f"No. {hold} cargo hold|Hold {hold}|C/H No.{hold}|Cargo hold #{hold}|Bodega {hold}"
    deck = (
        "1st strake inboard of stringer plate|Main deck strake B|Upper deck plating, B strake|"
        "Deck, 1st inbd|甲板 B 列板"
    )
    bottom = "Bottom, strake A|Bottom shell plating A|A strake (btm)|Outer bottom|Fondo, traca A"
    in_section = (
        ("A", 15, "Stringer plate|Deck stringer|Main deck strake A|Str. plt|Trancanil"),
        ("B", 15, "1st strake inboard|Deck strake B|Upper deck plate|Dk 1st inbd|Cubierta B"),
        ("C", 15, "2nd strake inboard|Deck strake C|Upper deck plate|Dk 2nd inbd|Cubierta C"),
        ("J", 15, "1st below sheer strake|Side shell J|Side plating|Shell strake J|舷侧外板"),
        ("K", 17, "Keel strake|Flat keel|Bottom centre strake|Keel plt|Quilla"),
    )
    longitudinals = (
        *(
            ("8", 12, f"Deck longitudinal {n}|No.{n} deck long.|Upper dk longl #{n}|甲板纵骨{n}")
            for n in (1, 2)
        ),
        ("13", 13, "Bottom girder|D.B. side girder|Girder|Longitudinal girder in DB|Vagra"),
    )
    webs = (
        ("23", 14, "Double bottom floor|D.B. floor|Solid floor|Floor plate|Đà ngang đáy"),
        (
            "25",
            12,
            "Hopper side transverse|Hopper web frame|Trans. ring in hopper|Hopper web|强框架",
        ),
    )
    return [
        Page("TM1", deck, tuple(zip(("B9", "B8", "B7"), [14] * 3, _plates(2, 0), strict=True))),
        Page("TM1", bottom, tuple(("A", 16, label) for label in _plates(2, 1))),
        Page("TM2", "", in_section, frame=section),
        Page("TM3", "", longitudinals, frame=section),
        Page(
            "TM4",
            "",
            webs,
            f"No. {hold} W.B.T.|Water ballast tank {hold}|DB tank No.{hold} (P&S)|"
            f"No.{hold} W/B tk|Tanque de lastre {hold}",
            web,
        ),
        Page(
            "TM5",
            f"Aft bulkhead of No. {hold} hold|Transverse bhd|Fwd bulkhead of hold {hold + 1}|"
            "Corrugated W.T. bulkhead|Mamparo",
            (
                ("", 14, "Lower stool plating|Stool side plate (lower)|Lwr stool|Polín inferior"),
                ("", 12, "Shedder plate|Shedder|Slant plate|Plate, shedder|Пластина"),
            ),
            frame=bulkhead,
        ),
        Page(
            "TM6",
            "Hatch coaming|Coaming of hatch|Cargo hatch coamings|Комингс люка",
            (
                ("", 14, "Side coaming plate|Longitudinal coaming|Side plate|Plating, side|Лист"),
                ("", 11, "Stay|Coaming bracket|Coaming stay plate|Bkt|Контрфорс"),
            ),
            in_hold,
        ),
        Page(
            "TM7", "", tuple(("", 13, part) for part in ("upper", "mid", "lower")), in_hold, frame
        ),
    ]


def report(all_pages, rng=None, language="english", kept=1.0, may_omit=True):
    """The sheets: the first firm's without `rng`, else reworded and shuffled."""
    sheets, count = [], 0
    for page in all_pages:
        rows = []
        for item, original, label in page.rows:
            count += 1
            gauged = [round(original - (2 * count + side) / 1000, 3) for side in (0, 1)]
            steel = Steel(_item(item, rng), original, *gauged)
            if rng is None or rng.random() < kept:
                rows.append((_worded(label, rng, language), steel))
        if rows:
            sheets.append(_sheet(page, rows, rng, language, may_omit))
    if rng:
        rng.shuffle(sheets)
    return {f"S{number} {name}".strip(): rows for number, (name, rows) in enumerate(sheets)}


def steel_of(reading):
    return round(reading.original_mm - reading.gauged_mm, 3)


def _worded(text, rng, language):
    first, *others = text.split("|")
    if rng is None or not others:
        return first
    if language == "foreign" or (language == "mixed" and rng.random() < 0.3):
        return others[-1]
    return rng.choice(others[:-1])


def _item(item, rng):
    if rng is None or not item[-1:].isdecimal():
        return item
    if item.isdecimal():
        return rng.choice(_NUMBER_SPELLINGS).format(n=item)
    return rng.choice(_ITEM_SPELLINGS).format(a=item[0], n=item[1:])


def _sheet(page, rows, rng, language, may_omit):
    location, tank = (_worded(text, rng, language) for text in (page.location, page.tank))
    form, frame = page.form, page.frame
    if form == "TM7":
        if rng is None or rng.random() < 0.5:
            parts = [dict(rows).get(part) for part in ("upper", "mid", "lower")]
            return "", form_page(form, [(frame, *parts)], {"TANK DESCRIPTION:": tank})
        rows = [(f"Hold frame {frame}, {part} part", steel) for part, steel in rows]
        form, frame = "TM6", 0
    if rng:
        rng.shuffle(rows)
        if frame:
            frame = rng.choice([frame, *(f"{frame}{mark}{frame + 1}" for mark in "-/&~")])
    if form in ("TM2", "TM3"):
        return "", form_page(rng.choice(("TM2", "TM3")) if rng else form, rows, frames=[frame])
    if form == "TM1":
        return "", form_page(form, rows, {"STRAKE POSITION": location})
    return _placed(form, rows, location, tank, frame, rng.randrange(6) if rng else 0, may_omit)


def _placed(form, rows, location, tank, frame, habit, may_omit):
    """Firms state the tank and the frame in different places, or leave one out."""
    name = ""
    if habit == 1 and tank:
        location, tank = f"{location} in {tank}".removeprefix(" in "), ""
    elif habit == 2 and tank and "/" not in tank:
        name, tank = tank[:27], ""
    elif habit == 3 and frame:
        rows, frame = [(f"{label} at Fr.{frame}", steel) for label, steel in rows], 0
    elif habit > 3 and tank and frame and may_omit:
        tank, frame = ("", frame) if habit == 4 else (tank, 0)
    location = f"{location} Fr.{frame}".strip() if frame else location
    fields = {"TANK DESCRIPTION:": tank, "LOCATION OF STRUCTURE:": location}
    return name, form_page(form, rows, {key: text for key, text in fields.items() if text})
