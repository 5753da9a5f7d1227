"""The fast corrosion fit beside a slow solution of the same model, on a small simulated ship.

    python -m benchmarks.exact_fit

The fast fit puts levels on a coarse grid, weighs the unknown scatters one at a time and estimates
the family's offset beforehand. The slow one does none of that. Everything above the members is
drawn from the continuous prior and weighted; every combination of the members' scatters is
enumerated; and each member is integrated on a grid eight times finer. The two share the model's
constants and curves. The drift of the future, which is added after the fit, is left out of both.
The exit status is 1 if they differ by more than the tolerance.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import sys
from itertools import product

import numpy as np

from hullwatch.corrosion.forecast import hyperparameters as model
from hullwatch.corrosion.forecast.curves import FaceCoating, Timeline
from hullwatch.corrosion.forecast.grid import LEVEL_WIDTH, MixtureComponent, onset_probabilities
from hullwatch.corrosion.forecast.prediction import draw_posterior
from hullwatch.corrosion.forecast.prior import expect
from tests.support.fitting import fitted, survey, tanks

SHIP = tanks(year=2000, each=4)
LOSSES_MM = {
    10: {"A0": 0.3, "A1": 0.5, "A2": 0.2, "B0": 0.1},
    15: {"A0": 0.8, "A1": 1.2, "B0": 0.4, "B1": 0.5},
}
AGE, BAND = 20.0, (0.05, 0.5, 0.95)
SAMPLES = 1_000_000
TOLERANCE = 0.1
"""Of the width of the exact 5-95 % band."""
FINE = np.arange(-3, 4.2, 0.02)
CURVES = Timeline(0.0, (FaceCoating(1.0, False),))


def pick(rng, probabilities):
    """One index for each row."""
    running = probabilities.cumsum(axis=1)
    return (running < rng.random((len(probabilities), 1), np.float32) * running[:, -1:]).sum(axis=1)


def from_bells(rng, components):
    weight, deviation, shift = np.transpose(components)
    chosen = rng.choice(len(components), SAMPLES, p=weight / weight.sum())
    return rng.normal(shift[chosen], deviation[chosen])


def option(rng, options):
    return rng.choice(len(options.values), SAMPLES, p=options.probabilities)


def child(rng, parent, deviation, onset_rows, switch):
    level, shape, _ = parent
    is_odd = rng.random(SAMPLES) < model.ODD_ONE.weight
    other_shape = rng.choice(len(model.COATED_SHAPES), SAMPLES, p=model.COATED_SHAPES)
    return (
        rng.normal(level, np.where(is_odd, model.ODD_ONE.deviation, deviation)),
        np.where(rng.random(SAMPLES) < switch, other_shape, shape),
        pick(rng, onset_rows),
    )


def prior_groups(expectation):
    """For each tank, draws of its group's state, as places on the fine grid."""
    rng, fleet, scatter = np.random.default_rng(0), expectation.fleet, model.Scatter()
    probabilities = expectation.ship_probabilities[:, 0].astype(float)
    curve = rng.choice(
        probabilities[0].size, SAMPLES, p=probabilities.sum(axis=0).ravel() / probabilities.sum()
    )
    shape, onset = np.unravel_index(curve, probabilities[0].shape)
    bare = fleet.unprotected * model.BARE_SHAPES[shape] * (onset == 0)
    is_bare = rng.random(SAMPLES) < bare / probabilities.sum(axis=0)[shape, onset]
    level = np.where(is_bare, from_bells(rng, [model.UNPROTECTED]), from_bells(rng, fleet.ships))
    ship = (level + rng.normal(0, fleet.family_deviation, SAMPLES), shape, onset)
    small = onset_probabilities([*model.SMALL.components, model.ODD_ONE])
    space = child(rng, ship, fleet.space_deviation, small[ship[2]], model.SPACE_SWITCH)
    deviation, switch = (
        np.take(options.values, option(rng, options))
        for options in (scatter.compartment_level, scatter.compartment_switch)
    )
    onsets = [
        onset_probabilities([MixtureComponent(1, v), model.ODD_ONE])
        for v in scatter.compartment_onset.values
    ]
    onset_rows = np.array(onsets)[option(rng, scatter.compartment_onset), space[2]]
    for _ in SHIP.compartments:
        tank = child(rng, space, deviation, onset_rows, switch)
        spread = np.take(model.SMALL.values, option(rng, model.SMALL))
        level, shape, onset = child(rng, tank, spread, small[tank[2]], model.GROUP_SWITCH)
        yield np.ravel_multi_index(
            (np.searchsorted(FINE + 0.01, level), shape, onset),
            (len(FINE), *probabilities[0].shape),
            "clip",
        )


def member_kernels(deviation, onset_deviation, switch):
    def component(weight, deviation, shift):
        width = np.hypot(deviation, LEVEL_WIDTH)
        return weight / width * np.exp(-0.5 * ((FINE - FINE[:, None] - shift) / width) ** 2)

    level = component(1, deviation, 0) + component(*model.HOT_SPOT)
    shape = (1 - switch) * np.eye(len(model.COATED_SHAPES)) + switch * model.COATED_SHAPES
    onset = onset_probabilities([MixtureComponent(1, onset_deviation), model.ODD_ONE])
    return level / level.sum(axis=1, keepdims=True), shape, onset


def through(level, shape, onset, values):
    return shape @ np.tensordot(level, values, 1) @ onset.T


def likelihoods(pieces, amplitudes_mm, noise, process_noise):
    """For each member, over the fine grid."""
    values = np.ones((len(SHIP.members), len(FINE), *CURVES.curves(np.ones(1)).shape[2:]))
    variances = noise**2 * pieces.variance_mm2 + process_noise**2 * pieces.stray_mm2
    rows = zip(pieces.part[pieces.piece_of], pieces.age, pieces.loss_mm, variances, strict=True)
    for part, age, loss_mm, variance in rows:
        true_mm = amplitudes_mm[:, None, None] * CURVES.curves(np.array([age]))[0]
        values[part] *= np.exp(-0.5 * (true_mm - loss_mm) ** 2 / variance) / np.sqrt(variance)
    return values


def exact_bands_mm(posterior):
    """Shaped (members, 3); and the effective number of samples."""
    expectation, scatter = expect(posterior.structure, None), model.Scatter()
    amplitudes_mm = expectation.amplitude_mm[0] * np.exp(FINE)
    groups = list(prior_groups(expectation))
    tank_of = posterior.structure.group_of
    probabilities, all_weights = 0.0, 0.0
    noises = [
        pair
        for pair in zip(*scatter.noise, strict=True)
        if pair[0] >= posterior.gaugings.least_noise
    ]
    for (noise, of_noise), (process_noise, of_process_noise) in product(
        noises, zip(*scatter.process_noise, strict=True)
    ):
        own = likelihoods(posterior.pieces, amplitudes_mm, noise, process_noise)
        unknowns = (scatter.member_level, scatter.member_onset, scatter.member_switch)
        for combination in product(*(zip(*options, strict=True) for options in unknowns)):
            values, of_values = zip(*combination, strict=True)
            kernels = member_kernels(*values)
            messages = np.array([through(*kernels, each) for each in own])
            weights = of_noise * of_process_noise * np.prod(of_values)
            for tank, places in enumerate(groups):
                weights = weights * messages[tank_of == tank].prod(axis=0).take(places)
            of_tanks = [np.bincount(p, weights, own[0].size).reshape(own[0].shape) for p in groups]
            others = np.take(of_tanks, tank_of, axis=0) / messages
            probabilities += own * [through(*(k.T for k in kernels), each) for each in others]
            all_weights += weights
    losses_mm = (amplitudes_mm[:, None, None] * CURVES.curves(np.array([AGE]))[0]).ravel()
    bands_mm = [
        np.quantile(losses_mm, BAND, weights=c.ravel(), method="inverted_cdf")
        for c in probabilities
    ]
    return np.array(bands_mm), all_weights.sum() ** 2 / (all_weights**2).sum()


def fast_bands_mm(posterior):
    """From 4,000 draws."""
    draws_mm = []
    for seed in range(10):
        draws = draw_posterior(posterior, seed)
        columns = [draws.column_of.get((part, 0.0), part) for part in range(len(SHIP.parts))]
        curves = CURVES.curves(np.array([AGE])).take(draws.curve[columns])
        draws_mm.append(draws.amplitude_mm[columns] * curves)
    return np.quantile(np.hstack(draws_mm), BAND, axis=1).T


def main():
    posterior = fitted(SHIP, [survey(SHIP, *each) for each in LOSSES_MM.items()]).posterior
    fast_mm, (exact_mm, samples) = fast_bands_mm(posterior), exact_bands_mm(posterior)
    print(f"Loss at {AGE:g} years in mm, 5, 50 and 95 %; {samples:,.0f} effective samples")
    for member, fast, exact in zip(SHIP.members, fast_mm, exact_mm, strict=True):
        print(f"{member.id}  fast {fast[0]:.2f} {fast[1]:.2f} {fast[2]:.2f}", end="")
        print(f"  exact {exact[0]:.2f} {exact[1]:.2f} {exact[2]:.2f}")
    apart = (np.abs(fast_mm - exact_mm) / np.ptp(exact_mm, axis=1, keepdims=True)).max(axis=0)
    print("Largest difference, as a share of the band:", *(f"{share:.1%}" for share in apart))
    return int(apart.max() > TOLERANCE)


if __name__ == "__main__":
    sys.exit(main())
