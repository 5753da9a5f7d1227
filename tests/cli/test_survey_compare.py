from datetime import timedelta
from xml.etree import ElementTree

from tests.support.box_ship import IMO, write_ship, years_ago
from tests.support.worn_box import add_survey, add_worn_box, words


def test_the_last_two_campaigns_are_compared(cli, tmp_path, monkeypatch):
    add_worn_box(cli, tmp_path)
    add_survey(cli, tmp_path, years_ago(1) + timedelta(2), "SIDE-P,60,19.0,")
    result = cli.json("survey", "compare", IMO)
    assert (result["earlier"]["surveys"], result["later"]["surveys"]) == ([1], [2, 3])
    assert [(p["member"], p["frame"], p["loss_mm"]) for p in result["places"]] == [
        *(("DECK", "60", 2.0), ("DECK", "100", 0.5), ("BOTTOM", "60", 0.1)),
        *(("HATCH", None, None), ("SIDE-P", "60", None)),
    ]
    assert result["places"][0]["rate_mm_per_year"] == 0.5
    assert cli.json("survey", "compare", IMO, 3, 1) == result
    monkeypatch.setenv("COLUMNS", "200")
    text = words(cli.text("survey", "compare", IMO, "--plot", tmp_path / "change.svg"))
    assert "Newly past the limit: 3." in text
    assert "BOTTOM at frame 45, pit WBT2 - 9.00 14.00 past limit" in text
    assert "HATCH hatch covers - 13.50" in text
    drawn = list(ElementTree.parse(tmp_path / "change.svg").getroot().itertext())
    assert {"DECK at frame 60", "HATCH"} < set(drawn)
    assert drawn.index("BOTTOM at frame 45, pit") < drawn.index("BOTTOM at frame 60")


def test_what_is_not_a_plain_loss_says_so(cli, tmp_path, monkeypatch):
    cli.text("ship", "add", write_ship(tmp_path))
    add_survey(cli, tmp_path, years_ago(5), "DECK,60,15.0,", "BOTTOM,,19.0,", "SIDE-P,60,17.0,")
    cli.text("repair", "add", IMO, "--date", years_ago(4), "--renew", "DECK")
    add_survey(cli, tmp_path, years_ago(1), "DECK,60,19.7,", "BOTTOM,60,18.0,", "SIDE-P,60,19.5,")
    monkeypatch.setenv("COLUMNS", "200")
    text = words(cli.text("survey", "compare", IMO))
    assert "50 % may be another place: before, none was named" in text
    assert "17.00 19.50 16.00 suspect: thicker than before" in text
    assert f"15.00 19.70 16.00 steel of {years_ago(4)}" in text


def test_surveys_that_cannot_be_compared_are_refused_with_a_remedy(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path))
    assert "has no survey on record" in cli.error("survey", "compare", IMO)
    for days, mm in ((0, 15), (1, 19)):
        add_survey(cli, tmp_path, years_ago(1) + timedelta(days), f"DECK,60,{mm},")
    assert f"hullwatch survey compare {IMO} 1 2" in cli.error("survey", "compare", IMO)
    within = cli.json("survey", "compare", IMO, 1, 2)
    assert [(p["change"], p["suspect"]) for p in within["places"]] == [("thicker", True)]
    assert "one campaign" in within["notes"][0]
    cli.text("survey", "withdraw", IMO, 2)
    for ids, said in {
        (1,): "two surveys",
        (1, 1): "two different",
        (1, 2): "Survey 2 is withdrawn",
        (1, 10**30): "has no survey 1000",
    }.items():
        assert said in cli.error("survey", "compare", IMO, *ids)


def test_a_survey_of_coating_alone_points_to_the_last_gaugings(cli, tmp_path):
    add_worn_box(cli, tmp_path)
    (tmp_path / "coating.csv").write_text("compartment,condition\nWBT1,FAIR\n")
    cli.text("survey", "add", IMO, tmp_path / "coating.csv", "--date", years_ago(0))
    text = words(cli.text("survey", "compare", IMO, "--plot", tmp_path / "change.png"))
    assert f"For two that gauge the same members: hullwatch survey compare {IMO} 1 2" in text
