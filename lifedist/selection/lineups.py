"""Choosing models to compare: ready sets, lists written as text, and a search of the catalogue."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from lifedist.errors import InputError, check_choice
from lifedist.models.catalogue import CATALOGUE
from lifedist.models.expressions import QUOTED, ModelLike, model
from lifedist.models.model import Model
from lifedist.models.search import search
from lifedist.samples.sample import Sample


@dataclass(frozen=True)
class Lineup:
    name: str
    summary: str
    models: tuple[str, ...]


def _ids(text: str) -> tuple[str, ...]:
    return tuple(text.split())


_CLASSICS = _ids("exponential weibull gamma lognormal log_logistic")
_PAPERS = _ids("chen_burr12 additive_chen burr12_moment_exp odd_burr_burr10 harmonic_burr12")
_PROPORTIONS = _ids("beta kumaraswamy unit_weibull")
_BATHTUB = _ids("""
    chen_burr12 additive_chen chen chen_compound_exponential
    chen_compound_rayleigh chen_log_logistic chen_perks weibull_chen chen_weibull
    burr12_modified_weibull additive_weibull perks4 modified_weibull
    burr12_moment_exp log_logistic_moment_exp burr3_moment_exp weibull_moment_exp
    gen_exp_moment_exp exp_moment_exp odd_burr_burr10 burr10 odd_burr10 prhr_burr10
    odd_lindley_burr10 transmuted_burr10 exponentiated_weibull odd_lindley_exp_weibull
    burr10_exp_weibull poisson_topp_leone_weibull gamma_weibull kumaraswamy_weibull beta_weibull
    modified_beta_weibull mcdonald_weibull transmuted_modified_weibull transmuted_exp_gen_weibull
    transmuted_additive_weibull odd_weibull_weibull odd_log_logistic_weibull
    gamma_exp_exponential weibull_burr12 gompertz_modified_burr12 odd_exp_half_logistic_burr12
    generalised_gamma
""")
# Proposed and used as bathtubs, although their hazard falls again in the far tail.
_BATHTUB_UNTIL_LATE = _ids("additive_burr12 perks_weibull weibull_mixture")


def _paper(source: str, own: str, rivals: str) -> Lineup:
    summary = f"{CATALOGUE[own].name}, and the rivals that its paper sets against it."
    return Lineup(source, summary, (own, *_ids(rivals)))


LINEUPS = {
    "standard": Lineup(
        "Classics and recent models",
        "Five textbook models, and five flexible ones from recent papers.",
        _CLASSICS + _PAPERS,
    ),
    "classics": Lineup("Classics", "The five models of every textbook.", _CLASSICS),
    "papers": Lineup("Recent models", "Five flexible models, from the Papers page.", _PAPERS),
    "bathtub": Lineup(
        "Bathtub hazards",
        "Models whose hazard can fall and then rise.",
        _BATHTUB + _BATHTUB_UNTIL_LATE,
    ),
    "everything": Lineup(
        "Everything",
        "The whole catalogue. The laws for proportions join it when the data lie below 1.",
        tuple(name for name in CATALOGUE if name not in _PROPORTIONS),
    ),
    "proportions": Lineup("Proportions", "Laws for values between 0 and 1.", _PROPORTIONS),
    "kalantan": _paper(
        "Kalantan et al. (2024)",
        "chen_burr12",
        """chen_perks weibull_chen burr12_modified_weibull additive_weibull additive_chen
        additive_burr12 chen burr12""",
    ),
    "mendez_gonzalez": _paper(
        "Méndez-González et al. (2023)",
        "additive_chen",
        "chen_weibull perks_weibull additive_weibull perks4 modified_weibull sarhan_zaindin",
    ),
    "bhatti": _paper(
        "Bhatti et al. (2021)",
        "burr12_moment_exp",
        """burr3_moment_exp weibull_moment_exp gen_exp_moment_exp exp_moment_exp gen_moment_exp
        moment_exp burr12""",
    ),
    "butt_khalil": _paper(
        "Butt and Khalil (2020)",
        "odd_burr_burr10",
        """burr10 odd_lindley_exp_weibull odd_lindley_burr10 burr10_exp_weibull
        poisson_topp_leone_weibull marshall_olkin_weibull gamma_weibull kumaraswamy_weibull
        beta_weibull transmuted_modified_weibull modified_beta_weibull mcdonald_weibull
        transmuted_exp_gen_weibull weibull transmuted_additive_weibull transmuted_burr10
        odd_weibull_weibull gamma_exp_exponential exponentiated_weibull transmuted_weibull
        odd_log_logistic_weibull""",
    ),
    "ocloo": _paper(
        "Ocloo et al. (2023)",
        "harmonic_burr12",
        """marshall_olkin_exp_burr12 exp_burr12_poisson marshall_olkin_gen_burr12 weibull_burr12
        kumaraswamy_exp_burr12 kumaraswamy_burr12 exp_exponential_burr12 gompertz_modified_burr12
        odd_exp_half_logistic_burr12""",
    ),
}
STANDARD = LINEUPS["standard"].models


def lineup(name: str) -> list[str]:
    """The ids in the ready set `name`, such as "classics", "standard", "bathtub" or "everything".

    >>> ld.lineup("classics")
    ['exponential', 'weibull', 'gamma', 'lognormal', 'log_logistic']
    """
    check_choice(name, LINEUPS, "ready set named")
    return list(LINEUPS[name].models)


def lineups_for(sample: Sample | None) -> dict[str, Lineup]:
    """The ready sets to offer for a sample: laws on (0, 1) only if it lies there."""
    if sample is None or not CATALOGUE[_PROPORTIONS[0]].covers(sample.lower, sample.upper):
        return {key: each for key, each in LINEUPS.items() if key != "proportions"}
    return LINEUPS | {"everything": replace(LINEUPS["everything"], models=tuple(CATALOGUE))}


def chosen_models(
    models: ModelLike | Iterable[ModelLike] | None, sample: Sample | None = None
) -> list[Model]:
    """Each model once, from models, ids, expressions and the names of ready sets.

    One string may list several with commas. None is all of the catalogue that suits the sample.
    """
    models, sets = "everything" if models is None else models, LINEUPS | lineups_for(sample)
    if isinstance(models, str):
        models = _split(models)
    chosen: dict[str, Model] = {}
    for name in models if isinstance(models, Iterable) else [models]:
        ready = sets.get(name) if isinstance(name, str) else None
        chosen |= {each.id: each for each in map(model, ready.models if ready else [name])}
    if not chosen:
        raise InputError("No model is chosen. Name at least one, such as 'weibull'.")
    return list(chosen.values())


def search_models(query: str, among: Iterable[Model] | None = None) -> list[str]:
    """The ids and expressions that have every word of the `query`, the best named first.

    It looks in a model's id, names, abbreviation, source, construction and ready sets. Case,
    accents, punctuation and American spelling do not matter. `among` gives the ids to look through.

    >>> ld.search_models("Weibull 3P")[0], ld.search_models("limited failure population")[0]
    ('weibull3', 'cured(weibull)')
    """
    tags = {
        name: " ".join(key for key in ("classics", "bathtub") if name in LINEUPS[key].models)
        for name in CATALOGUE
    }
    return search(query, CATALOGUE.values() if among is None else among, tags)


def _split(text: str) -> list[str]:
    """The parts between the commas that lie outside all brackets and quotes."""
    depth, cuts = 0, [-1]
    for mark in re.finditer(f"{QUOTED.pattern}|[(),]", text):
        depth += (mark[0] == "(") - (mark[0] == ")")
        if mark[0] == "," and depth <= 0:
            cuts.append(mark.start())
    parts = (text[a + 1 : b].strip() for a, b in zip(cuts, [*cuts[1:], len(text)], strict=True))
    return [part for part in parts if part]
