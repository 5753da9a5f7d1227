"""Draws of the members' losses and the offsets, from the states that NUTS sampled.

Given a state, a law and a kind of firm, the readings are linear in standard normal terms. So those
terms are drawn exactly, with one dense covariance of all the gaugings. That covariance also gives
the likelihood a second time, as a check on the pooling in `exact_model`.
"""

import jax
import jax.numpy as jnp
import numpy as np
from jax.flatten_util import ravel_pytree
from jax.scipy.linalg import cho_solve

from benchmarks.exact_model import (
    LAW_WEIGHTS,
    Inputs,
    curves,
    firms,
    law_and_size_mm,
)
from hullwatch.corrosion.forecast import constants as c

_LINEAR = [law.name for law in c.LAWS].index("linear")


def draws_mm(given: Inputs, samples: dict, years_on: float, key) -> list[np.ndarray]:
    """Return the losses at the last survey, those `years_on` later, and the offsets."""
    keys = jax.random.split(key, len(samples["logs"]))
    *drawn_mm, gap = jax.lax.map(lambda each: _draw(given, years_on, *each), (samples, keys))
    if np.ptp(gap) > 1e-3:
        raise ArithmeticError("The pooled and the dense likelihood differ by more than a constant.")
    return [np.asarray(each) for each in drawn_mm]


def _draw(given, years_on, sample, key):
    keys = iter(jax.random.split(key, 7))
    surveys, groups, _ = shape = given.readings.shape
    weights, firms_mm = firms(surveys)
    chosen = jax.random.categorical(next(keys), sample["logs"].ravel())
    law, firm = jnp.divmod(chosen, len(weights))
    level, rolled_mm, wander_mm, spot, error_mm = sample["scatter"]
    amplitude_mm, onset_years = sample["amplitude_mm"], sample["onset_years"]
    law_mm, size_mm = (x[..., law, None] for x in law_and_size_mm(given, amplitude_mm, onset_years))
    stride = jnp.sqrt(jnp.diff(size_mm, axis=0, prepend=0).clip(0))
    reading_mm2 = error_mm**2 + (spot * size_mm) ** 2
    seen, cells = np.nonzero(given.readings), (surveys, groups, 1)
    shapes = {"R": (), "W": cells, "cell": cells, "delta": (surveys, 1, 1), "w": shape}
    shapes |= {"u": shape[1:], "r": shape[1:], "epsilon": shape}
    zero, named = ravel_pytree({name: jnp.zeros(each) for name, each in shapes.items()})

    def generate(normal):
        """Sections 2, 4 and 5, in the page's symbols."""
        z = named(normal)
        walks_mm = jnp.cumsum(stride * (c.GROUP_WANDER_MM * z["W"] + wander_mm * z["w"]), axis=0)
        loss_mm = law_mm + c.SHIP_ROLLED_MM * z["R"] + walks_mm
        loss_mm += level * z["u"] * size_mm + rolled_mm * z["r"]
        offset_mm = jnp.asarray(firms_mm)[firm][:, None, None] * (z["delta"] - c.READS_THICK)
        read_mm = loss_mm + offset_mm + c.CELL_ERROR_MM * z["cell"]
        read_mm += jnp.sqrt(reading_mm2 / given.readings.clip(1)) * z["epsilon"]
        return read_mm[seen], (loss_mm[-1], level * z["u"], offset_mm.ravel())

    # Matheron's rule turns a draw from the prior into one from the posterior.
    design_mm, _ = jax.jacrev(generate, has_aux=True)(zero)
    factor = jnp.linalg.cholesky(design_mm @ design_mm.T), True
    residual_mm = given.mean_mm[seen] - generate(zero)[0]
    normal = jax.random.normal(next(keys), zero.shape)
    normal += design_mm.T @ cho_solve(factor, residual_mm - design_mm @ normal)
    now_mm, own_level, offset_mm = generate(normal)[1]

    within = (given.readings - 1).clip(0) * jnp.log(reading_mm2) + given.squares_mm2 / reading_mm2
    dense = -(within.sum() + residual_mm @ cho_solve(factor, residual_mm)) / 2
    dense += jnp.log(np.outer(LAW_WEIGHTS, weights))[law, firm]
    gap = dense - jnp.log(jnp.diag(factor[0])).sum() - sample["logs"][law, firm]

    # Section 10.
    then, later = curves(given.ages[-1] + jnp.array([0, years_on]), onset_years)
    resumed = c.RESUMED_RATE * jax.random.bernoulli(next(keys), c.RESUMING)
    most_mm = jnp.maximum(15 * given.fastest_mm_per_year, amplitude_mm)
    linear_mm = jnp.minimum(resumed * amplitude_mm, most_mm) * (later - then)[:, _LINEAR]
    further_mm = jnp.maximum(amplitude_mm * (later - then)[:, law], linear_mm)
    drift = wander_mm * jax.random.normal(next(keys), shape[1:])
    later_mm = now_mm + (1 + own_level) * jnp.exp(drift) * further_mm[:, None]
    return now_mm.ravel(), later_mm.ravel(), offset_mm, gap
