"""A fit as stored: its estimates, and the evidence that it gives other ships.

Both are MessagePack, and are read only by the `METHOD` that wrote them.
"""

import zlib
from dataclasses import dataclass
from typing import TypeVar

import msgspec
import numpy as np

from hullwatch.corrosion.forecast.other_ships import ShipEvidence
from hullwatch.fleet.recurrence import Design

T = TypeVar("T")


@dataclass(frozen=True)
class SharedEvidence:
    """A ship's evidence, with what another ship needs in order to use it."""

    design: Design
    tables: str
    """The prior that its levels are measured from."""
    evidence: ShipEvidence


def pack(value: object) -> bytes:
    return zlib.compress(msgspec.msgpack.encode(value, enc_hook=_from_array), level=1)


def unpack(packed: bytes, kind: type[T]) -> T:
    return msgspec.msgpack.decode(zlib.decompress(packed), type=kind, dec_hook=_to_array)


def _from_array(array: np.ndarray) -> tuple[str, tuple[int, ...], bytes]:
    return array.dtype.str, array.shape, array.tobytes()


def _to_array(_: type, stored: tuple[str, list[int], bytes]) -> np.ndarray:
    dtype, shape, content = stored
    return np.frombuffer(content, dtype).reshape(shape).copy()
