"""A known survey, written down with a random mix of the habits of gauging firms."""

import random
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

DAY = date(2024, 5, 6)
TANKS = {
    "WBT1": ("No.1 WBT", "Water ballast tank 1", "W.B.T. No. 1"),
    "WBT2": ("No.2 WBT", "Ballast tank #2", "No. 2 W.B. Tank"),
    "HOLD3": ("No.3 Hold", "Cargo hold No. 3", "Hold 3"),
}
LABELS = ("Floor", "Girder", "Bracket, total length", "Stringer plate")
CAPTIONS = {
    "label": ("Structural member", "Description", "Component", "构件 Member name"),
    "item": ("Item", "Item No.", "No. or Letter"),
    "original": ("Org. Thk.", "Original", "As built thickness", "原始厚度 Original"),
    "gauged": ("Gauged", "Actual", "UT reading", "Measured thickness", "实测 Gauged"),
    "previous": ("Previous gauged", "Last survey", "Gauged 2019"),
    "renewed": ("After renewal", "Renewed thickness"),
}
HABITS = (
    *("previous", "after renewal", "same caption", "units row", "counter", "unknown column"),
    *("continuation", "marks", "decimal comma", "diminution", "diminution only", "holed"),
    *("total", "calibration", "hidden sheet", "filtered", "hidden revision", "struck"),
    *("stray cell", "repeated header", "blank rows"),
)


class Gauging(NamedTuple):
    tank: str
    item: int
    side: str
    original_mm: float
    gauged_mm: float


@dataclass
class Disguise:
    habits: set
    truth: list = field(default_factory=list)
    sheets: dict = field(default_factory=dict)
    hidden_sheets: list = field(default_factory=list)
    hidden_rows: list = field(default_factory=list)
    struck: list = field(default_factory=list)


def disguise(seed):
    rng = random.Random(seed)
    made = Disguise(set(rng.sample(HABITS, rng.randint(1, 5))))
    writer = _Writer(made, rng)
    for tank in rng.sample(sorted(TANKS), rng.randint(1, 3)):
        writer.write_tank(tank)
    if "hidden sheet" in made.habits:
        made.sheets["Rev 0"] = [*writer.header(), *writer.rows("Floor", 1, 12.0, [11.9, 11.9])]
        made.hidden_sheets.append("Rev 0")
    return made


class _Writer:
    def __init__(self, made, rng):
        self.made, self.rng, self.has = made, rng, made.habits.__contains__
        self.captions = {key: rng.choice(words) for key, words in CAPTIONS.items()}
        self.tank_style = rng.choice(("sheet", "title", "subheading", "column"))
        self.side_style = rng.choice(("stacked", "flat", "rows"))
        self.sides = rng.choice((("P", "S"), ("Port", "Stbd"), ("PS", "SB")))
        self.groups = ["gauged"]
        for habit, group in (("previous", "previous"), ("after renewal", "renewed")):
            if self.has(habit):
                self.groups.insert(rng.randint(0, len(self.groups)), group)
        if self.has("same caption"):
            self.groups.append("twin")
        if self.has("diminution") or self.has("diminution only"):
            self.groups.insert(self.groups.index("gauged") + 1, "loss")
        self.tank_cell = ""
        self.count = 0

    def write_tank(self, tank):
        rng, name = self.rng, self.rng.choice(TANKS[tank])
        sheet = self.made.sheets.setdefault(name if self.tank_style == "sheet" else "UT", [])
        is_new = not sheet
        if is_new:
            sheet += self._title()
        if self.tank_style == "title":
            sheet.append(["Tank description:", name])
        if is_new or self.tank_style == "title" or self.has("repeated header"):
            sheet += self.header()
        if self.tank_style == "subheading":
            sheet.append([name])
        self.tank_cell = name
        for item, label in enumerate(rng.sample(LABELS, rng.randint(2, 4)), 1):
            self._write_steel(sheet, tank, item, label)
        if self.has("total"):
            sheet.append(["Total readings", "", "", 128])
        if self.has("stray cell"):
            sheet.append([""] * 24 + ["checked"])
        if self.has("blank rows"):
            sheet += [[], []]

    def _title(self):
        day = self.rng.choice((f"{DAY}", f"{DAY:%d %b %Y}", f"{DAY:%d-%b-%y}"))
        rows = [["Date of measurement:", day]]
        if self.has("calibration"):
            rows.insert(self.rng.randint(0, 1), ["Calibration date:", "2023-11-20"])
        return rows

    def _write_steel(self, sheet, tank, item, label):
        rng, made = self.rng, self.made
        original_mm = float(rng.randint(10, 24))
        is_marked = sheet is next(iter(made.sheets.values())) and rng.random() < 0.5
        for is_more in (False, True)[: 1 + (self.has("continuation") and rng.random() < 0.4)]:
            pair = [round(original_mm - rng.uniform(0.5, 2.4), 1) for _ in "PS"]
            if self.has("holed") and not is_more and rng.random() < 0.3:
                pair[rng.randint(0, 1)] = 0.0
            made.truth += [
                Gauging(tank, item, side, original_mm, mm)
                for side, mm in zip("PS", pair, strict=True)
            ]
            rows = self.rows(label, item, original_mm, pair, is_more=is_more)
            if is_marked and self.has("filtered") and not self.has("continuation"):
                made.hidden_rows += range(len(sheet), len(sheet) + len(rows))
                is_marked = False
            sheet += rows
        for habit in ("hidden revision", "struck"):
            if is_marked and self.has(habit) and 0 not in [g.gauged_mm for g in made.truth[-4:]]:
                for row in self.rows(label, item, original_mm, [original_mm - 0.1] * 2):
                    if habit == "struck":
                        made.struck += [(len(sheet), column) for column in range(len(row))]
                    else:
                        made.hidden_rows.append(len(sheet))
                    sheet.append(row)

    def header(self):
        said = self.captions | {"twin": self.captions["gauged"], "loss": "Diminution mm"}
        names = ["Tank"] * (self.tank_style == "column") + [said["label"], said["item"]]
        top = [*names, *["Side"] * (self.side_style == "rows"), said["original"]]
        units, below = [""] * (len(top) - 1) + ["mm"], [""] * len(top)
        for caption in (said[group] for group in self.groups):
            flat = [f"{caption} {side}" for side in self.sides]
            top += {"stacked": [caption, ""], "flat": flat, "rows": [caption]}[self.side_style]
            below += self.sides
        units += ["mm"] * (len(top) - len(units))
        top += ["Probe"] * self.has("unknown column")
        return [top, *[below] * (self.side_style == "stacked"), *[units] * self.has("units row")]

    def rows(self, label, item, original_mm, pair, is_more=False):
        rows = []
        for sides in ([0], [1]) if self.side_style == "rows" else ([0, 1],):
            row = [self.tank_cell] * (self.tank_style == "column")
            row += ["", ""] if is_more else [label, item]
            row += [self.sides[sides[0]]] * (self.side_style == "rows")
            row.append("" if is_more else self._number(original_mm))
            is_blank = self.has("diminution only") and self.rng.random() < 0.4
            for group in self.groups:
                row += [self._cell(group, original_mm, pair[side], is_blank) for side in sides]
            self.count += 1
            row += [4.25] * self.has("unknown column") + ["", self.count] * self.has("counter")
            self.tank_cell = ""
            rows.append(row)
        return rows

    def _cell(self, group, original_mm, gauged_mm, is_blank):
        if group == "loss":
            return self._number(original_mm - gauged_mm) if gauged_mm else ""
        if group != "gauged":
            return self._number(original_mm - (group != "renewed") * 0.2)
        if not gauged_mm:
            return self.rng.choice(("holed", "HOLE"))
        if is_blank:
            return ""
        if self.has("marks") and self.rng.random() < 0.4:
            return f"{self._number(gauged_mm)}{self.rng.choice('*²')}"
        return self._number(gauged_mm)

    def _number(self, mm):
        return f"{mm:.1f}".replace(".", ",") if self.has("decimal comma") else round(mm, 1)
