"""Hullwatch's solvers beside OpenTURNS and Pystra, on the same 250 hull problems.

    pip install -e ".[benchmark]" && python -m benchmarks.reliability

The problems are the five failure modes of Yang, Liu and Hsieh (2006), each at 50 stages of
modulus loss. Times are CPU time on one thread. Hullwatch's include building the problems, and for
the exact estimate FORM as well; the peers' cover only the solver's run. The exit status is 1 if
the answers differ or a target is missed.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import statistics
import sys
import time

import numpy as np
import openturns as ot
import pystra

from hullwatch.reliability.distributions import Gumbel, Lognormal, Normal
from hullwatch.reliability.form import form
from hullwatch.reliability.problem import Problem
from hullwatch.reliability.sampling import Sampling, line_sampling
from tests.support.hull_reliability import MODES, pf_by_quadrature

MODULI_M3 = np.outer([modulus for modulus, _ in MODES.values()], np.linspace(1, 0.85, 50)).ravel()
STRESSES_MPA = np.repeat([stress for _, stress in MODES.values()], 50)
COUNT = len(MODULI_M3)
NAMES = ("xu", "z", "stress", "xsw", "msw", "xw", "xs", "mw")
RELATIVE_ERROR = 0.01
FORM_TARGET, EXACT_TARGET = 500, 20


def variables(modulus_m3, stress_mpa):
    """Family, mean and deviation. Moments are in MNm, which suits the peers' tolerances."""
    means_and_covs = [
        ("normal", 1.0, 0.15),
        ("lognormal", modulus_m3, 0.04),
        ("lognormal", stress_mpa, 0.07),
        ("normal", 1.0, 0.05),
        ("normal", 2340.0, 0.4),
        ("normal", 0.9, 0.15),
        ("normal", 1.15, 0.03),
        ("gumbel", 6916.0, 0.089),
    ]
    return [(family, mean, mean * cov) for family, mean, cov in means_and_covs]


def margin(xu, z, stress, xsw, msw, xw, xs, mw):
    return xu * z * stress - xsw * msw - xw * xs * mw


def timed(function, *args):
    start = time.process_time()
    result = function(*args)
    return time.process_time() - start, result


def our_problem():
    families = {"normal": Normal, "lognormal": Lognormal, "gumbel": Gumbel}
    described = variables(MODULI_M3, STRESSES_MPA)
    return Problem(tuple(families[family](mean, std) for family, mean, std in described), margin)


def our_form():
    return form(our_problem())


def our_exact(seed):
    problem = our_problem()
    return line_sampling(problem, form(problem), Sampling(RELATIVE_ERROR, seed=seed)).pf


def openturns_form(modulus_m3, stress_mpa):
    """A compiled limit state with its analytical gradient, and the Abdo-Rackwitz solver."""
    families = {
        "normal": ot.Normal,
        "lognormal": lambda mean, std: ot.LogNormalMuSigma(mean, std).getDistribution(),
        "gumbel": lambda mean, std: ot.GumbelMuSigma(mean, std).getDistribution(),
    }
    joint = ot.JointDistribution(
        [families[family](mean, std) for family, mean, std in variables(modulus_m3, stress_mpa)]
    )
    limit_state = ot.SymbolicFunction(NAMES, ["(xu*z*stress - xsw*msw - xw*xs*mw)/1e4"])
    limit_state.gradient(joint.getMean())  # Differentiates it, outside the timing.
    output = ot.CompositeRandomVector(limit_state, ot.RandomVector(joint))
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(joint.getMean())
    analysis = ot.FORM(solver, ot.ThresholdEvent(output, ot.Less(), 0.0))
    seconds, _ = timed(analysis.run)
    return seconds, analysis.getResult()


def openturns_exact(form_result, algorithm):
    sampler = algorithm(form_result)
    sampler.setBlockSize(1000)
    sampler.setMaximumOuterSampling(10_000)
    sampler.setMaximumCoefficientOfVariation(RELATIVE_ERROR)
    seconds, _ = timed(sampler.run)
    return seconds, sampler.getResult().getProbabilityEstimate()


def pystra_form(modulus_m3, stress_mpa):
    """Full steps, which spare it the line search."""
    families = {"normal": pystra.Normal, "lognormal": pystra.Lognormal, "gumbel": pystra.Gumbel}
    model = pystra.StochasticModel()
    for name, (family, mean, std) in zip(NAMES, variables(modulus_m3, stress_mpa), strict=True):
        model.addVariable(families[family](name, mean, std))
    options = pystra.AnalysisOptions()
    options.setStepSize(1)
    analysis = pystra.Form(model, pystra.LimitState(margin), options)
    seconds, _ = timed(analysis.run)
    return seconds, float(analysis.getBeta())


def in_turn(solver, *arguments):
    """The total time and the answers, one problem after another."""
    seconds, answers = zip(*map(solver, *arguments), strict=True)
    return sum(seconds), answers


def show(name, seconds, remark=""):
    print(f"  {name:<32}{1e6 * seconds / COUNT:>10,.1f} µs a problem  {remark}")


def verdict(ratio, target, answers_hold):
    met = ratio >= target and answers_hold
    print(f"  {ratio:,.0f} times the faster peer; target {target}: {'met' if met else 'MISSED'}")
    return met


def compare_form(openturns_seconds, openturns_results):
    print(f"FORM, {COUNT} problems")
    times, (ours, *_) = zip(*(timed(our_form) for _ in range(50)), strict=True)
    seconds = statistics.median(times)
    show("Hullwatch", seconds)
    peers = {
        f"OpenTURNS {ot.__version__}": (
            openturns_seconds,
            [result.getGeneralisedReliabilityIndex() for result in openturns_results],
        ),
        f"Pystra {pystra.__version__}": in_turn(pystra_form, MODULI_M3, STRESSES_MPA),
    }
    gaps = []
    for name, (peer_seconds, beta) in peers.items():
        gaps.append(np.abs(ours.beta - beta).max())
        show(name, peer_seconds, f"β within {gaps[-1]:.0e}")
    fastest = min(peer_seconds for peer_seconds, _ in peers.values())
    return verdict(fastest / seconds, FORM_TARGET, np.max(gaps) < 1e-3)


def compare_exact(openturns_results):
    print(f"Exact, asked for a standard error of {RELATIVE_ERROR:.0%}; errors against quadrature")
    truth = np.array(list(map(pf_by_quadrature, MODULI_M3, STRESSES_MPA)))

    def measure(name, seconds, pf):
        error = np.sqrt(np.mean((pf / truth - 1) ** 2))
        show(name, seconds, f"RMS error {error:.2%}")
        return seconds, error

    # A batch shares its random numbers, so one seed would show only one error.
    times, pf = zip(*(timed(our_exact, seed) for seed in range(20)), strict=True)
    seconds, error = measure("Hullwatch, line sampling", statistics.median(times), pf)
    algorithms = {
        "OpenTURNS, importance sampling": ot.PostAnalyticalImportanceSampling,
        "OpenTURNS, controlled": ot.PostAnalyticalControlledImportanceSampling,
    }
    peer_seconds, peer_error = min(
        measure(name, *in_turn(openturns_exact, openturns_results, [algorithm] * COUNT))
        for name, algorithm in algorithms.items()
    )
    return verdict(peer_seconds / seconds, EXACT_TARGET, error <= peer_error)


def main():
    ot.TBB.SetThreadsNumber(1)
    ot.RandomGenerator.SetSeed(0)
    seconds, results = in_turn(openturns_form, MODULI_M3, STRESSES_MPA)
    met = [compare_form(seconds, results), compare_exact(results)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
