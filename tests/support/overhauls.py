"""Simulated overhaul records."""

import numpy as np

from hullwatch.fleet.equipment import OverhaulRecord, PartStatus


def simulated_hours(shape, parts, seed, found_every_hours=None):
    """Weibull lives of scale 10,000 h, each watched for 2,000 to 16,000 h; and which ended."""
    random = np.random.default_rng(seed)
    lives = np.maximum(10_000 * random.weibull(shape, parts), 1)
    watched = 2000.0 * random.integers(1, 9, parts)
    if found_every_hours:
        lives = np.ceil(lives / found_every_hours) * found_every_hours
    return np.minimum(lives, watched), lives <= watched


def records_of(hours, exchanged, load_group=None, sound_hours_before=None):
    def record(ran, is_exchanged):
        if not is_exchanged:
            return OverhaulRecord("valve", ran, PartStatus.IN_SERVICE, load_group)
        last_sound = sound_hours_before and ran - sound_hours_before
        return OverhaulRecord("valve", ran, PartStatus.EXCHANGED, load_group, 1, last_sound)

    return [record(float(ran), gone) for ran, gone in zip(hours, exchanged, strict=True)]
