"""The fast fit beside NumPyro's NUTS, on a simulated ship of 4 tanks, 8 groups and 48 members.

    pip install -e ".[sampler]"
    python -m benchmarks.exact_fit [--seed 0] [--draws 600] [--borrow WHAT] [CASE ...]

Shared with the fit are the constants, the structure, the table-scaled amplitudes and family
deviations, and the ship's prior parameters after the table doubt. All else is independent, and
written from docs/theory.md: the laws, the continuous states, the families' levels, the sizes m, the
members' deviations, the likelihood and the future terms. Every group is gauged, and the ship has no
recoatings, grades, wild readings, renewals or sisters.

"5 %", "50 %" and "95 %" are the mean absolute differences of those points. "Bias" is the fit's
median less that of NUTS, "share" is the medians' absolute difference over NUTS's 5-95 % band, and
"ratio" is the fit's band over that band. Each is a mean over the row. The exit status is 1 if a row
misses its bounds or NUTS has not converged. The time of NUTS includes compiling. The three cases
take about three minutes on one core. Another seed is another ship, and may need far more draws.

`--borrow` makes NUTS take one of the fit's shortcuts, to show whether that explains a miss.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import argparse
import sys
import time
from functools import partial

import jax
import numpy as np
from numpyro.diagnostics import effective_sample_size, split_gelman_rubin
from numpyro.infer import MCMC, NUTS, init_to_median

from benchmarks.exact_draws import draws_mm
from benchmarks.exact_model import Inputs, model
from benchmarks.simulated_fleet import Conditions, linear, simulate_ship
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.fit import CorrosionFit, fit_corrosion
from hullwatch.corrosion.forecast.inference import excess_over_table
from hullwatch.fleet.history import assemble_history
from hullwatch.fleet.survey import Reading, Survey
from hullwatch.settings import CorrosionSettings

# These bounds were fixed before the first run. A miss is a finding, and no reason to move them.
MOST_SHARE = 0.15
LEAST_RATIO, MOST_RATIO = 0.8, 1.25
MOST_R_HAT, LEAST_EFFECTIVE, MOST_DIVERGENT_SHARE = 1.05, 100, 0.01

CASES = {
    "clean": {0: 0.0, 1: 0.0, 2: 0.0},
    "offsets": {0: 0.2, 1: -0.3, 2: 0.15},
    "single": {1: 0.0},
}
"""Which of the surveys at 10, 15 and 20 years are made, and how many mm too thin each reads."""
SHORTCUTS = ("sizes", "scatter", "family-prior")
TANKS, PER_GROUP, READINGS, YEARS_ON = 4, 6, 3, 5.0
GAUGED_SHARE, ERROR_MM, SPOT_SHARE = 0.85, 0.1, 0.08
CHAINS, WARM_UP, TREE_DEPTH = 4, 200, 5


def gauge(case: str, seed: int):
    """Return her history, her ages, and the losses as read: (surveys, members, readings) or NaN."""
    simulated = simulate_ship(linear, seed, TANKS, PER_GROUP, Conditions(first_age=10))
    ship, rng, made = simulated.ship, np.random.default_rng(seed), list(CASES[case])
    shape = (*simulated.true_mm.shape, READINGS)
    read_mm = simulated.true_mm[..., None] * rng.normal(1, SPOT_SHARE, shape)
    read_mm += rng.normal(0, ERROR_MM, shape)
    read_mm[rng.random(shape[:2]) > GAUGED_SHARE] = np.nan
    read_mm[:, ::PER_GROUP] = np.nan
    read_mm = (read_mm[made] + np.reshape(list(CASES[case].values()), (-1, 1, 1))).round(1)
    surveys = []
    for age, of_survey_mm in zip(simulated.ages[made], read_mm, strict=True):
        readings = (
            Reading(m.id, m.main_part, m.thickness_mm - mm, m.thickness_mm, m.kind, m.side_a)
            for m, of_member_mm in zip(ship.members, of_survey_mm, strict=True)
            for mm in of_member_mm[~np.isnan(of_member_mm)].tolist()
        )
        surveys.append(Survey(ship.date_at(age), tuple(readings)))
    return assemble_history(ship, surveys), simulated.ages[made], read_mm


def inputs_of(fit: CorrosionFit, ages, read_mm, borrowed: list[str]) -> Inputs:
    """Arrange the readings by group, with all that is taken from the fit."""
    structure, prior, summaries = fit.model.structure, fit.model.prior, fit.estimates.summaries
    read_mm, location = read_mm[:, np.array(structure.parts_of)], structure.location_of
    readings = np.isfinite(read_mm).sum(axis=3)
    mean_mm = np.nansum(read_mm, axis=3) / readings.clip(1)
    tiers = (structure.space_of[location], location, np.arange(len(location)))
    steps = [
        (c.SPACE_LEVEL, c.COMPARTMENT_LEVEL, c.GROUP_LEVEL),
        (c.OTHER_ONSET, c.COMPARTMENT_ONSET, c.OTHER_ONSET),
    ]
    least_family = c.GAUGED_FAMILY_LEVEL if "family-prior" in borrowed else 0.0
    return Inputs(
        ages=ages,
        mean_mm=mean_mm,
        squares_mm2=np.nansum((read_mm - mean_mm[..., None]) ** 2, axis=3),
        readings=readings,
        ancestors=np.hstack([np.eye(tier.max() + 1)[tier] for tier in tiers]),
        steps=np.repeat(steps, [tier.max() + 1 for tier in tiers], axis=1),
        families=np.diag(prior.family_deviations.clip(least_family))[structure.family_of],
        amplitude_mm=prior.amplitude_mm,
        fastest_mm_per_year=prior.fastest_mm_per_year,
        ship=prior.ship.doubted(excess_over_table(fit.model)),
        gauge_error_mm=fit.model.gauge_error_mm,
        size_mm=summaries.size_mm.reshape(-1, len(ages)).T if "sizes" in borrowed else None,
        scatter=np.array(summaries.scatter) if "scatter" in borrowed else None,
    )


@partial(jax.jit, static_argnames="draws")
def sample_chains(given: Inputs, key, draws: int):
    """Run the chains one after another. Cases of one shape share the compiled sampler."""

    def chain(key):
        kernel = NUTS(model, max_tree_depth=TREE_DEPTH, init_strategy=init_to_median)
        mcmc = MCMC(kernel, num_warmup=WARM_UP, num_samples=draws, progress_bar=False)
        mcmc.run(key, given)
        return mcmc.get_samples(), mcmc.get_extra_fields()["diverging"]

    return jax.lax.map(chain, jax.random.split(key, CHAINS))


def run_nuts(given: Inputs, draws: int, seed: int):
    """Return the draws, P(careful firms), the worst R-hat and effective size, and divergences."""
    of_chains, of_draws = jax.random.split(jax.random.PRNGKey(seed))
    chains, diverging = sample_chains(given, of_chains, draws)
    samples = {name: x.reshape(-1, *x.shape[2:]) for name, x in chains.items()}
    drawn_mm = draws_mm(given, samples, YEARS_ON, of_draws)
    sampled = [x for name, x in samples.items() if name not in ("logs", "scatter")]
    traces = np.concatenate([np.reshape(x, (CHAINS, draws, -1)) for x in sampled + drawn_mm], 2)
    r_hat, effective = split_gelman_rubin(traces).max(), effective_sample_size(traces).min()
    careful = jax.nn.softmax(samples["logs"], axis=(1, 2))[..., 0].sum(axis=1).mean()
    return drawn_mm, careful, r_hat, effective, int(diverging.sum())


def rows_of(now_mm, later_mm, offsets_mm, is_gauged) -> dict[str, np.ndarray]:
    """Return the 5, 50 and 95 % points of all that is compared."""
    rows = {}
    for when, loss_mm in (("last survey", now_mm), ("five years on", later_mm)):
        rows[f"gauged, {when}"] = loss_mm[:, is_gauged]
        rows[f"ungauged, {when}"] = loss_mm[:, ~is_gauged]
        rows[f"ship's mean, {when}"] = loss_mm.mean(axis=1, keepdims=True)
    rows["offsets"] = offsets_mm
    return {name: np.quantile(mm, (0.05, 0.5, 0.95), axis=0) for name, mm in rows.items()}


def compare(case: str, seed: int, draws: int, borrowed: list[str]) -> bool:
    """Print one case, and return whether it is within all its bounds."""
    history, ages, read_mm = gauge(case, seed)
    start_s = time.perf_counter()
    fit = fit_corrosion(history, CorrosionSettings())
    parts = np.concatenate(fit.model.structure.parts_of)
    fast_mm = fit.loss_draws_mm([ages[-1], ages[-1] + YEARS_ON], parts=parts)
    fit_s = time.perf_counter() - start_s
    given = inputs_of(fit, ages, read_mm, borrowed)
    exact_mm, careful, r_hat, effective, divergent = run_nuts(given, draws, seed)
    nuts_s = time.perf_counter() - start_s - fit_s

    passed = r_hat <= MOST_R_HAT and effective >= LEAST_EFFECTIVE
    passed &= divergent <= MOST_DIVERGENT_SHARE * CHAINS * draws
    print(
        f"\n{case}: fit {fit_s:.2f} s, NUTS {nuts_s:.0f} s, R-hat {r_hat:.3f}, effective size "
        f"{effective:.0f}, {divergent} of {CHAINS * draws} divergent{'' if passed else '  MISS'}"
    )
    by_fit = fit.estimates.weights @ (fit.estimates.particles.firms == 0)
    print(f"The firms are careful with the probability {by_fit:.2f} (fit), {careful:.2f} (NUTS).")
    print(f"{'mm':27}{'5 %':>7}{'50 %':>7}{'95 %':>7}{'bias':>8}{'share':>7}{'ratio':>7}")
    is_gauged = given.readings.any(axis=0).ravel()
    fast = rows_of(*fast_mm, fit.prediction.cohorts.groups.offsets_mm.T, is_gauged)
    for name, points_mm in rows_of(*exact_mm, is_gauged).items():
        off_mm, width_mm = fast[name] - points_mm, points_mm[2] - points_mm[0]
        share = np.mean(np.abs(off_mm[1]) / width_mm)
        ratio = np.mean((fast[name][2] - fast[name][0]) / width_mm)
        is_close = share <= MOST_SHARE and LEAST_RATIO <= ratio <= MOST_RATIO
        passed &= is_close
        points = "".join(f"{mm:7.3f}" for mm in np.abs(off_mm).mean(axis=1))
        verdict = "" if is_close else "  MISS"
        print(f"{name:27}{points}{off_mm[1].mean():+8.3f}{share:7.0%}{ratio:7.2f}{verdict}")
    return bool(passed)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--draws", type=int, default=600, help="per chain, after the warm-up")
    parser.add_argument("--borrow", action="append", default=[], choices=SHORTCUTS)
    options = parser.parse_args()
    if unknown := set(options.cases) - set(CASES):
        parser.error(f"There is no case {min(unknown)!r}. The cases are {', '.join(CASES)}.")
    cases = options.cases or CASES
    passed = [compare(case, options.seed, options.draws, options.borrow) for case in cases]
    return int(not all(passed))


if __name__ == "__main__":
    sys.exit(main())
