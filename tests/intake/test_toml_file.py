from dataclasses import dataclass
from enum import StrEnum

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullwatch.errors import InputError
from hullwatch.intake.toml_file import MAX_TOML_BYTES, read_toml
from hullwatch.quantities import Positive


class Colour(StrEnum):
    RED = "red"


@dataclass(frozen=True)
class Coat:
    colour: Colour
    thickness_mm: Positive = 1.0


@dataclass(frozen=True)
class Scheme:
    coats: tuple[Coat, ...]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_read_as_editors_save_them(tmp_path, encoding):
    path = tmp_path / "scheme.toml"
    path.write_text('[[coats]]\r\ncolour = "RED"\r\nthickness_mm = 2\r\n', encoding=encoding)
    assert read_toml(path, Scheme) == Scheme((Coat(Colour.RED, 2.0),))


def test_every_fault_is_listed_with_its_key(tmp_path):
    path = tmp_path / "scheme.toml"
    path.write_text('coats = [{colour = "rde", thickness_mm = nan}, {color = "red"}]')
    with pytest.raises(InputError) as raised:
        read_toml(path, Scheme)
    problems = {fault.place: fault.problem for fault in raised.value.faults}
    assert "Did you mean 'red'?" in problems["coats[1].colour"]
    assert "finite" in problems["coats[1].thickness_mm"]
    assert "Did you mean 'colour'?" in problems["coats[2].color"]
    assert "missing" in problems["coats[2].colour"]


def test_a_file_over_the_limit_is_refused(tmp_path):
    path = tmp_path / "scheme.toml"
    path.write_bytes(b"#" * (MAX_TOML_BYTES + 1))
    with pytest.raises(InputError, match="limit of 5 MB"):
        read_toml(path, Scheme)


@given(st.binary(max_size=40))
def test_arbitrary_bytes_give_an_error_that_names_the_file(tmp_path_factory, content):
    path = tmp_path_factory.getbasetemp() / "arbitrary.toml"
    path.write_bytes(content)
    with pytest.raises(InputError, match=r"arbitrary\.toml"):
        read_toml(path, Scheme)
