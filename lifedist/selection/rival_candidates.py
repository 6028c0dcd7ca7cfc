"""The models that a search for rivals tries."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement

from lifedist.models.catalogue import CATALOGUE
from lifedist.models.generators import GENERATORS
from lifedist.models.model import Model
from lifedist.samples.sample import Sample
from lifedist.selection.entries import Entry

# These make a law for other data, or one whose likelihood has an edge or an integral inside it.
_LEFT_OUT = ("unit", "shifted", "length_biased")
_LARGEST_BASE = 2  # parameters


def catalogue_up_to(size: int, sample: Sample) -> list[Model]:
    """The catalogue's models that suit the sample and estimate at most so many parameters."""
    return [
        each
        for each in CATALOGUE.values()
        if each.size <= size and each.covers(sample.lower, sample.upper)
    ]


def built_up_to(size: int, ranking: Sequence[Entry], sample: Sample) -> list[str]:
    """Expressions for generators, sums and mixtures of the small laws in a ranking.

    Those of the best laws come first, and among them those that add the fewest parameters.
    """
    laws = (CATALOGUE.get(entry.id) for entry in ranking if entry.figures and not entry.flaw)
    bases = [law for law in laws if law and law.size <= _LARGEST_BASE and not law.is_confined]
    known = {each.construction for each in CATALOGUE.values()}
    built = sorted(_built(bases, some_survive=sample.failures < sample.n))
    return [text for _, count, text in built if count <= size and text not in known]


def _built(bases: Sequence[Model], some_survive: bool) -> Iterator[tuple[int, int, str]]:
    """Each expression after its place in the queue and its number of parameters."""
    for place, law in enumerate(bases):
        for key, generator in GENERATORS.items():
            useless = key == "scaled" and law.has_scale or key == "cured" and not some_survive
            if generator.inputs == 1 and key not in _LEFT_OUT and not useless:
                added = len(generator.knobs)
                # A law has some thirty generators, which would crowd out every other law.
                yield 2 * place + 2 * added, law.size + added, f"{key}({law.id})"
    for (i, first), (j, second) in combinations_with_replacement(enumerate(bases), 2):
        count = first.size + second.size
        if first != second or first.size > 1:
            yield (i + j) // 2, count, f"{first.id} + {second.id}"
        yield i + j, count + 1, f"mixture({first.id}, {second.id})"
