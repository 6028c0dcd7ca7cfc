"""The Burr XII and the models built on it."""

from lifedist.models.baselines import burr12, modified_log_logistic
from lifedist.models.catalogue.symbols import (
    ALPHA,
    BETA,
    DELTA,
    LAM,
    NU,
    RATE,
    REAL_THETA,
    SCALE,
    SHAPE,
    THETA,
    UNIT_THETA,
    ZETA,
    A,
    B,
    C,
    D,
    K,
    S,
    special_case,
)
from lifedist.models.generators import (
    exponentiated,
    gompertz,
    harmonic_mixture,
    kumaraswamy,
    lehmann2,
    marshall_olkin,
    odd_exp_half_logistic,
    odd_weibull,
    poisson_minimum,
    scaled,
)
from lifedist.models.model import Model
from lifedist.models.relations import LARGE, Swap, holds, tends_to
from lifedist.models.terms import Constant

HARMONIC_BURR12 = Model(
    id="harmonic_burr12",
    name="Harmonic mixture Burr XII",
    abbreviation="HMBXII",
    chain=harmonic_mixture(burr12(ZETA, NU), ALPHA, UNIT_THETA),
    defaults={"alpha": 0.5, "theta": 0.2, "zeta": 2.6, "nu": 1.2},
    source="Ocloo et al. (2023)",
    submodels=(tends_to("burr12", theta=1, zeta=C, nu=K),),
    swaps=(
        Swap({"alpha": 1 / ALPHA, "theta": 1 - UNIT_THETA, "nu": ALPHA * NU}, ALPHA, Constant(1)),
    ),
    note="Fits are reported with alpha ≤ 1, as (1/alpha, 1 - theta, zeta, alpha·nu) is the "
    "same distribution.",
)

BURR12 = Model(
    id="burr12",
    name="Burr XII (no scale)",
    abbreviation="BXII",
    chain=burr12(C, K),
    defaults={"c": 2.5, "k": 1.5},
    source="Burr (1942)",
    submodels=(holds("compound_rayleigh", c=2),),
    note="When every time is above 1, fits run to a Pareto limit in which only c·k matters.",
)

COMPOUND_RAYLEIGH = special_case(
    BURR12,
    {"c": 2},
    id="compound_rayleigh",
    name="Compound Rayleigh",
    abbreviation="CR",
)

SCALED_BURR12 = Model(
    id="scaled_burr12",
    name="Burr XII with a scale",
    abbreviation="BXII3",
    chain=scaled(burr12(C, K), SCALE),
    defaults={"c": 2.5, "k": 1.5, "scale": 2},
    source="Burr (1942)",
    submodels=(
        holds("burr12", scale=1),
        holds("log_logistic", k=1, c=SHAPE),
        holds("lomax", c=1, k=SHAPE),
        tends_to("weibull", c=SHAPE, k=LARGE, scale=SCALE * LARGE ** (1 / SHAPE)),
    ),
)

MARSHALL_OLKIN_EXP_BURR12 = Model(
    id="marshall_olkin_exp_burr12",
    name="Marshall-Olkin exponentiated Burr XII",
    abbreviation="MOEBXII",
    chain=marshall_olkin(exponentiated(burr12(C, K), LAM), ALPHA),
    defaults={"alpha": 3, "lam": 0.7, "c": 2.5, "k": 1.5},
    source="Cordeiro et al. (2017)",
    submodels=(
        holds("marshall_olkin_gen_burr12", lam=1, alpha=DELTA, c=ALPHA, k=A * BETA),
        holds("burr12", alpha=1, lam=1),
    ),
)

EXP_BURR12_POISSON = Model(
    id="exp_burr12_poisson",
    name="Exponentiated Burr XII Poisson",
    abbreviation="EBXIIP",
    chain=poisson_minimum(exponentiated(burr12(C, K), ALPHA), REAL_THETA),
    defaults={"alpha": 0.8, "theta": -2, "c": 2.5, "k": 1.5},
    source="Nasir et al. (2018)",
    submodels=(holds("burr12", alpha=1, theta=0),),
)

MARSHALL_OLKIN_GEN_BURR12 = Model(
    id="marshall_olkin_gen_burr12",
    name="Marshall-Olkin generalized Burr XII",
    abbreviation="MOGBXII",
    chain=marshall_olkin(lehmann2(burr12(ALPHA, BETA), A), DELTA),
    defaults={"alpha": 2.5, "beta": 1.5, "delta": 3, "a": 1},
    source="Afify and Abdellatif (2020)",
    submodels=(holds("burr12", delta=1, a=1, alpha=C, beta=K),),
    redundant={"a": 1.0},
)

WEIBULL_BURR12 = Model(
    id="weibull_burr12",
    name="Weibull Burr XII",
    abbreviation="WBXII",
    chain=odd_weibull(burr12(ALPHA, BETA), A, B),
    defaults={"alpha": 2.5, "beta": 0.4, "a": 0.8, "b": 1.5},
    source="Afify et al. (2018)",
    submodels=(tends_to("weibull", beta=1, b=1, alpha=SHAPE, a=SCALE**-SHAPE),),
    note="At beta = 1 it is a Weibull, and the data determine only alpha·b.",
)

KUMARASWAMY_EXP_BURR12 = Model(
    id="kumaraswamy_exp_burr12",
    name="Kumaraswamy exponentiated Burr XII",
    abbreviation="KEBXII",
    chain=kumaraswamy(exponentiated(burr12(C, K), BETA), A, B),
    defaults={"a": 2, "beta": 1, "b": 3, "c": 1.5, "k": 0.8},
    source="Afify and Mead (2017)",
    submodels=(holds("burr12", a=1, beta=1, b=1),),
    redundant={"beta": 1.0},
)

KUMARASWAMY_BURR12 = Model(
    id="kumaraswamy_burr12",
    name="Kumaraswamy Burr XII",
    abbreviation="KWBXII",
    chain=kumaraswamy(scaled(burr12(C, K), S), A, B),
    defaults={"a": 2, "b": 3, "c": 1.5, "k": 0.8, "s": 2},
    source="Paranaiba et al. (2013)",
    submodels=(
        holds("exp_exponential_burr12", s=1),
        holds("scaled_burr12", a=1, b=1, s=SCALE),
        tends_to("kumaraswamy_weibull", c=SHAPE, k=LARGE, s=LARGE ** (1 / SHAPE) / RATE),
    ),
)

EXP_EXPONENTIAL_BURR12 = Model(
    id="exp_exponential_burr12",
    name="Exponentiated exponential Burr XII",
    abbreviation="EEBXII",
    chain=kumaraswamy(burr12(C, K), A, B),
    defaults={"a": 2, "b": 3, "c": 1.5, "k": 0.8},
    source="Badr and Ijaz (2021)",
    submodels=(holds("burr12", a=1, b=1),),
    note="In spite of its name, this is the Kumaraswamy Burr XII with a scale of 1.",
)

GOMPERTZ_MODIFIED_BURR12 = Model(
    id="gompertz_modified_burr12",
    name="Gompertz-modified Burr XII",
    abbreviation="GMBXII",
    chain=gompertz(modified_log_logistic(C, LAM), THETA, D),
    defaults={"lam": 0.3, "theta": 0.5, "c": 1.5, "d": 0.4},
    source="Abubakari et al. (2021)",
    submodels=(tends_to("burr12", lam=0, theta=1 / LARGE, d=K),),
)

ODD_EXP_HALF_LOGISTIC_BURR12 = Model(
    id="odd_exp_half_logistic_burr12",
    name="Odd exponentiated half-logistic Burr XII",
    abbreviation="OEHLBXII",
    chain=odd_exp_half_logistic(burr12(A, B), ALPHA, LAM),
    defaults={"a": 2.5, "alpha": 0.8, "b": 0.5, "lam": 0.6},
    source="Aldahlan and Afify (2018)",
)
