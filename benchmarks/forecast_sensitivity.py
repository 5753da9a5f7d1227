"""How far the forecast's scores move when each of its constants is halved or doubled.

    python -m benchmarks.forecast_sensitivity [--ships 2] [--processes 2] [CONSTANT ...]

Each figure is the greatest change in any row of the scorecard, on the same simulated ships. Some
constants are read on import, so every trial runs in a process of its own. It takes half an hour.
"""

import argparse
import multiprocessing
import os

from hullwatch.corrosion.forecast import constants

ROWS = ("clean", "offset", "field", "one")
OWN_ROWS = {
    "one-sisters": ("SISTER_LEVEL", "SISTER_ONSET", "SISTER_OTHER_LAW", "SISTER_UNLIKE"),
    "follow-up": ("REPRESENTATIVE_SHARE", "HANDFUL", "PICKED_PROBABILITY"),
}
MOST_PROBABILITY = 0.95
PROBABILITIES = {"BARE_LAWS", "PICKED_PROBABILITY", "MOST_RENEWED", "LIKE_ITS_TWIN"}


def trial(name, factor, seeds):
    """The scores by row. The constant is changed before anything else has read it."""
    if name in vars(constants):
        usual = getattr(constants, name)
        changed = min(usual * factor, MOST_PROBABILITY) if name in PROBABILITIES else usual * factor
        setattr(constants, name, type(usual)(changed))
    from benchmarks import forecast_accuracy

    rows = [row for row, names in OWN_ROWS.items() if name in names] or ROWS
    rows = rows if name else (*ROWS, *OWN_ROWS)
    scores = {row: forecast_accuracy.score(forecast_accuracy.ROWS[row], seeds) for row in rows}
    return {row: (score.ratio, 100 * score.inside) for row, score in scores.items()}


def main():
    names = [name for name, value in vars(constants).items() if isinstance(value, int | float)]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=names, metavar="CONSTANT")
    parser.add_argument("--ships", type=int, default=2, help="for each law")
    parser.add_argument("--seed", type=int, default=1000)
    parser.add_argument("--processes", type=int, default=os.cpu_count())
    parser.add_argument("--by-row", action="store_true")
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.ships)
    with multiprocessing.get_context("spawn").Pool(options.processes, maxtasksperchild=1) as pool:
        usual = pool.apply(trial, ("", 1, seeds))
        trials = {
            name: [pool.apply_async(trial, (name, factor, seeds)) for factor in (0.5, 2)]
            for name in options.names
        }
        print(f"{'':24}{'Value':>8}    Ratio: halved, doubled    In the band, points")
        for name, both in trials.items():
            changes = [
                {row: (r - usual[row][0], c - usual[row][1]) for row, (r, c) in each.get().items()}
                for each in both
            ]
            ratios, points = (
                [max((change[column] for change in each.values()), key=abs) for each in changes]
                for column in (0, 1)
            )
            print(
                f"{name:24}{getattr(constants, name):8g}{ratios[0]:+z14.2f}{ratios[1]:+z10.2f}"
                f"{points[0]:+z14.0f}{points[1]:+z6.0f}",
                flush=True,
            )
            for each in changes if options.by_row else ():
                print("   ", *(f"{row} {r:+z.3f} {c:+z4.1f};" for row, (r, c) in each.items()))


if __name__ == "__main__":
    main()
