"""The wastage table as stored: a NumPy .npz of ages, and of losses to the micrometre."""

import io
import zlib

import numpy as np

from hullwatch.assessment.wastage import WastageTable


def pack_wastage(table: WastageTable) -> bytes:
    loss_um = np.rint(table.loss_mm * 1000).astype(np.int32)
    # Steps from one age to the next are small numbers, which need few bytes and compress well.
    step_um = np.diff(loss_um, axis=0, prepend=np.int32(0))
    if np.abs(step_um).max(initial=0) <= np.iinfo(np.int16).max:
        step_um = step_um.astype(np.int16)
    file = io.BytesIO()
    np.savez(file, ages=table.ages, step_um=step_um)
    return zlib.compress(file.getvalue(), level=1)


def unpack_wastage(packed: bytes) -> WastageTable:
    with np.load(io.BytesIO(zlib.decompress(packed))) as arrays:
        return WastageTable(arrays["ages"], arrays["step_um"].cumsum(axis=0) / 1000)
