"""The storm load case: the largest wave moment in one sea state."""

import numpy as np

from hullwatch.reliability.distributions import Gumbel, Parameter

THREE_HOURS_OF_PEAKS = 1000


def storm_wave_moment(rms_knm: Parameter, peaks: float = THREE_HOURS_OF_PEAKS) -> Gumbel:
    """The largest of `peaks` Rayleigh peaks of a wave moment, in kNm.

    Yang, Liu and Hsieh (2006), eq. 3-5, with `rms_knm` the √λ0 of their eq. 2. Probabilities
    worked out from it hold only given that storm.
    """
    if peaks <= 1:
        raise ValueError("A storm needs more than one peak.")
    root = np.sqrt(2 * np.log(peaks))
    scale = abs(rms_knm) / root
    return Gumbel(abs(rms_knm) * root + np.euler_gamma * scale, scale * np.pi / np.sqrt(6))
