"""The ranges that a parameter can have."""

from enum import StrEnum

import numpy as np
from scipy.special import expit, logit

from lifedist.arrays import Values


class Domain(StrEnum):
    """Where a parameter lies, with the map onto the whole real line that fitting works on."""

    POSITIVE = "positive"
    REAL = "real"
    UNIT = "unit"
    SIGNED_UNIT = "signed_unit"

    @property
    def bounds(self) -> tuple[float, float]:
        return _BOUNDS[self][:2]

    @property
    def description(self) -> str:
        return _BOUNDS[self][2]

    def contains(self, value: Values) -> Values:
        low, high = self.bounds
        if high == np.inf:
            return (value > low) & (value < high)
        return (value >= low) & (value <= high)

    @np.errstate(divide="ignore")
    def unconstrained(self, value: Values) -> Values:
        match self:
            case Domain.POSITIVE:
                return np.log(value)
            case Domain.UNIT:
                return logit(value)
            case Domain.SIGNED_UNIT:
                return 2 * np.arctanh(value)
        return value

    @np.errstate(over="ignore")
    def natural(self, z: Values) -> Values:
        match self:
            case Domain.POSITIVE:
                return np.exp(z)
            case Domain.UNIT:
                return expit(z)
            case Domain.SIGNED_UNIT:
                return np.tanh(z / 2)
        return z

    def slope(self, z: Values) -> Values:
        """The derivative of `natural`."""
        match self:
            case Domain.POSITIVE:
                return self.natural(z)
            case Domain.UNIT:
                return expit(z) * expit(-z)
            case Domain.SIGNED_UNIT:
                return 2 * expit(z) * expit(-z)
        return np.ones_like(z)


_BOUNDS = {
    Domain.POSITIVE: (0.0, np.inf, "a number above 0"),
    Domain.REAL: (-np.inf, np.inf, "a finite number"),
    Domain.UNIT: (0.0, 1.0, "a number from 0 to 1"),
    Domain.SIGNED_UNIT: (-1.0, 1.0, "a number from -1 to 1"),
}
