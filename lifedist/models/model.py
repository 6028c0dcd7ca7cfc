"""A family of distributions: a chain, its parameters, and what is known about it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifedist.arrays import Floats, Values
from lifedist.display import Shown
from lifedist.errors import InputError, suggestion
from lifedist.models import branches, identifiability, latex
from lifedist.models.bounded import Bounded
from lifedist.models.chains import Chain, Mixture, Shift
from lifedist.models.distribution import Distribution
from lifedist.models.links import Plus
from lifedist.models.numerical import NumericalLink
from lifedist.models.relations import Submodel, Swap
from lifedist.models.terms import Operation, Parameter, Term, parameters_in, walk


@dataclass(frozen=True, eq=False)
class Model(Shown):
    """A family of distributions, from `model` or `define`. Call it with its parameters to get one.

    `defaults` puts the parameters in order and gives values that show the family well. `redundant`
    gives those that no data can tell from the others, with the values at which fits hold them.

    >>> weibull = ld.model("weibull")
    >>> weibull.parameter_names, weibull(2, scale=10)
    (('shape', 'scale'), weibull(shape=2, scale=10))
    """

    id: str
    name: str
    chain: Chain = field(repr=False)
    defaults: Mapping[str, float] = field(repr=False)
    abbreviation: str = field(default="", repr=False)
    source: str = field(default="", repr=False)
    note: str = field(default="", repr=False)
    submodels: tuple[Submodel, ...] = field(default=(), repr=False)
    redundant: Mapping[str, float] = field(default_factory=dict, repr=False)
    swaps: tuple[Swap, ...] = field(default=(), repr=False)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and (self.id, self.chain) == (other.id, other.chain)

    def __hash__(self) -> int:
        return hash(self.id)

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        found = parameters_in(self.chain)
        return tuple(found[name] for name in self.defaults)

    @property
    def parameter_names(self) -> tuple[str, ...]:
        return tuple(self.defaults)

    @property
    def size(self) -> int:
        """The number of parameters that a fit estimates."""
        return len(self.defaults) - len(self.redundant)

    @property
    def construction(self) -> str:
        """How the model is built, as in 'odd_burr(burr10)'."""
        return self.chain.formula.label if self.chain.formula else self.id

    @cached_property
    def formulas(self) -> tuple[str, ...]:
        """LaTeX equations of the model, then of the laws that it is built from."""
        return tuple(latex.formula_lines(self.chain.formula)) if self.chain.formula else ()

    @cached_property
    def modes(self) -> tuple[branches.Mode, ...]:
        """The laws that this one adds or mixes, if it is a sum or a mixture."""
        return branches.modes(self.chain)

    @cached_property
    def may_mix(self) -> bool:
        """Whether it mixes populations, or is a formula of several parts, which might."""
        typed_parts = self.can_lose_digits and bool(branches.branches(self.chain))
        return typed_parts or any(isinstance(node, Mixture) for node in walk(self.chain))

    @cached_property
    def has_threshold(self) -> bool:
        return any(isinstance(node, Shift) for node in walk(self.chain))

    @cached_property
    def thresholds(self) -> tuple[str, ...]:
        """The parameters that are an age before which something cannot fail."""
        shifts = (node.threshold for node in walk(self.chain) if isinstance(node, Shift))
        return tuple(dict.fromkeys(each.name for each in shifts if isinstance(each, Parameter)))

    @cached_property
    def can_be_cured(self) -> bool:
        return any(
            isinstance(node, Plus) or isinstance(node, NumericalLink) and node.is_cured
            for node in walk(self.chain)
        )

    @cached_property
    def can_lose_digits(self) -> bool:
        """Whether it is typed or integrated, and so gives NaN where it has no reliable figure."""
        return any(isinstance(node, NumericalLink) for node in walk(self.chain))

    @cached_property
    def is_confined(self) -> bool:
        """Whether failures may have a first age above 0, or a last one."""
        return any(isinstance(node, Shift | Bounded) for node in walk(self.chain))

    @cached_property
    def end_parameter(self) -> str | None:
        """The parameter that is the last age at which a unit can fail, if there is one."""
        match self.chain.links[0]:
            case Bounded(end=Parameter(name=name)):
                return name
            case Shift(start, Chain((Bounded(Operation("-", Parameter(name), less)), *_))):
                return name if less == start else None
        return None

    @cached_property
    @np.errstate(all="ignore")
    def fixed_support(self) -> tuple[float, float]:
        """The first and last ages that no parameter can move, such as (0, 1) for a proportion."""
        if not self.is_confined:
            return 0.0, np.inf
        moves = np.random.default_rng(0).uniform(-0.1, 0.1, (2, len(self.defaults)))
        low, high = self.at(self.unconstrained(self.defaults) + moves).support()
        first, last = (float(np.max(end)) if np.ptp(end) == 0 else None for end in (low, high))
        return first or 0.0, last or np.inf

    def covers(self, lower: Floats, upper: Floats) -> bool:
        """Whether lifetimes known to lie between these bounds can lie in the support."""
        low, high = self.fixed_support
        return bool(np.all(upper > low) and np.all(lower < high))

    def require_support(self, lower: Floats, upper: Floats) -> None:
        if not self.covers(lower, upper):
            low, high = self.fixed_support
            span = f"between {low:g} and {high:g}" if high < np.inf else f"above {low:g}"
            outside = lower.max() if lower.max() >= high else upper.min()
            raise InputError(
                f"{self.name} is for values {span}, and these data have {outside:g}. "
                "Choose another model, or rescale the data."
            )

    @cached_property
    def scale_hold(self) -> dict[str, float]:
        """The parameter to hold, with its value, when something else supplies a scale of time.

        Empty for a model with no scale, whose fit changes with the unit of time.
        """
        return identifiability.scale_hold(self.chain, self.defaults, self.redundant)

    @cached_property
    def has_scale(self) -> bool:
        """Whether a change of the unit of time leaves the family as it is."""
        return identifiability.has_scale(self.chain, self.defaults, self.redundant)

    def __call__(self, *values: ArrayLike, **named: ArrayLike) -> Distribution:
        names = self.parameter_names
        if "lambda" in names and "lambda_" in named:  # Python keeps the word for itself
            named["lambda"] = named.pop("lambda_")
        given = dict(zip(names, values, strict=False))
        if len(values) > len(names) or given.keys() & named.keys():
            raise InputError(f"{self.name} takes one value each for {', '.join(names)}.")
        params = self.checked({**self.redundant, **given, **named})
        if missing := [name for name in names if name not in params]:
            raise InputError(f"{self.name} also needs a value for {', '.join(missing)}.")
        point = {p.name: p.domain.unconstrained(params[p.name]) for p in self.parameters}
        try:
            return Distribution(self, params, point)
        except ValueError:
            raise InputError("The arrays of parameters must have matching shapes.") from None

    def checked(self, values: Mapping[str, Any]) -> dict[str, Values]:
        """Some of the parameters' values as floats, in order, each inside its domain."""
        for name in values:
            if name not in self.defaults:
                raise InputError(
                    f"{self.name} has no parameter '{name}'.{suggestion(str(name), self.defaults)} "
                    f"Its parameters are {', '.join(self.defaults)}."
                )
        return {p.name: _inside(p, values[p.name]) for p in self.parameters if p.name in values}

    def at(self, z: Floats) -> Distribution:
        """The distribution at unconstrained parameters, which lie along the last axis of z."""
        point = self.point(z)
        params = {p.name: p.domain.natural(point[p.name]) for p in self.parameters}
        return Distribution(self, params, point)

    def point(self, z: Floats) -> dict[str, Values]:
        return {name: z[..., place][()] for place, name in enumerate(self.defaults)}

    def unconstrained(self, params: Mapping[str, Values]) -> Floats:
        """Parameters by name as z: their logs, logits and so on, along a last axis."""
        values = {**self.redundant, **params}
        columns = (
            p.domain.unconstrained(np.asarray(values[p.name], float)) for p in self.parameters
        )
        return np.stack(np.broadcast_arrays(*columns), axis=-1)

    def natural(self, z: Floats) -> Floats:
        """The parameters' own values for z, along the same axis."""
        return np.stack([p.domain.natural(z[..., i]) for i, p in enumerate(self.parameters)], -1)

    @np.errstate(all="ignore")
    def mapped(self, terms: Mapping[str, Term], point: Mapping[str, Values]) -> Floats:
        """z, with the named parameters set to terms at `point`, and the rest taken from it."""
        known = self.point(self.unconstrained(self.defaults)) | dict(point)
        columns = (
            p.unconstrained(terms[p.name], point) if p.name in terms else known[p.name]
            for p in self.parameters
        )
        return np.stack(np.broadcast_arrays(*columns), axis=-1)

    def relabelled(
        self, z: Floats, held: Mapping[str, float], like: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """Rows of z with like components in their usual order, or in the order of `like`.

        A swap is linear in z. The matrices that were applied come second, to carry a covariance.
        """
        size = len(self.defaults)
        applied = np.tile(np.eye(size), (len(z), 1, 1))
        for swap in self.swaps * len(self.swaps):
            if swap.becomes.keys() & held.keys():
                continue
            turn = self._out_of_order(swap, z)
            if like is not None:
                turn = turn ^ self._out_of_order(swap, like)
            z = np.where(turn[:, None], self.mapped(swap.becomes, self.point(z)), z)
            matrix = self.mapped(swap.becomes, self.point(np.eye(size))).T.round()
            applied[turn] = matrix @ applied[turn]
        return z, applied

    def held_with(self, fixed: Mapping[str, float] | None) -> dict[str, float]:
        """The parameters that a fit holds: those given, and any that are still redundant."""
        if not isinstance(fixed, Mapping | None):
            raise InputError("Give the fixed parameters with their values, as in {'shape': 2}.")
        given = self.checked(fixed or {})
        if any(np.ndim(value) for value in given.values()):
            raise InputError("Give one number for each parameter that is held fixed.")
        if not given or given.keys() in (self.redundant.keys(), self.defaults.keys()):
            return dict(self.redundant) | given
        order = [*self.redundant, *self.parameter_names[::-1]]
        return identifiability.redundant(self.chain, self.defaults, given, order)

    @np.errstate(all="ignore")
    def _out_of_order(self, swap: Swap, z: Floats) -> Values:
        point = self.point(z)
        return np.asarray(swap.low.value(point) > swap.high.value(point))


def _inside(parameter: Parameter, value: Any) -> Values:
    try:
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        array = np.asarray(np.nan)
    if not np.all(parameter.domain.contains(array)):
        shown = f", not {str(value)[:30]}" if array.ndim == 0 else ""
        raise InputError(f"'{parameter.name}' must be {parameter.domain.description}{shown}.")
    return float(array) if array.ndim == 0 else array
