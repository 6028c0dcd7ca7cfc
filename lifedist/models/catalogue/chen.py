"""Bathtub models: Chen's law, the sums of hazards built on it, and their rivals."""

from lifedist.models.baselines import (
    burr12,
    chen,
    exponential,
    modified_weibull,
    perks,
    perks4,
    power_hazard,
    weibull,
)
from lifedist.models.catalogue.symbols import (
    ALPHA,
    BETA,
    C1,
    C2,
    DELTA,
    K1,
    K2,
    LAM,
    RATE,
    REAL_ALPHA,
    S1,
    S2,
    SCALE,
    SHAPE,
    THETA,
    A,
    C,
    K,
    special_case,
)
from lifedist.models.generators import scaled
from lifedist.models.model import Model
from lifedist.models.relations import LARGE, exchange, holds, tends_to
from lifedist.models.terms import Log

CHEN_BURR12 = Model(
    id="chen_burr12",
    name="Chen-Burr XII",
    abbreviation="C-BXII",
    chain=chen(ALPHA, BETA) + burr12(C, K),
    defaults={"alpha": 0.08, "beta": 0.6, "c": 2.5, "k": 0.6},
    source="Kalantan et al. (2024)",
    submodels=(
        holds("chen_compound_exponential", c=1),
        holds("chen_compound_rayleigh", c=2),
        holds("chen_log_logistic", k=1),
        tends_to("chen", k=0),
        tends_to("burr12", alpha=0),
    ),
)

ADDITIVE_CHEN = Model(
    id="additive_chen",
    name="Additive Chen",
    abbreviation="AddC",
    chain=chen(ALPHA, BETA) + chen(LAM, THETA),
    defaults={"alpha": 0.3, "beta": 0.5, "lam": 0.02, "theta": 1.3},
    source="Méndez-González et al. (2023)",
    submodels=(tends_to("chen", lam=0),),
    swaps=(exchange((BETA, THETA), (ALPHA, LAM)),),
)

CHEN = Model(
    id="chen",
    name="Chen",
    abbreviation="Chen",
    chain=chen(ALPHA, BETA),
    defaults={"alpha": 0.2, "beta": 0.6},
    source="Chen (2000)",
)

CHEN_COMPOUND_EXPONENTIAL = special_case(
    CHEN_BURR12,
    {"c": 1},
    id="chen_compound_exponential",
    name="Chen-compound exponential",
    abbreviation="C-CE",
    submodels=(tends_to("chen", k=0),),
)

CHEN_COMPOUND_RAYLEIGH = special_case(
    CHEN_BURR12,
    {"c": 2},
    id="chen_compound_rayleigh",
    name="Chen-compound Rayleigh",
    abbreviation="C-CR",
    submodels=(tends_to("chen", k=0), tends_to("compound_rayleigh", alpha=0)),
)

CHEN_LOG_LOGISTIC = special_case(
    CHEN_BURR12,
    {"k": 1},
    id="chen_log_logistic",
    name="Chen-log-logistic",
    abbreviation="C-LL",
)

CHEN_PERKS = Model(
    id="chen_perks",
    name="Additive Chen-Perks",
    abbreviation="AC-P",
    chain=chen(ALPHA, BETA) + perks(THETA, LAM),
    defaults={"alpha": 0.2, "beta": 0.5, "lam": 2, "theta": 0.02},
    source="Méndez-González et al. (2023)",
    submodels=(tends_to("chen", theta=0), tends_to("perks", alpha=0, theta=ALPHA)),
)

WEIBULL_CHEN = Model(
    id="weibull_chen",
    name="Weibull-Chen",
    abbreviation="W-C",
    chain=chen(ALPHA, BETA) + power_hazard(THETA, LAM),
    defaults={"alpha": 0.02, "beta": 1.2, "lam": 0.5, "theta": 0.6},
    source="Tarvirdizade and Ahmadpour (2021)",
    submodels=(
        tends_to("chen", lam=0),
        tends_to("weibull", alpha=0, theta=SHAPE, lam=SCALE**-SHAPE),
    ),
)

CHEN_WEIBULL = Model(
    id="chen_weibull",
    name="Additive Chen-Weibull",
    abbreviation="ACW",
    chain=chen(ALPHA, BETA) + weibull(THETA, 1 / LAM),
    defaults={"alpha": 0.02, "beta": 1.2, "lam": 0.3, "theta": 0.6},
    source="Thach and Bris (2021)",
    submodels=(tends_to("chen", lam=0), tends_to("weibull", alpha=0, theta=SHAPE, lam=1 / SCALE)),
    note="The Weibull-Chen family in other parameters.",
)

BURR12_MODIFIED_WEIBULL = Model(
    id="burr12_modified_weibull",
    name="Burr XII modified Weibull",
    abbreviation="BXII-MW",
    chain=burr12(C, K) + modified_weibull(ALPHA, BETA, LAM),
    defaults={"c": 2.5, "k": 0.4, "alpha": 0.6, "beta": 0.1, "lam": 0.6},
    source="Mdlongwa et al. (2017)",
    submodels=(tends_to("burr12", beta=0), tends_to("modified_weibull", k=0)),
)

ADDITIVE_WEIBULL = Model(
    id="additive_weibull",
    name="Additive Weibull",
    abbreviation="AW",
    chain=power_hazard(LAM, ALPHA) + power_hazard(THETA, BETA),
    defaults={"alpha": 0.5, "beta": 0.02, "lam": 0.6, "theta": 4},
    source="Xie and Lai (1996)",
    submodels=(
        holds("sarhan_zaindin", lam=1, theta=LAM),
        tends_to("weibull", beta=0, lam=SHAPE, alpha=SCALE**-SHAPE),
    ),
    swaps=(exchange((LAM, THETA), (ALPHA, BETA)),),
)

ADDITIVE_BURR12 = Model(
    id="additive_burr12",
    name="Additive Burr XII",
    abbreviation="ABXII",
    chain=scaled(burr12(C1, K1), S1) + scaled(burr12(C2, K2), S2),
    defaults={"c1": 0.7, "k1": 0.6, "s1": 1, "c2": 6, "k2": 3, "s2": 3},
    source="Wang (2000)",
    submodels=(
        tends_to("scaled_burr12", k2=0, c1=C, k1=K, s1=SCALE),
        tends_to(
            "additive_weibull",
            c1=LAM,
            k1=LARGE,
            s1=(LARGE / ALPHA) ** (1 / LAM),
            c2=THETA,
            k2=LARGE,
            s2=(LARGE / BETA) ** (1 / THETA),
        ),
    ),
    swaps=(exchange((C1, C2), (K1, K2), (S1, S2)),),
)

PERKS_WEIBULL = Model(
    id="perks_weibull",
    name="Additive Perks-Weibull",
    abbreviation="APW",
    chain=perks(ALPHA, LAM) + power_hazard(BETA, THETA),
    defaults={"alpha": 0.01, "beta": 0.6, "lam": 2, "theta": 0.4},
    source="Singh (2016)",
    submodels=(
        tends_to("perks", theta=0),
        tends_to("weibull", alpha=0, beta=SHAPE, theta=SCALE**-SHAPE),
    ),
)

PERKS4 = Model(
    id="perks4",
    name="Four-parameter Perks",
    abbreviation="Perks4",
    chain=perks4(REAL_ALPHA, BETA, DELTA, THETA),
    defaults={"alpha": -3, "beta": 1.2, "delta": 0.3, "theta": 0.2},
    source="Zeng, Lan and Chen (2016)",
    submodels=(tends_to("gompertz", alpha=Log(A * RATE), beta=RATE, delta=LARGE, theta=0),),
    note="delta is minus the lambda of its authors.",
)

MODIFIED_WEIBULL = Model(
    id="modified_weibull",
    name="Modified Weibull",
    abbreviation="MW",
    chain=modified_weibull(ALPHA, BETA, LAM),
    defaults={"alpha": 0.5, "beta": 0.3, "lam": 0.5},
    source="Lai, Xie and Murthy (2003)",
    submodels=(tends_to("weibull", lam=0, alpha=SHAPE, beta=SCALE**-SHAPE),),
)

SARHAN_ZAINDIN = Model(
    id="sarhan_zaindin",
    name="Sarhan-Zaindin modified Weibull",
    abbreviation="SZMW",
    chain=exponential(1 / ALPHA) + power_hazard(LAM, BETA),
    defaults={"alpha": 0.3, "beta": 0.1, "lam": 3},
    source="Sarhan and Zaindin (2009)",
    submodels=(tends_to("weibull", alpha=0, lam=SHAPE, beta=SCALE**-SHAPE),),
    note="Its hazard is always monotone, never a bathtub.",
)
