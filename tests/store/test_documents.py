from dataclasses import dataclass, field, make_dataclass

import pytest

from hullwatch.store.documents import declare, from_json, to_json


@dataclass(frozen=True)
class Plate:
    thickness_mm: float
    grade: str = "A"


@dataclass(frozen=True)
class Deck:
    plates: tuple[Plate, ...]
    thinnest: Plate | None = None
    by_name: dict[str, Plate] = field(default_factory=dict)


declare(Plate, "t=thickness_mm grade")
declare(Deck, "worst=thinnest plates by_name")


def test_the_declared_keys_and_their_order_hold_at_any_depth():
    deck = Deck((Plate(9.5),), Plate(8.0), {"P1": Plate(7.0, "D")})
    text = (
        '{"worst":{"t":8.0,"grade":"A"},"plates":[{"t":9.5,"grade":"A"}],'
        '"by_name":{"P1":{"t":7.0,"grade":"D"}}}'
    )
    assert to_json(deck) == text
    assert to_json([1, {"deck": deck}]) == f'[1,{{"deck":{text}}}]'
    assert from_json(text, Deck) == deck


def test_an_older_row_takes_the_defaults_of_the_keys_it_lacks():
    assert from_json('{"plates":[{"t":9.5}]}', Deck) == Deck((Plate(9.5, "A"),), None, {})


def test_a_whole_number_is_written_as_it_is_held():
    """Or the hash of a setting whose default is a whole number would change."""
    assert to_json(Plate(9)) == '{"t":9,"grade":"A"}'


def test_dictionaries_are_sorted_unless_their_order_is_to_be_kept():
    assert to_json({"b": 1, "a": 2}) == '{"a":2,"b":1}'
    assert to_json({"b": 1, "a": 2}, sort=False) == '{"b":1,"a":2}'


@pytest.mark.parametrize(
    "keys",
    ["t=thickness_mm", "t grade", "t=thickness_mm thickness_mm grade", "t=thickness_mm t=grade"],
)
def test_keys_that_do_not_match_the_fields_are_refused(keys):
    with pytest.raises(TypeError, match="do not match its fields"):
        declare(Plate, keys)


@pytest.mark.parametrize(
    ("kind", "complaint"),
    [(make_dataclass("Undeclared", [("x", int)]) | None, "no stored keys"), (object, "exact type")],
)
def test_a_field_that_could_hold_undeclared_keys_is_refused_even_when_empty(kind, complaint):
    holder = make_dataclass("Holder", [("held", kind)])
    declare(holder, "held")
    with pytest.raises(TypeError, match=complaint):
        to_json(holder(None))
