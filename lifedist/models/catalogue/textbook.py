"""The laws of the textbooks."""

from lifedist.models.baselines import (
    birnbaum_saunders,
    exponential,
    flexible_weibull,
    frechet,
    gamma,
    gompertz,
    inverse_gaussian,
    lindley,
    log_logistic,
    lognormal,
    lomax,
    nadarajah_haghighi,
    perks,
    weibull,
)
from lifedist.models.catalogue.symbols import (
    ALPHA,
    LAM,
    MU,
    RATE,
    REAL_MU,
    SCALE,
    SCALE1,
    SCALE2,
    SHAPE,
    SHAPE1,
    SHAPE2,
    SIGMA,
    THETA,
    WEIGHT,
    A,
    B,
)
from lifedist.models.generators import exponentiated, mixture
from lifedist.models.model import Model
from lifedist.models.relations import LARGE, exchange, holds, tends_to

EXPONENTIAL = Model(
    id="exponential",
    name="Exponential",
    abbreviation="Exp",
    chain=exponential(SCALE),
    defaults={"scale": 1},
    source="Textbook",
)

WEIBULL = Model(
    id="weibull",
    name="Weibull",
    abbreviation="W",
    chain=weibull(SHAPE, SCALE),
    defaults={"shape": 1.5, "scale": 1},
    source="Weibull (1951)",
    submodels=(holds("exponential", shape=1), holds("rayleigh", shape=2)),
)

GAMMA = Model(
    id="gamma",
    name="Gamma",
    abbreviation="Gamma",
    chain=gamma(SHAPE, SCALE),
    defaults={"shape": 2.5, "scale": 1},
    source="Textbook",
    submodels=(holds("exponential", shape=1), holds("moment_exp", shape=2, scale=LAM)),
)

LOGNORMAL = Model(
    id="lognormal",
    name="Lognormal",
    abbreviation="LN",
    chain=lognormal(REAL_MU, SIGMA),
    defaults={"mu": 0, "sigma": 0.6},
    source="Textbook",
)

LOG_LOGISTIC = Model(
    id="log_logistic",
    name="Log-logistic",
    abbreviation="LL",
    chain=log_logistic(SHAPE, SCALE),
    defaults={"shape": 3, "scale": 1},
    source="Textbook",
)

RAYLEIGH = Model(
    id="rayleigh",
    name="Rayleigh",
    abbreviation="R",
    chain=weibull(2, SCALE),
    defaults={"scale": 1},
    source="Textbook",
    note="Its scale is √2 times that of scipy.stats.rayleigh.",
)

LOMAX = Model(
    id="lomax",
    name="Lomax",
    abbreviation="Lomax",
    chain=lomax(SHAPE, SCALE),
    defaults={"shape": 3, "scale": 2},
    source="Lomax (1954)",
    submodels=(tends_to("exponential", shape=LARGE, scale=LARGE * SCALE),),
)

GOMPERTZ = Model(
    id="gompertz",
    name="Gompertz",
    abbreviation="Go",
    chain=gompertz(A, RATE),
    defaults={"a": 0.2, "rate": 1},
    source="Gompertz (1825)",
    submodels=(tends_to("exponential", a=LARGE, rate=1 / (LARGE * SCALE)),),
)

PERKS = Model(
    id="perks",
    name="Perks",
    abbreviation="Perks",
    chain=perks(ALPHA, LAM),
    defaults={"alpha": 0.2, "lam": 1.5},
    source="Perks (1932)",
    submodels=(tends_to("exponential", alpha=LARGE, lam=1 / SCALE),),
)

FRECHET = Model(
    id="frechet",
    name="Fréchet (inverse Weibull)",
    abbreviation="Fr",
    chain=frechet(SHAPE, SCALE),
    defaults={"shape": 3, "scale": 1},
    source="Fréchet (1927)",
)

LINDLEY = Model(
    id="lindley",
    name="Lindley",
    abbreviation="Lin",
    chain=lindley(THETA),
    defaults={"theta": 1},
    source="Lindley (1958)",
)

INVERSE_GAUSSIAN = Model(
    id="inverse_gaussian",
    name="Inverse Gaussian",
    abbreviation="IG",
    chain=inverse_gaussian(MU, LAM),
    defaults={"mu": 1, "lam": 3},
    source="Textbook",
)

BIRNBAUM_SAUNDERS = Model(
    id="birnbaum_saunders",
    name="Birnbaum-Saunders",
    abbreviation="BS",
    chain=birnbaum_saunders(SHAPE, SCALE),
    defaults={"shape": 0.6, "scale": 1},
    source="Birnbaum and Saunders (1969)",
)

EXPONENTIATED_EXPONENTIAL = Model(
    id="exponentiated_exponential",
    name="Exponentiated exponential",
    abbreviation="EE",
    chain=exponentiated(exponential(SCALE), ALPHA),
    defaults={"alpha": 2.5, "scale": 1},
    source="Gupta and Kundu (1999)",
    submodels=(holds("exponential", alpha=1),),
)

NADARAJAH_HAGHIGHI = Model(
    id="nadarajah_haghighi",
    name="Nadarajah-Haghighi",
    abbreviation="NH",
    chain=nadarajah_haghighi(ALPHA, RATE),
    defaults={"alpha": 2, "rate": 0.4},
    source="Nadarajah and Haghighi (2011)",
    submodels=(holds("exponential", alpha=1, rate=1 / SCALE),),
)

FLEXIBLE_WEIBULL = Model(
    id="flexible_weibull",
    name="Flexible Weibull extension",
    abbreviation="FWE",
    chain=flexible_weibull(A, B),
    defaults={"a": 0.5, "b": 1},
    source="Bebbington, Lai and Zitikis (2007)",
)

WEIBULL_MIXTURE = Model(
    id="weibull_mixture",
    name="Mixture of two Weibulls",
    abbreviation="W2",
    chain=mixture(weibull(SHAPE1, SCALE1), weibull(SHAPE2, SCALE2), WEIGHT),
    defaults={"weight": 0.3, "shape1": 1.5, "scale1": 1, "shape2": 5, "scale2": 3},
    source="Textbook",
    submodels=(tends_to("weibull", weight=1, shape1=SHAPE, scale1=SCALE),),
    swaps=(exchange((SCALE1, SCALE2), (SHAPE1, SHAPE2), weight=1 - WEIGHT),),
)
