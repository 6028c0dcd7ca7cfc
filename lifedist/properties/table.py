"""The properties that are single numbers: as a table, and as a surface over parameters."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifedist.errors import InputError, check_choice
from lifedist.models.distribution import Distribution
from lifedist.properties import arguments, entropy, inequality, moments, quantiles, risk, transforms
from lifedist.properties.values import PropertyValue


@dataclass(frozen=True)
class Property:
    label: str
    meaning: str
    compute: Callable[[Distribution], PropertyValue]


PROPERTIES = {
    "mean": Property("Mean", "The mean time to failure, E[X]", moments.mean),
    "sd": Property("Standard deviation", "The square root of the variance", moments.std),
    "variance": Property("Variance", "The mean squared distance from the mean", moments.var),
    "cv": Property(
        "Coefficient of variation",
        "The standard deviation over the mean; 1 for an exponential",
        moments.coefficient_of_variation,
    ),
    "dispersion_index": Property(
        "Index of dispersion", "The variance over the mean", moments.dispersion_index
    ),
    "skewness": Property("Skewness", "The third standardised moment", moments.skewness),
    "kurtosis": Property(
        "Kurtosis", "The fourth standardised moment; 3 for a normal", moments.kurtosis
    ),
    **{
        f"raw_moment_{order}": Property(
            f"{word} raw moment", f"E[X{power}]", partial(transforms.moment, order=order)
        )
        for order, word, power in ((2, "Second", "²"), (3, "Third", "³"), (4, "Fourth", "⁴"))
    },
    "mean_deviation": Property(
        "Mean deviation about the mean", "The mean distance from the mean", moments.mean_deviation
    ),
    "median_deviation": Property(
        "Mean deviation about the median",
        "The mean distance from the median",
        partial(moments.mean_deviation, about="median"),
    ),
    "q25": Property(
        "Lower quartile", "A quarter have failed by then", partial(quantiles.quantile, share=0.25)
    ),
    "median": Property("Median", "Half have failed by then", quantiles.median),
    "q75": Property(
        "Upper quartile",
        "Three quarters have failed by then",
        partial(quantiles.quantile, share=0.75),
    ),
    "interquartile_range": Property(
        "Interquartile range", "The distance between the quartiles", quantiles.interquartile_range
    ),
    "bowley_skewness": Property(
        "Bowley's skewness", "Skewness from the quartiles, from -1 to 1", quantiles.bowley_skewness
    ),
    "moors_kurtosis": Property(
        "Moors' kurtosis", "Kurtosis from the octiles; 1.233 for a normal", quantiles.moors_kurtosis
    ),
    "gini": Property("Gini index", "0 if all lives are equal, and 1 at most", inequality.gini),
    "entropy": Property("Shannon entropy", "-E[log f(X)], in nats", entropy.entropy),
    "extropy": Property("Extropy", "-E[f(X)]/2", entropy.extropy),
    "value_at_risk": Property(
        "Value at risk, 95%", "95% of values lie below it", partial(risk.value_at_risk, level=0.95)
    ),
    "tail_value_at_risk": Property(
        "Tail value at risk, 95%",
        "The mean of the highest 5%",
        partial(risk.tail_value_at_risk, level=0.95),
    ),
}


def _property(key: str) -> Property:
    check_choice(key, PROPERTIES, "property named")
    return PROPERTIES[key]


def property_table(dist: Distribution, keys: Iterable[str] | None = None) -> pd.DataFrame:
    """The properties of `dist`, or only `keys`: the label, the value, and why if it is not finite.

    >>> table = ld.property_table(ld.model("lomax")(shape=2, scale=1), ["mean", "variance"])
    >>> table["value"].round(3).tolist()
    [1.0, inf]
    """
    arguments.require_single(dist, "A table of properties", "property_surface")
    keys = [keys] if isinstance(keys, str) else keys
    chosen = {key: _property(key) for key in (PROPERTIES if keys is None else keys)}
    answers = [each.compute(dist) for each in chosen.values()]
    return pd.DataFrame(
        {
            "property": [each.label for each in chosen.values()],
            "value": [float(each.value) for each in answers],
            "reason": [each.reason for each in answers],
        },
        index=list(chosen),
    )


def on_grid(dist: Distribution, axes: Mapping[str, ArrayLike]) -> Distribution:
    """The distribution with some parameters swept, each along its own axis, in the order given."""
    arguments.require_single(dist, "A grid", "the distribution's own methods")
    if not isinstance(axes, Mapping):
        raise InputError("Give each axis with its values, as in {'shape': [1, 2, 3]}.")
    swept = dist.model.checked(axes)
    grids = np.meshgrid(*(swept[name] for name in axes), indexing="ij", sparse=True)
    params = dict(zip(axes, grids, strict=True))
    domains = {parameter.name: parameter.domain for parameter in dist.model.parameters}
    point = {name: domains[name].unconstrained(values) for name, values in params.items()}
    return Distribution(dist.model, dist.params | params, dist.point | point)


def property_surface(dist: Distribution, key: str, axes: Mapping[str, ArrayLike]) -> PropertyValue:
    """The property `key` of `property_table` over a grid: `axes` gives values by parameter.

    The other parameters are those of `dist`. The result has the `value`, and a `reason` for any
    that is not finite.

    >>> gamma = ld.model("gamma")(shape=1, scale=1)
    >>> axes = {"shape": [1, 2], "scale": [1, 10]}
    >>> ld.property_surface(gamma, "mean", axes).value.round(3).tolist()
    [[1.0, 10.0], [2.0, 20.0]]
    """
    return _property(key).compute(on_grid(dist, axes))
