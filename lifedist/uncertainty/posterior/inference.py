"""From a model, data and priors to a posterior, or to the reason why there is none."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np

from lifedist import limits
from lifedist.arrays import Floats
from lifedist.errors import InputError, check_whole
from lifedist.fitting.search import search
from lifedist.fitting.specification import Specification
from lifedist.fitting.tuning import SPIKE
from lifedist.formatting import format_percent, listed
from lifedist.uncertainty.posterior import diagnostics
from lifedist.uncertainty.posterior.density import Density
from lifedist.uncertainty.posterior.influence import Influence
from lifedist.uncertainty.posterior.priors.dimensions import dimensions
from lifedist.uncertainty.posterior.priors.prior import Prior, Priors
from lifedist.uncertainty.posterior.result import Posterior
from lifedist.uncertainty.posterior.sampler import rounds
from lifedist.uncertainty.posterior.sampler.laplace import laplace
from lifedist.uncertainty.posterior.sampler.proposal import Proposal
from lifedist.workers import computed
from lifedist.workers.tasks import Progress

DRAWS, FEWEST_DRAWS = 4000, 100
_MOST_MAXIMA = 6
_SPIKY = 0.1  # the share of draws with a spike, past which tied failures are shaping the posterior
_ROUNDING = "If the times were rounded, give them as intervals."


class NotConverged(InputError):
    """The sampler's independent runs disagree, so there is no answer."""


@dataclass(frozen=True)
class Setup:
    """All that comes before the draws. `best` is the highest log-likelihood that was found."""

    density: Density
    start: Proposal | None
    best: float


def sample_posterior(
    specification: Specification,
    priors: Priors | None = None,
    draws: int = DRAWS,
    seed: int = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
    maxima: Callable[[], Floats] | None = None,
) -> Posterior:
    """All the arithmetic goes to the executor. `maxima` may stand in for `maxima_of`."""
    _check(specification, draws, seed)
    model = specification.model
    setup = computed(partial(_set_up, specification, maxima), priors, executor)
    density, flexible = setup.density, not specification.problem.rigid
    chains = rounds.sample(density, setup.start, flexible, draws, int(seed), executor, progress)
    if chains is None:
        raise InputError(
            f"Under these priors, no {model.name} law was found that could have given the data. "
            "Widen the priors, and check their unit of time."
        )
    if not chains.converged:
        raise NotConverged(_not_converged(specification, density, chains))
    return computed(
        partial(_concluded, specification, setup, int(draws), int(seed)), chains, executor
    )


def _check(specification: Specification, draws: int, seed: int) -> None:
    sample = specification.sample
    sample.refuse("A posterior", "weight", instead="Use a fit, which gives sandwich errors.")
    if len(specification.held) == len(specification.model.parameters):
        raise InputError("Every parameter is held fixed, so there is no posterior. Free one.")
    check_whole(draws, "number of draws", FEWEST_DRAWS)
    check_whole(seed, "seed")
    limits.DRAWS.check(draws, "Use fewer draws")
    rows = sample.collapsed if specification.covariates is None else sample
    limits.POSTERIOR_CELLS.check(draws * len(rows.count), "Use fewer draws, or a fit")


@np.errstate(all="ignore")
def _set_up(
    specification: Specification, maxima: Callable[[], Floats] | None, priors: Priors | None
) -> Setup:
    density = Density.of(specification, Prior.of(specification, priors))
    z = maxima() if maxima else maxima_of(specification)
    points = density.points(z)
    starts = [laplace(density.rough, each) for each in points[density(points) > -np.inf]]
    best = density.loglik(z).max(initial=-np.inf if specification.sample.failures else 0.0)
    return Setup(density, Proposal.blend(starts) if starts else None, float(best))


def maxima_of(specification: Specification) -> Floats:
    """Rows of z at the likelihood's tops. Too few failures have none, and the prior leads."""
    space = specification.problem.space
    with suppress(InputError):
        if specification.sample.failures >= space.size:
            found = search(specification)
            return found.take(found.usable).z[:_MOST_MAXIMA]
    return np.empty((0, len(space.parameters)))


@np.errstate(all="ignore")
def _concluded(
    specification: Specification, setup: Setup, draws: int, seed: int, chains: rounds.Chains
) -> Posterior:
    density, prior, labellings = setup.density, setup.density.prior, setup.density.labellings
    # A short run is an even thinning of the longer one whose convergence was judged.
    length = -(-draws // rounds.CHAINS)
    points = chains.points[:, np.arange(length) * chains.points.shape[1] // length]
    z = density.z(points.reshape(-1, points.shape[-1]))[0]
    log_priors, logliks = labellings.log_prior(prior, z), density.loglik(z)
    labelled = labellings.told_apart(prior, z)
    if labelled:
        z = labellings.unfolded(prior, z, np.random.default_rng(seed))
    by_chain = z[:, prior.standard.free].reshape(points.shape)
    z, best = z[:draws], max(setup.best, logliks.max())
    influence = Influence(prior, z, log_priors[:draws], logliks[:draws], best)
    return Posterior.around(
        *(specification.model, specification.sample, specification.held, z),
        cautions=(*_spikes(specification, z), *influence.cautions()),
        remarks=(*influence.remarks(), *_remarks(specification, density, labelled)),
        fitted=specification,
        influence=influence,
        log_evidence=chains.log_evidence,
        evidence_error=chains.evidence_error,
        ess=diagnostics.effective_draws(by_chain),
        rhat=diagnostics.r_hat(by_chain),
    )


def _has_ties(specification: Specification) -> bool:
    rows = specification.sample.collapsed
    return bool((rows.count[rows.exact] > 1).any())


def _spikes(specification: Specification, z: Floats) -> Iterator[str]:
    problem = specification.problem
    if _has_ties(specification):
        ratios = problem.spike_ratio(problem.space.w(z[:: len(z) // FEWEST_DRAWS]))
        if (share := (ratios > SPIKE).mean()) > _SPIKY:
            yield (
                f"In {format_percent(share, 2)} of the draws the density is a spike on tied "
                f"failures, which says more about rounding than about life. {_ROUNDING}"
            )


def _remarks(specification: Specification, density: Density, labelled: bool) -> Iterator[str]:
    model = specification.model
    if not specification.sample.failures:
        yield "Nothing has failed, so the data only rule out short lives."
    if labelled:
        yield "The priors tell the components apart, so they keep their labels and are not ordered."
    elif swaps := density.labellings.swaps:
        order = listed(f"{swap.low.text} ≤ {swap.high.text.strip('()')}" for swap in swaps)
        yield f"Other values give the same law, so every draw is put in the order {order}."
    whole_family = specification.held == model.redundant and specification.covariates is None
    if whole_family and density.prior.defaults and not dimensions(model)[1] and model.has_scale:
        yield "The default priors of this model depend on the unit of time."


def _not_converged(specification: Specification, density: Density, chains: rounds.Chains) -> str:
    standard = density.prior.standard
    troubled = (chains.ess < rounds.FEWEST_EFFECTIVE) | ~(chains.rhat < rounds.LARGEST_R_HAT)
    names = [standard.names[place] for place in np.array(standard.order)[troubled]]
    about = listed(names) if names else "how much of the posterior there is"
    return (
        f"The sampler did not converge, so there is no answer: its independent runs disagree about "
        f"{about} (R-hat {chains.rhat.max():.2f}, {chains.ess.min():,.0f} effective draws). The "
        f"data probably cannot pin down all of {specification.model.name}. Give narrower priors, "
        f"hold a parameter fixed, use a simpler model, or ask for more draws."
        + f" {_ROUNDING}"
        * _has_ties(specification)
    )
