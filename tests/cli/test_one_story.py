"""Over seeded random histories of a simulated ship, every command gives the same figures.

Her plates are 20 mm, and are renewed below 16 mm.
"""

import html
import random
import re
from datetime import timedelta

import pytest

from hullwatch.text import percent, probability
from tests.support.box_ship import IMO, PLATES, write_ship, years_ago

SEEDS = range(3)
MEASURED = ("renewal", "substantial_corrosion", "local_corrosion", "conflicting_reports")


def random_records(seed, folder):
    """The arguments of each command. The steel wastes at rates of its own, and is gauged badly."""
    rng, day = random.Random(seed), years_ago(5)
    thickness_mm = {(name, frame): rng.uniform(16, 19.5) for name in PLATES for frame in (60, 90)}
    for number in range(7):
        day += timedelta(days=rng.choice([0, 2, 40, 250]))
        name, frame = rng.choice(list(thickness_mm))
        if number and rng.random() < 0.3:
            work = rng.choice(["--insert", "--weld"])
            yield "repair", "add", IMO, "--date", day, work, name, "--frame", frame
            continue
        rows = ["member,frame,gauged_mm,type"]
        for place in rng.sample(list(thickness_mm), 4):
            thickness_mm[place] -= rng.uniform(0, 1.2)
            for _ in range(rng.randint(1, 3)):
                rows.append("{},{},{:.1f},".format(*place, rng.gauss(thickness_mm[place], 0.2)))
        rows.append(f"{name},{frame},{rng.uniform(11, 17):.1f},pit")
        path = folder / f"{number}.csv"
        path.write_text("\n".join(rows))
        yield "survey", "add", IMO, path, "--date", day


def check_wastage(cli):
    [ship], alerts = cli.json("status", IMO)["ships"], cli.json("alerts", "list")["alerts"]
    parts = cli.json("forecast", IMO)["members"]
    to_renew = {name for each in alerts if each["rule"] == "renewal" for name in each["members"]}
    assert to_renew == {each["id"] for each in parts if (each["gauged_mm"] or 20) < 16}
    for part in parts:
        gauged_loss_mm = 20 - (part["gauged_mm"] or 20)
        assert part["wastage_mm"]["p50"] >= gauged_loss_mm - 0.002
        assert part["allowance_used_pct"] == pytest.approx(25 * part["wastage_mm"]["p50"], abs=0.1)
        if part["id"] in to_renew:
            assert part["limit_age"]["p50"] == round(ship["summary"]["age"], 2)
    for tank in ship["compartments"]:
        inside = (each["allowance_used_pct"] for each in parts if each["compartment"] == tank["id"])
        assert tank["allowance_used_pct"] == max(inside)
    assert ship["summary"]["allowance_used_pct"] == max(p["allowance_used_pct"] for p in parts)
    assert sum(ship["alert_counts"].values()) == len(alerts)
    return ship["summary"], alerts, to_renew


def check_strength(cli, summary, alerts):
    today, [section] = cli.json("trend", IMO)["today"], cli.json("strength", IMO)["sections"]
    assert today["annual_pf"] == summary["annual_pf"] == pytest.approx(section["annual"]["pf"])
    for flange in ("deck", "bottom"):
        assert section[flange]["modulus_m3"] == pytest.approx(today[f"z_{flange}_m3"])
    required_m3 = section["deck"]["limit_m3"] / 0.9
    least_m3 = min(today["z_deck_m3"]["p50"], today["z_bottom_m3"]["p50"])
    assert summary["modulus_pct"] == pytest.approx(100 * least_m3 / required_m3)
    for alert in alerts:
        for flange, area in re.findall(r"(Deck|Bottom) flange area is ([\d.]+)", alert["message"]):
            assert area == f"{today[f'{flange.lower()}_flange_m2']['p50']:.2f}"
    return today


def check_plan(cli, today, to_renew):
    plan = cli.json("plan", IMO)
    renewals = (each for stop in plan["recommended"]["stops"][:1] for each in stop["renewals"])
    assert {each["member"] for each in renewals if each["reason"] == "gauged"} == to_renew
    [do_nothing] = [each for each in plan["alternatives"] if each["name"] == "do_nothing"]
    state = do_nothing["sections"][0]["states"][0]
    assert state["z_deck_m3"] == pytest.approx(today["z_deck_m3"])
    assert state["annual_pf"] == pytest.approx(today["annual_pf"])
    assert not (to_renew and do_nothing["holds"])


def check_report(cli, folder, summary, alerts):
    cli.text("report", IMO, "--output", folder / "report.html")
    page = html.unescape(re.sub("<[^>]+>", "", (folder / "report.html").read_text("utf-8")))
    figures = percent(summary["allowance_used_pct"], 0), percent(summary["modulus_pct"], 1)
    for text in (*figures, probability(summary["annual_pf"]), *(a["action"] for a in alerts)):
        assert text.replace("`", "") in " ".join(page.split())


@pytest.mark.parametrize("seed", SEEDS)
def test_the_commands_agree_whatever_the_order_of_arrival(cli, tmp_path, monkeypatch, seed):
    def outcome(alerts):
        return sorted(
            (each["rule"], each["location"], each["severity"], each["members"], each["places"])
            for each in alerts
            if each["rule"] in MEASURED
        )

    records = list(random_records(seed, tmp_path))
    cli.text("ship", "add", write_ship(tmp_path))
    for record in records:
        cli.text(*record)
        summary, alerts, to_renew = check_wastage(cli)
    check_plan(cli, check_strength(cli, summary, alerts), to_renew)
    check_report(cli, tmp_path, summary, alerts)

    monkeypatch.setenv("HULLWATCH_DATABASE_URL", f"sqlite:///{tmp_path / 'shuffled.db'}")
    cli.text("ship", "add", write_ship(tmp_path))
    for record in random.Random(seed).sample(records, len(records)):
        cli.text(*record)
    shuffled_summary, shuffled_alerts, _ = check_wastage(cli)
    assert outcome(shuffled_alerts) == outcome(alerts) != []
    assert shuffled_summary == pytest.approx(summary)
