from xml.etree import ElementTree

import pytest

from tests.support.box_ship import IMO, MEMBERS, write_ship, years_ago
from tests.support.worn_box import add_survey, add_worn_box, words


def test_it_gives_the_figures_of_forecast_and_the_alerts_that_name_it(cli, tmp_path):
    add_worn_box(cli, tmp_path)
    shown = cli.json("member", "show", IMO, "DECK")
    [part] = shown["parts"]
    forecast = next(m for m in cli.json("forecast", IMO)["members"] if m["id"] == "DECK")
    assert forecast.pop("wastage_mm") == pytest.approx(part["wastage_mm"], abs=0.02)
    assert part.items() >= forecast.items()
    assert (part["gauged_at"], part["gauged_used_pct"], part["renewal_mm"]) == ("frame 60", 125, 16)
    assert part["allowance_used_pct"] >= 125
    listed = [a for a in cli.json("alerts", "list")["alerts"] if "DECK" in a["members"]]
    assert shown["alerts"] == listed
    assert "renewal" in {alert["rule"] for alert in listed}
    text = words(cli.text("member", "show", IMO, "DECK"))
    assert "renew under 16.0 mm, a loss of 4.0 mm (20 % of as-built, a default)" in text
    assert "Measured: 15.0 mm at frame 60" in text
    assert "Limit reached: now, measured." in text
    assert "Measured: unknown" in cli.text("member", "show", IMO, "SIDE-P")
    text = words(cli.text("member", "show", IMO, "BOTTOM"))
    assert "Measured: pit of 9.0 mm at frame 45" in text
    assert "Limit reached: now, measured locally." in text


def test_withdrawn_and_cut_out_readings_repairs_and_defects_are_shown(cli, tmp_path, monkeypatch):
    add_worn_box(cli, tmp_path)
    wrong = add_survey(cli, tmp_path, years_ago(3), "DECK,60,12.0,", "BOTTOM,60,12.0,")
    cli.text("survey", "withdraw", IMO, wrong)
    work = ("--renew", "DECK", "--renew", "SIDE-P", "--recoat", "WBT2")
    cli.text("repair", "add", IMO, "--date", years_ago(0), *work)
    for member in ("DECK", "BOTTOM"):
        cli.text("defect", "add", IMO, "--kind", "crack", "--member", member)
    shown = cli.json("member", "show", IMO, "DECK")
    assert [(m["gauged_mm"], m["standing"]) for m in shown["measurements"]] == [
        *((17.0, "cut_out"), (19.0, "cut_out"), (12.0, "withdrawn")),
        *((15.0, "cut_out"), (18.5, "cut_out")),
    ]
    assert shown["parts"][0]["gauged_mm"] is None
    assert [(r["renewed"], r["recoated"]) for r in shown["repairs"]] == [(["DECK"], [])]
    assert [defect["member"] for defect in shown["defects"]] == ["DECK"]
    monkeypatch.setenv("COLUMNS", "200")
    text = words(cli.text("member", "show", IMO, "DECK", "--plot", tmp_path / "deck.svg"))
    for said in ("12.00 withdrawn", "15.00 cut out since", "repair 1: renewed.", "Crack, DECK"):
        assert said in text
    drawn = set(ElementTree.parse(tmp_path / "deck.svg").getroot().itertext())
    assert {"Withdrawn", "Repaired since", "Renewed", "Limit, 16.0 mm", "5 to 95 %"} <= drawn


def test_a_member_is_found_under_any_of_its_names(cli, tmp_path):
    twins = "".join(f"{name},deck,WBT1,air,20,,,,,,\n" for name in ("PL-1", "PL 1", "PL1.10"))
    cli.text("ship", "add", write_ship(tmp_path, members=MEMBERS + twins))
    other = tmp_path / "other.csv"
    other.write_text("member,gauged_mm,compartment,kind,original_mm\nTop,18,WBT1,deck,20\n")
    cli.text("survey", "add", IMO, other, "--date", years_ago(1))
    cli.text("member", "merge", IMO, "DECK", "Top")
    for written, kept in {"top": "DECK", "side p": "SIDE-P", "pl-1": "PL-1"}.items():
        assert cli.json("member", "show", IMO, written)["id"] == kept
    assert "Also called Top." in cli.text("member", "show", IMO, "DECK")
    assert "Give one of PL 1, PL-1." in cli.error("member", "show", IMO, "PL1")
    assert "has no member 'PL11.0'" in cli.error("member", "show", IMO, "PL11.0")
    assert "Near names: SIDE-P, SIDE-S" in cli.error("member", "show", IMO, "SIDE")


def test_a_plot_keeps_names_as_text_and_says_when_it_cannot(cli, tmp_path):
    name = "</svg>$\\frac{$ 外板"
    cli.text("ship", "add", write_ship(tmp_path, members=MEMBERS.replace("DECK", name)))
    as_svg = cli.run("member", "show", IMO, name, "--plot", tmp_path / "a.svg")
    assert f"{name} in WBT1" in ElementTree.parse(tmp_path / "a.svg").getroot().itertext()
    assert as_svg.stderr == ""
    as_png = cli.run("member", "show", IMO, name, "--plot", tmp_path / "a.png")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert "not in the font" in as_png.stderr
    assert ".svg or .png" in cli.error("member", "show", IMO, name, "--plot", tmp_path / "a.db")
    assert "cannot be written" in cli.error("member", "show", IMO, name, "--plot", "/no/a.svg")
