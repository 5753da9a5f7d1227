"""The ship's law and her campaigns' shifts, by adaptive importance sampling (theory, section 7).

A campaign's shift is its firm's offset plus what the ship's plates were rolled under nominal. A
particle is one law with one set of shifts. Given a particle, the tree is solved exactly.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cache

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.campaigns import Firms
from hullwatch.corrosion.forecast.curves import LAW_WEIGHTS
from hullwatch.corrosion.forecast.sampling import normal_midpoints

_LEAST_ROUNDS, _MOST_ROUNDS = 2, 7
_ENOUGH_SHARE = 0.2
"""The effective sample size, as a share of the particles, at which the sampler stops adapting."""
_EVEN_SHARE = 0.25
_INFLATION = 2.0
"""A proposal must be wider than the posterior that it stands for."""


@dataclass(frozen=True)
class Particles:
    """In order of law. Their weights are kept apart, because they depend on the ship's prior."""

    law: Indices
    firms: Indices
    """The case of `Firms`."""
    shifts_mm: Floats
    """Shaped (particles, campaigns)."""
    log_ratio: Floats
    """The log of the prior density of the firms and shifts, over that of the proposal."""

    def take(self, particles: Indices) -> "Particles":
        """Return the particles at these indices."""
        return Particles(*(getattr(self, each.name)[particles] for each in fields(self)))

    def log_weights(self, evidence: Floats, prior: Floats) -> Floats:
        """Return the log weights, from the evidence on the ship's state and its prior."""
        top = evidence.max(axis=(0, 1))
        total = np.einsum("nol,oln->n", prior[self.law], np.exp(evidence - top))
        return np.asarray(self.log_ratio + top + np.log(total))

    def rolled_mm(self, normal: Floats) -> Floats:
        """Draw the part of the shifts that is real: the ship's mean loss from rolling."""
        cases = Firms.of(self.shifts_mm.shape[1])
        weight = cases.deviation_mm[self.firms] ** -2
        own_mm = self.shifts_mm - cases.mean_mm[self.firms]
        variance = 1 / (c.SHIP_ROLLED_MM**-2 + weight.sum(axis=1))
        return np.asarray(variance * (weight * own_mm).sum(axis=1) + np.sqrt(variance) * normal)


@dataclass(frozen=True)
class Proposal:
    """The probabilities of the laws and cases of `Firms`, and each case's normal of the shifts."""

    laws: Floats
    firms: Floats
    mean_mm: Floats
    covariance_mm2: Floats

    @classmethod
    def prior(cls, campaigns: int) -> "Proposal":
        """Return the prior, for this many fitted campaigns."""
        cases = Firms.of(campaigns)
        own_mm2 = cases.deviation_mm[..., np.newaxis] ** 2 * np.eye(campaigns)
        return cls(LAW_WEIGHTS, cases.weights, cases.mean_mm, own_mm2 + c.SHIP_ROLLED_MM**2)

    def sample(self, count: int) -> Particles:
        """Return particles from fixed quasi-random points, so that like data give like results."""
        campaigns = self.mean_mm.shape[1]
        of_law, of_firms, normal = _points(campaigns, count)
        law = np.searchsorted(np.cumsum(self.laws)[:-1], of_law)
        firms = np.searchsorted(np.cumsum(self.firms)[:-1], of_firms)
        factor = np.linalg.cholesky(self.covariance_mm2)[firms]
        shifts_mm = self.mean_mm[firms] + (factor @ normal[..., np.newaxis])[..., 0]
        log_ratio = Proposal.prior(campaigns)._log_density(firms, shifts_mm)
        log_ratio -= self._log_density(firms, shifts_mm) + np.log(np.bincount(law)[law])
        return Particles(law, firms, shifts_mm, log_ratio)

    def moved_to(self, particles: Particles, logs: Floats) -> "Proposal":
        """Return the proposal with the moments of the weighted particles, kept safely wide."""
        mean_mm, covariance_mm2 = self.mean_mm.copy(), self.covariance_mm2.copy()
        for case in np.unique(particles.firms):
            is_own = particles.firms == case
            own, shifts_mm = _tempered(logs[is_own]), particles.shifts_mm[is_own]
            mean_mm[case] = own @ shifts_mm
            seen_mm2 = ((shifts_mm - mean_mm[case]).T * own) @ (shifts_mm - mean_mm[case])
            kept = min(2 * float(own @ own), 1.0)
            covariance_mm2[case] = _INFLATION * (1 - kept) * seen_mm2 + kept * covariance_mm2[case]
        weights = _tempered(logs)
        laws = _defensive(particles.law, weights, len(LAW_WEIGHTS))
        firms = _defensive(particles.firms, weights, len(self.firms))
        return Proposal(laws, firms, mean_mm, covariance_mm2)

    def _log_density(self, firms: Indices, shifts_mm: Floats) -> Floats:
        off_mm = shifts_mm - self.mean_mm[firms]
        distance = np.einsum(
            "ni,nij,nj->n", off_mm, np.linalg.inv(self.covariance_mm2)[firms], off_mm
        )
        scale = np.log(self.firms) - np.linalg.slogdet(self.covariance_mm2)[1] / 2
        return np.asarray(scale[firms] - distance / 2)


def adapt(
    campaigns: int, evidence_of: Callable[[Particles], Floats], prior: Floats
) -> tuple[Particles, Floats]:
    """Move a proposal from the prior to the posterior, until enough particles carry weight.

    Parameters
    ----------
    campaigns
        The number of campaigns whose offsets are fitted.
    evidence_of
        Gives the evidence on the ship's state, shaped (onsets, levels, particles).
    prior
        The probabilities of the ship's law and state.

    Returns
    -------
    particles, evidence
        The last particles, and their evidence.
    """
    proposal = Proposal.prior(campaigns)
    for done in range(1, _MOST_ROUNDS + 1):
        particles = proposal.sample(c.PARTICLES // 4)
        logs = particles.log_weights(evidence_of(particles), prior)
        proposal = proposal.moved_to(particles, logs)
        # After one round, a case whose shifts have not been found seems less likely than it is.
        if done >= _LEAST_ROUNDS and _effective_share(normalised(logs)) >= _ENOUGH_SHARE:
            break
    particles = proposal.sample(c.PARTICLES)
    evidence = evidence_of(particles)
    # Truncated importance sampling: no weight is more than the mean times the root of their number.
    weights = normalised(particles.log_weights(evidence, prior))
    too_much = np.log(np.maximum(weights * np.sqrt(len(weights)), 1))
    return replace(particles, log_ratio=particles.log_ratio - too_much), evidence


def normalised(logs: Floats) -> Floats:
    """Return the weights that have these logarithms, scaled to a sum of 1 along the last axis."""
    weights = np.exp(logs - logs.max(axis=-1, keepdims=True))
    return np.asarray(weights / weights.sum(axis=-1, keepdims=True))


def _effective_share(weights: Floats) -> Floats:
    return np.asarray(1 / (weights**2).sum(axis=-1) / weights.shape[-1])


def _tempered(logs: Floats) -> Floats:
    """Weights that are flattened until a few lucky particles cannot set the next proposal."""
    tempered = normalised(np.multiply.outer(0.8 ** np.arange(40), logs))
    return np.asarray(tempered[np.argmax(_effective_share(tempered) >= _ENOUGH_SHARE / 2)])


def _defensive(choices: Indices, weights: Floats, count: int) -> Floats:
    """The weight of each choice, with a share spread evenly so that none is ever left out."""
    return (1 - _EVEN_SHARE) * np.bincount(choices, weights, count) + _EVEN_SHARE / count


@cache
def _points(campaigns: int, count: int) -> tuple[Floats, Floats, Floats]:
    """A Kronecker lattice: the index times the square roots of the primes, less whole numbers."""
    index = np.arange(count) + 0.5
    roots = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23])[: campaigns + 1]
    ranks = (np.outer(index, roots) % 1).argsort(axis=0).argsort(axis=0)
    normal = normal_midpoints(count)[ranks[:, 1:]]
    return index / count, (ranks[:, 0] + 0.5) / count, normal
