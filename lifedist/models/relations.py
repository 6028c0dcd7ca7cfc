"""When a family equals a simpler one, and when it equals itself at other values."""

from collections.abc import Mapping
from dataclasses import dataclass

from lifedist.models.terms import Constant, Parameter, Term, as_term

# Stands for infinity where a sub-model is a limit, and leaves the two equal to about 1e-9.
LARGE = 1e10


@dataclass(frozen=True)
class Submodel:
    """A simpler model that a family holds, or tends to on the boundary of its parameters.

    `at` gives the family's parameters in terms of the simpler model's. One that is not named keeps
    its value if the simpler model has it too, and otherwise plays no part, or in a built sum,
    belongs to the component that fades away.
    """

    id: str
    at: Mapping[str, Term]
    on_boundary: bool = False

    @property
    def condition(self) -> str:
        """The values that reduce the family, as in 'a = 1, b = 1'."""
        fixed = {name: term.number for name, term in self.at.items() if isinstance(term, Constant)}
        limits = {LARGE: "→ ∞", 1 / LARGE: "→ 0"}
        listed = (f"{name} {limits.get(value, f'= {value:g}')}" for name, value in fixed.items())
        equal = (
            f"{name} = {term.name}" for name, term in self.at.items() if isinstance(term, Parameter)
        )
        return ", ".join(listed) or ("in a limit" if self.on_boundary else ", ".join(equal))


def holds(model_id: str, **at: Term | float) -> Submodel:
    """A sub-model at interior values of the parameters."""
    return Submodel(model_id, {name: as_term(term) for name, term in at.items()})


def tends_to(model_id: str, **at: Term | float) -> Submodel:
    """A sub-model on the boundary of the parameters."""
    return Submodel(model_id, holds(model_id, **at).at, on_boundary=True)


@dataclass(frozen=True)
class Swap:
    """Other values that give the same distribution. Fits are reported with `low` <= `high`."""

    becomes: Mapping[str, Term]
    low: Term
    high: Term


def exchange(*pairs: tuple[Parameter, Parameter], **others: Term) -> Swap:
    """Two like components trading places, reported in the order of the first pair."""
    becomes = {a.name: b for pair in pairs for a, b in (pair, pair[::-1])}
    return Swap({**becomes, **others}, *pairs[0])
