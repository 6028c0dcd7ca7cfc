"""Generalisations of the Weibull and of the Burr X."""

from lifedist.models.baselines import burr10, exponential, power_hazard, weibull
from lifedist.models.catalogue.symbols import (
    ALPHA,
    BETA,
    C1,
    C2,
    DELTA,
    LAM,
    NU,
    RATE,
    REAL_LAM,
    SCALE,
    SHAPE,
    SHAPE1,
    SHAPE2,
    SIGNED_LAM,
    THETA,
    A,
    B,
    C,
    special_case,
)
from lifedist.models.generators import (
    beta,
    burr10_g,
    exponentiated,
    gamma_rb,
    gamma_zb,
    kumaraswamy,
    marshall_olkin,
    mcdonald,
    modified_beta,
    odd_burr,
    odd_lindley,
    odd_log_logistic,
    odd_weibull,
    poisson_topp_leone,
    transmuted,
    transmuted_exp_gen,
)
from lifedist.models.model import Model
from lifedist.models.relations import LARGE, exchange, holds, tends_to

ODD_BURR_BURR10 = Model(
    id="odd_burr_burr10",
    name="Odd Burr-Burr X",
    abbreviation="OBBX",
    chain=odd_burr(burr10(C1, C2), NU, THETA),
    defaults={"nu": 0.5, "theta": 2, "c1": 1.5, "c2": 0.5},
    source="Butt and Khalil (2020); generator Alizadeh et al. (2017)",
    submodels=(
        holds("odd_burr10", theta=1),
        holds("prhr_burr10", nu=1),
        holds("burr10", nu=1, theta=1),
    ),
    note="At nu = c1 = 1, the data determine only theta·c2².",
)

BURR10 = Model(
    id="burr10",
    name="Burr X (generalised Rayleigh)",
    abbreviation="BX",
    chain=burr10(C1, C2),
    defaults={"c1": 1.5, "c2": 0.5},
    source="Burr (1942); scaled form Surles and Padgett (2001)",
    submodels=(holds("rayleigh", c1=1, c2=1 / SCALE),),
)

ODD_BURR10 = special_case(
    ODD_BURR_BURR10,
    {"theta": 1},
    id="odd_burr10",
    name="Odd Burr X",
    abbreviation="O-BX",
    submodels=(holds("burr10", nu=1),),
)

PRHR_BURR10 = special_case(
    ODD_BURR_BURR10,
    {"nu": 1},
    id="prhr_burr10",
    name="Proportional reversed hazard Burr X",
    abbreviation="PRHR-BX",
    submodels=(holds("burr10", theta=1),),
)

ODD_LINDLEY_BURR10 = Model(
    id="odd_lindley_burr10",
    name="Odd Lindley Burr X",
    abbreviation="OLBX",
    chain=odd_lindley(burr10(C1, C2), THETA),
    defaults={"theta": 1.5, "c1": 0.8, "c2": 0.5},
    source="Gomes-Silva et al. (2017)",
)

TRANSMUTED_BURR10 = Model(
    id="transmuted_burr10",
    name="Transmuted Burr X",
    abbreviation="TrBX",
    chain=transmuted(burr10(C1, C2), SIGNED_LAM),
    defaults={"lam": 0.5, "c1": 1.5, "c2": 0.5},
    source="Merovci (2014); generator Shaw and Buckley (2007)",
    submodels=(holds("burr10", lam=0),),
)

EXPONENTIATED_WEIBULL = Model(
    id="exponentiated_weibull",
    name="Exponentiated Weibull",
    abbreviation="EW",
    chain=exponentiated(weibull(SHAPE, SCALE), ALPHA),
    defaults={"alpha": 0.2, "shape": 3, "scale": 2},
    source="Mudholkar and Srivastava (1993)",
    submodels=(
        holds("weibull", alpha=1),
        holds("exponentiated_exponential", shape=1),
        holds("burr10", shape=2, alpha=C1, scale=1 / C2),
    ),
)

ODD_LINDLEY_EXP_WEIBULL = Model(
    id="odd_lindley_exp_weibull",
    name="Odd Lindley exponentiated Weibull",
    abbreviation="OLEW",
    chain=odd_lindley(exponentiated(weibull(SHAPE, 1), ALPHA), THETA),
    defaults={"theta": 0.5, "alpha": 1.5, "shape": 0.8},
    source="Gomes-Silva et al. (2017)",
)

BURR10_EXP_WEIBULL = Model(
    id="burr10_exp_weibull",
    name="Burr X exponentiated Weibull",
    abbreviation="BXEW",
    chain=burr10_g(exponentiated(weibull(SHAPE, 1), ALPHA), THETA),
    defaults={"theta": 0.6, "alpha": 2, "shape": 0.7},
    source="Khalil, Hamedani and Yousof (2019)",
)

POISSON_TOPP_LEONE_WEIBULL = Model(
    id="poisson_topp_leone_weibull",
    name="Poisson Topp-Leone Weibull",
    abbreviation="PTLW",
    chain=poisson_topp_leone(weibull(SHAPE, 1), REAL_LAM, ALPHA),
    defaults={"lam": -2, "alpha": 1.5, "shape": 1.2},
    source="Merovci, Yousof and Hamedani (2020)",
)

MARSHALL_OLKIN_WEIBULL = Model(
    id="marshall_olkin_weibull",
    name="Marshall-Olkin extended Weibull",
    abbreviation="MOEW",
    chain=marshall_olkin(weibull(SHAPE, 1 / RATE), ALPHA),
    defaults={"rate": 1, "shape": 1.5, "alpha": 3},
    source="Ghitany, Al-Hussaini and Al-Jarallah (2005)",
    submodels=(
        holds("weibull", alpha=1, rate=1 / SCALE),
        tends_to("log_logistic", alpha=1 / LARGE, rate=(1 / LARGE) ** (1 / SHAPE) / SCALE),
    ),
)

GAMMA_WEIBULL = Model(
    id="gamma_weibull",
    name="Gamma-Weibull (generalised gamma)",
    abbreviation="GamW",
    chain=gamma_zb(power_hazard(SHAPE, LAM), A),
    defaults={"lam": 1, "shape": 1.5, "a": 2},
    source="Provost, Saboor and Ahmad (2011)",
    submodels=(
        holds("weibull", a=1, lam=SCALE**-SHAPE),
        holds("gamma", shape=1, a=SHAPE, lam=1 / SCALE),
        holds("gen_moment_exp", a=2, shape=BETA, lam=1 / LAM),
    ),
    note="Stacy's generalised gamma. Its authors' third parameter is shape·(a - 1).",
)

KUMARASWAMY_WEIBULL = Model(
    id="kumaraswamy_weibull",
    name="Kumaraswamy Weibull",
    abbreviation="KumW",
    chain=kumaraswamy(weibull(SHAPE, 1 / RATE), A, B),
    defaults={"rate": 1, "shape": 1.5, "a": 2, "b": 0.5},
    source="Cordeiro, Ortega and Nadarajah (2010)",
    submodels=(
        holds("exponentiated_weibull", b=1, a=ALPHA, rate=1 / SCALE),
        holds("weibull", a=1, b=1, rate=1 / SCALE),
    ),
)

BETA_WEIBULL = Model(
    id="beta_weibull",
    name="Beta Weibull",
    abbreviation="Beta-W",
    chain=beta(weibull(SHAPE, 1 / RATE), A, B),
    defaults={"rate": 1, "shape": 1.5, "a": 2, "b": 0.5},
    source="Lee, Famoye and Olumolade (2007)",
    submodels=(
        holds("exponentiated_weibull", b=1, a=ALPHA, rate=1 / SCALE),
        holds("weibull", a=1, b=1, rate=1 / SCALE),
    ),
)

MODIFIED_BETA_WEIBULL = Model(
    id="modified_beta_weibull",
    name="Modified beta Weibull",
    abbreviation="MBW",
    chain=modified_beta(weibull(SHAPE, SCALE), A, B, C),
    defaults={"scale": 1, "shape": 1.5, "a": 2, "b": 0.5, "c": 2},
    source="Khan (2015); generator Nadarajah, Teimouri and Shih (2014)",
    submodels=(
        holds("beta_weibull", c=1, scale=1 / RATE),
        holds("marshall_olkin_weibull", a=1, b=1, c=1 / ALPHA, scale=1 / RATE),
    ),
)

MCDONALD_WEIBULL = Model(
    id="mcdonald_weibull",
    name="McDonald Weibull",
    abbreviation="MacW",
    chain=mcdonald(weibull(SHAPE, 1 / RATE), A, B, C),
    defaults={"rate": 1, "shape": 1.5, "a": 2, "b": 0.5, "c": 3},
    source="Cordeiro, Hashimoto and Ortega (2014)",
    submodels=(holds("beta_weibull", c=1), holds("kumaraswamy_weibull", c=A)),
)

TRANSMUTED_WEIBULL = Model(
    id="transmuted_weibull",
    name="Transmuted Weibull",
    abbreviation="TrW",
    chain=transmuted(weibull(SHAPE, 1 / RATE), SIGNED_LAM),
    defaults={"lam": 0.5, "shape": 2, "rate": 1},
    source="Aryal and Tsokos (2011)",
    submodels=(holds("weibull", lam=0, rate=1 / SCALE),),
)

TRANSMUTED_MODIFIED_WEIBULL = Model(
    id="transmuted_modified_weibull",
    name="Transmuted modified Weibull",
    abbreviation="TrMW",
    chain=transmuted(exponential(1 / A) + power_hazard(SHAPE, B), SIGNED_LAM),
    defaults={"a": 0.3, "shape": 3, "b": 0.1, "lam": 0.5},
    source="Khan and King (2013); baseline Sarhan and Zaindin (2009)",
    submodels=(
        holds("sarhan_zaindin", lam=0, a=ALPHA, b=BETA, shape=LAM),
        tends_to("transmuted_weibull", a=0, b=RATE**SHAPE),
    ),
)

TRANSMUTED_EXP_GEN_WEIBULL = Model(
    id="transmuted_exp_gen_weibull",
    name="Transmuted exponentiated generalised Weibull",
    abbreviation="TrEGW",
    chain=transmuted_exp_gen(weibull(SHAPE, 1 / RATE), SIGNED_LAM, A, B),
    defaults={"rate": 1, "shape": 1.5, "lam": 0.5, "a": 1, "b": 2},
    source="Yousof, Afify, Alizadeh, Butt and Hamedani (2015)",
    submodels=(
        holds("exponentiated_weibull", lam=0, a=1, b=ALPHA, rate=1 / SCALE),
        holds("transmuted_weibull", a=1, b=1),
    ),
    redundant={"a": 1.0},
)

TRANSMUTED_ADDITIVE_WEIBULL = Model(
    id="transmuted_additive_weibull",
    name="Transmuted additive Weibull",
    abbreviation="TrAW",
    chain=transmuted(power_hazard(SHAPE1, A) + power_hazard(SHAPE2, B), SIGNED_LAM),
    defaults={"a": 0.4, "shape1": 0.6, "b": 0.02, "shape2": 4, "lam": 0.5},
    source="Elbatal and Aryal (2013)",
    submodels=(
        holds("additive_weibull", lam=0, a=ALPHA, shape1=LAM, b=BETA, shape2=THETA),
        holds("transmuted_modified_weibull", shape1=1, shape2=SHAPE),
    ),
    swaps=(exchange((SHAPE1, SHAPE2), (A, B)),),
)

ODD_WEIBULL_WEIBULL = Model(
    id="odd_weibull_weibull",
    name="Odd Weibull-Weibull",
    abbreviation="OWW",
    chain=odd_weibull(power_hazard(SHAPE, LAM), 1, B),
    defaults={"b": 0.5, "shape": 1.5, "lam": 0.5},
    source="Bourguignon, Silva and Cordeiro (2014)",
    note="It tends to a Weibull as b grows, shape falls to 0 and lam nears ln 2.",
)

ODD_LOG_LOGISTIC_WEIBULL = Model(
    id="odd_log_logistic_weibull",
    name="Odd log-logistic Weibull",
    abbreviation="OLLW",
    chain=odd_log_logistic(weibull(SHAPE, 1 / RATE), ALPHA),
    defaults={"alpha": 0.4, "shape": 3, "rate": 1},
    source="Cooray (2006); generator Gleaton and Lynch (2006)",
    submodels=(holds("weibull", alpha=1, rate=1 / SCALE),),
)

GAMMA_EXP_EXPONENTIAL = Model(
    id="gamma_exp_exponential",
    name="Gamma exponentiated exponential",
    abbreviation="GaEE",
    chain=gamma_rb(exponentiated(exponential(1 / RATE), ALPHA), DELTA),
    defaults={"delta": 1.5, "alpha": 3, "rate": 1},
    source="Ristic and Balakrishnan (2012)",
    submodels=(holds("exponentiated_exponential", delta=1, rate=1 / SCALE),),
)
