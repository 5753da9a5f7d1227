"""Storing one large survey, on SQLite and on PostgreSQL.

    python -m benchmarks.service_store [--readings 200000]

The time is that of the whole `survey add` with a broker set: start, read, check, commit. The
baseline is the database driver alone, inserting the file's three columns into a bare table.
"""

import random

from benchmarks.service_stack import seconds, size_option, stack, verdict
from hullwatch.store.database import Database
from tests.support.box_ship import IMO, write_ship, years_ago

TARGET_SECONDS = 10
MEMBERS = 2_000


def insert_bare(url, rows):
    database = Database(url)
    marks = ", ".join(["?" if url.startswith("sqlite") else "%s"] * 3)
    with database.write() as connection:
        connection.exec_driver_sql("CREATE TABLE bare (date TEXT, member TEXT, gauged_mm FLOAT)")
        connection.exec_driver_sql(f"INSERT INTO bare VALUES ({marks})", rows)
    database.close()


def main():
    count = size_option(__doc__, "readings", 200_000)
    chance = random.Random(1)
    day = str(years_ago(1))
    rows = [(day, f"PL{n % MEMBERS}", round(chance.gauss(19, 0.3), 1)) for n in range(count)]
    members = "id,kind,side_a,side_b,thickness_mm\n" + "".join(
        f"PL{n},bulkhead,WBT1,WBT2,20\n" for n in range(MEMBERS)
    )
    with stack() as deployed:
        ship = write_ship(deployed.folder, members=members)
        survey = deployed.folder / "survey.csv"
        survey.write_text(
            "date,member,gauged_mm\n" + "".join(f"{d},{m},{mm}\n" for d, m, mm in rows)
        )
        for name, url in (
            ("SQLite", f"sqlite:///{deployed.folder / 'fleet.db'}"),
            ("PostgreSQL", deployed.variables["HULLWATCH_DATABASE_URL"]),
        ):
            deployed.variables["HULLWATCH_DATABASE_URL"] = url
            deployed.json("ship", "add", ship)
            took = seconds(deployed.json, "survey", "add", IMO, survey)
            assert deployed.json("survey", "list", IMO)["surveys"][0]["readings"] == count
            print(
                f"{name}: {count:,} readings in {took:.1f} s (target {TARGET_SECONDS} s: "
                f"{verdict(took <= TARGET_SECONDS)}); driver alone "
                f"{seconds(insert_bare, url, rows):.1f} s"
            )


if __name__ == "__main__":
    main()
