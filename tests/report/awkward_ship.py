"""A ship with equipment, on which every name looks like markup or is hard to lay out."""

import csv
import json

from tests.support.box_ship import IMO, MEMBERS, years_ago

SHIP = "</title><script>window.ran=1</script> 第八海丸"
TANK = '<img src=x onerror="window.ran=1">压载舱'
LONG_TANK = "W" * 70
DECK = "</svg><iframe src=frame.html>$\\frac{$"
SIDE = "{{ 7*7 }} &amp; `<marquee>`"
SECTION = '"><script>window.ran=1</script>'
BERTH = "</style><link rel=stylesheet href=x.css>"
PART = "<video src=x.mp4 onerror=window.ran=1>"
FILE = "<img src=y onerror=window.ran=1>.csv"
AUTHOR = "<svg onload=window.ran=1>"
REASON = "<object data=x.html> \u202eturned"
POSITION = "<img src=z onerror=window.ran=1>"
DEFECT = "</td><script>window.ran=1</script>"

_MEMBERS = [
    MEMBERS.splitlines()[0].split(","),
    [DECK, "deck", TANK, "air", 20, 315, SECTION, -10, 12, 10, 12],
    ["B" * 70, "bottom", TANK, "sea", 20, 315, SECTION, -10, 0, 10, 0],
    [SIDE, "side", LONG_TANK, "sea", 20, 315, SECTION, 10, 0, 10, 12],
    ["外板", "side", LONG_TANK, "sea", 20, 315, SECTION, -10, 0, -10, 12],
]


def add_awkward_ship(cli, folder):
    """With alerts, all acknowledged, a repair, a defect and a withdrawn survey."""
    _write_csv(folder / "members.csv", _MEMBERS)
    (folder / "ship.toml").write_text(_ship_file(), encoding="utf-8")
    cli.text("ship", "add", folder / "ship.toml")
    gaugings = [(years_ago(6), DECK, 17.9), (years_ago(1), DECK, 15.8), (years_ago(1), SIDE, 17)]
    _write_csv(
        folder / FILE,
        [("date", "member", "gauged_mm", "position"), *((*each, POSITION) for each in gaugings)],
    )
    coatings = [(years_ago(1), TANK, "POOR"), (years_ago(3), LONG_TANK, "FAIR")]
    coating_file = folder / f"{'c' * 120}.csv"
    _write_csv(coating_file, [("date", "compartment", "condition"), *coatings])
    cli.text("survey", "add", IMO, folder / FILE, coating_file)
    surveys = {each["date"]: each["id"] for each in cli.json("survey", "list", IMO)["surveys"]}
    cli.text("survey", "withdraw", IMO, surveys[str(years_ago(3))], "--reason", REASON)
    cli.text("repair", "add", IMO, "--date", years_ago(4), "--recoat", LONG_TANK, "--renew", "外板")
    crack = ("--kind", "crack", "--member", DECK, "--position", POSITION, "--description", DEFECT)
    cli.text("defect", "add", IMO, *crack)
    alert_ids = [alert["id"] for alert in cli.json("alerts", "list")["alerts"]]
    cli.text("alerts", "ack", *alert_ids, "--author", AUTHOR)


def _write_csv(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)


def _ship_file():
    ship, tank, long_tank, side, berth, part = map(
        json.dumps, (SHIP, TANK, LONG_TANK, SIDE, BERTH, PART)
    )
    return f"""
        name = {ship}
        imo = "{IMO}"
        type = "oil_tanker"
        rules = "percentage"
        delivered = {years_ago(16)}
        members = "members.csv"
        length_m = 110
        breadth_m = 20
        depth_m = 12
        draught_m = 8
        block_coefficient = 0.8
        deadweight_t = 10000
        compartments = [{{id = {tank}, kind = "ballast"}}, {{id = {long_tank}, kind = "ballast"}}]

        [equipment]
        propeller = {{blades = 4, shaft_rpm = 200, engine_ps = 5000}}
        stern_panels = [
          {{member = {side}, short_side_m = 0.7, long_side_m = 2.0, tank_head_m = 4}},
        ]
        overhaul_records = [
          {{part = {part}, running_hours = 6000, status = "exchanged", count = 3}},
          {{part = {part}, running_hours = 9000, status = "exchanged", count = 5}},
          {{part = {part}, running_hours = 12000, status = "in_service", count = 4}},
        ]

        [[equipment.berths]]
        id = {berth}
        installed = {years_ago(20)}
        rated_energy_knm = 300
        berthings_per_year = 20

        [[equipment.parts]]
        id = {part}
        part = {part}
        running_hours = 1000
        hours_read_on = {years_ago(0)}
        hours_per_year = 4000
        next_overhaul = {years_ago(-2)}
    """
