"""The parameters that the catalogue's entries are written with, and a way to fix some."""

from lifedist.models.domains import Domain
from lifedist.models.model import Model
from lifedist.models.relations import Submodel
from lifedist.models.terms import Constant, Parameter, substitute

A, B, C, D, K, S = map(Parameter, "abcdks")
ALPHA, BETA, DELTA, THETA = map(Parameter, ("alpha", "beta", "delta", "theta"))
LAM, MU, NU, SIGMA, ZETA = map(Parameter, ("lam", "mu", "nu", "sigma", "zeta"))
SHAPE, SCALE, RATE = map(Parameter, ("shape", "scale", "rate"))
C1, C2, K1, K2, S1, S2 = map(Parameter, ("c1", "c2", "k1", "k2", "s1", "s2"))
SHAPE1, SHAPE2, SCALE1, SCALE2 = map(Parameter, ("shape1", "shape2", "scale1", "scale2"))
REAL_ALPHA, REAL_LAM, REAL_MU, REAL_THETA = (
    Parameter(name, Domain.REAL) for name in ("alpha", "lam", "mu", "theta")
)
UNIT_THETA, WEIGHT = Parameter("theta", Domain.UNIT), Parameter("weight", Domain.UNIT)
SIGNED_LAM = Parameter("lam", Domain.SIGNED_UNIT)


def special_case(
    parent: Model,
    fixed: dict[str, float],
    id: str,
    name: str,
    abbreviation: str,
    submodels: tuple[Submodel, ...] = (),
) -> Model:
    """The parent with some of its parameters fixed."""
    return Model(
        id=id,
        name=name,
        abbreviation=abbreviation,
        chain=substitute(parent.chain, {key: Constant(value) for key, value in fixed.items()}),
        defaults={key: value for key, value in parent.defaults.items() if key not in fixed},
        source=parent.source,
        submodels=submodels,
    )
