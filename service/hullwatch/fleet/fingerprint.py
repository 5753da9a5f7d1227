"""A few numbers by which an index finds the surveys that may be copies of one another.

They are stored, so a change here takes a migration that works them all out again.
"""

from collections.abc import Iterable, Iterator, Sequence
from hashlib import blake2b
from heapq import nsmallest
from typing import Protocol
from zlib import crc32

from hullwatch.fleet.member import Part

_RUN = 8
_LEAST_RUNS = 64
_READINGS_PER_RUN = 16


class Gauged(Protocol):
    """The fields of a reading that its fingerprints depend on."""

    @property
    def member(self) -> str: ...
    @property
    def part(self) -> str: ...
    @property
    def gauged_mm(self) -> float: ...
    @property
    def position(self) -> str | None: ...


def fingerprints(readings: Iterable[Gauged]) -> set[int]:
    """Hash runs of eight readings: by member in the order of the ids, and by position as filed.

    A copy shares some hashes with its original, even if it is partial or a few values differ.

    Parameters
    ----------
    readings
        One survey's readings, in the order of its file. Thicknesses count to 0.01 mm.

    Returns
    -------
    hashes
        Signed 64-bit integers. There are none for fewer than eight readings.
    """
    by_member, by_position = [], []
    for each in readings:
        value = f"|{each.part == Part.FLANGE:d}|{round(each.gauged_mm * 100)}"
        by_member.append((each.member + value).encode())
        by_position.append(((each.position or each.member) + value).encode())
    return {*_runs(sorted(by_member)), *_runs(by_position)}


def _runs(texts: Sequence[bytes]) -> Iterator[int]:
    """Its first reading decides whether a run is taken, so two surveys take the same runs."""
    ranks = list(map(crc32, texts))
    count = max(_LEAST_RUNS, len(texts) // _READINGS_PER_RUN)
    for start in nsmallest(count, range(len(texts) - _RUN + 1), key=ranks.__getitem__):
        digest = blake2b(b"\n".join(texts[start : start + _RUN]), digest_size=8).digest()
        yield int.from_bytes(digest, "big", signed=True)
