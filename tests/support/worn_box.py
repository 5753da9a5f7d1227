"""The box ship with a thin place, a pit, and steel that is in no tank. Plates renew under 16 mm."""

from tests.support.box_ship import IMO, MEMBERS, write_ship, years_ago

HATCH = "HATCH,hatch_cover,air,air,20,,,,,,\n"


def add_survey(cli, folder, day, *rows):
    """Each row is member, frame, gauged_mm and type. Returns the survey's id."""
    path = folder / f"survey-{len(list(folder.iterdir()))}.csv"
    path.write_text("\n".join(["member,frame,gauged_mm,type", *rows]), encoding="utf-8")
    return cli.json("survey", "add", IMO, path, "--date", day)["surveys"][0]["id"]


def add_worn_box(cli, folder):
    cli.text("ship", "add", write_ship(folder, members=MEMBERS + HATCH))
    add_survey(cli, folder, years_ago(5), "DECK,60,17.0,", "DECK,100,19.0,", "BOTTOM,60,19.6,")
    add_survey(
        *(cli, folder, years_ago(1), "DECK,60,15.1,", "DECK,60,14.9,", "DECK,100,18.5,"),
        *("BOTTOM,60,19.5,", "BOTTOM,45,9.0,pit", "HATCH,,13.5,"),
    )


def words(text):
    """On one line, however the terminal wrapped it."""
    return " ".join(text.split())
