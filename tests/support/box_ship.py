"""The files of a box-shaped tanker, for tests that go through the command."""

from datetime import UTC, date, datetime

IMO = "9000003"
THIS_YEAR = datetime.now(UTC).year
PLATES = ("DECK", "BOTTOM", "SIDE-P", "SIDE-S")

MEMBERS = """\
id,kind,side_a,side_b,thickness_mm,yield_mpa,section,y1_m,z1_m,y2_m,z2_m
DECK,deck,WBT1,air,20,315,midship,-10,12,10,12
BOTTOM,bottom,WBT2,sea,20,315,midship,-10,0,10,0
SIDE-P,side,WBT2,sea,20,315,midship,10,0,10,12
SIDE-S,side,WBT2,sea,20,315,midship,-10,0,-10,12
"""


def years_ago(years):
    return date(THIS_YEAR - years, 1, 1)


def write_ship(folder, name="Box", imo=IMO, age=16, members=MEMBERS):
    """20 m by 12 m, all of 20 mm plate, which is renewed below 16 mm."""
    (folder / f"{imo}.csv").write_text(members)
    path = folder / f"{imo}.toml"
    path.write_text(
        f"name = '{name}'\nimo = '{imo}'\ntype = 'oil_tanker'\nrules = 'percentage'\n"
        f"delivered = {years_ago(age)}\nmembers = '{imo}.csv'\n"
        "length_m = 110\nbreadth_m = 20\ndepth_m = 12\ndraught_m = 8\nblock_coefficient = 0.8\n"
        "compartments = [{id = 'WBT1', kind = 'ballast'}, {id = 'WBT2', kind = 'ballast'}]\n"
    )
    return path


def write_gaugings(folder, day, thickness_mm):
    """Three readings around each member's thickness."""
    rows = [
        f"{day},{name},{mm + step:.1f}"
        for name, mm in thickness_mm.items()
        for step in (-0.1, 0, 0.1)
    ]
    path = folder / f"gaugings-{day}.csv"
    path.write_text("\n".join(["date,member,gauged_mm", *rows]))
    return path


def write_table(folder, *lines):
    path = folder / "table.csv"
    path.write_text("\n".join(lines))
    return path


def open_alerts(cli):
    """The worst alert of each rule."""
    return {alert["rule"]: alert for alert in reversed(cli.json("alerts", "list", IMO)["alerts"])}
