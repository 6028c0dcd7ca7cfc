"""The moment exponential and the models built on it."""

from lifedist.models.baselines import moment_exp
from lifedist.models.catalogue.symbols import ALPHA, BETA, LAM, SCALE, SHAPE, special_case
from lifedist.models.generators import exponentiated, odd_burr3, odd_burr12, odd_weibull, power
from lifedist.models.model import Model
from lifedist.models.relations import LARGE, holds, tends_to

BURR12_MOMENT_EXP = Model(
    id="burr12_moment_exp",
    name="Burr XII moment exponential",
    abbreviation="BXII-ME",
    chain=odd_burr12(moment_exp(LAM), ALPHA, BETA),
    defaults={"alpha": 0.25, "beta": 3, "lam": 3},
    source="Bhatti et al. (2021)",
    submodels=(
        holds("log_logistic_moment_exp", alpha=1),
        holds("lomax_moment_exp", beta=1),
        holds("moment_exp", alpha=1, beta=1),
    ),
)

MOMENT_EXP = Model(
    id="moment_exp",
    name="Moment exponential",
    abbreviation="ME",
    chain=moment_exp(LAM),
    defaults={"lam": 1},
    source="Dara and Ahmad (2012)",
    note="The gamma law of shape 2.",
)

LOG_LOGISTIC_MOMENT_EXP = special_case(
    BURR12_MOMENT_EXP,
    {"alpha": 1},
    id="log_logistic_moment_exp",
    name="Log-logistic moment exponential",
    abbreviation="LL-ME",
    submodels=(holds("moment_exp", beta=1),),
)

LOMAX_MOMENT_EXP = special_case(
    BURR12_MOMENT_EXP,
    {"beta": 1},
    id="lomax_moment_exp",
    name="Lomax moment exponential",
    abbreviation="L-ME",
    submodels=(holds("moment_exp", alpha=1),),
)

BURR3_MOMENT_EXP = Model(
    id="burr3_moment_exp",
    name="Burr III moment exponential",
    abbreviation="BIII-ME",
    chain=odd_burr3(moment_exp(LAM), ALPHA, BETA),
    defaults={"alpha": 0.6, "beta": 2, "lam": 1},
    source="Bhatti et al. (2021)",
    submodels=(holds("exp_moment_exp", beta=1), holds("log_logistic_moment_exp", alpha=1)),
)

WEIBULL_MOMENT_EXP = Model(
    id="weibull_moment_exp",
    name="Weibull moment exponential",
    abbreviation="W-ME",
    chain=odd_weibull(moment_exp(LAM), ALPHA, BETA),
    defaults={"alpha": 0.5, "beta": 0.8, "lam": 1},
    source="Hashmi et al. (2019)",
    submodels=(
        tends_to("weibull", beta=SHAPE / 2, lam=LARGE * SCALE, alpha=(2 * LARGE**2) ** (SHAPE / 2)),
    ),
)

GEN_EXP_MOMENT_EXP = Model(
    id="gen_exp_moment_exp",
    name="Generalized exponentiated moment exponential",
    abbreviation="GEME",
    chain=exponentiated(power(moment_exp(LAM), BETA), ALPHA),
    defaults={"alpha": 1.5, "beta": 1.3, "lam": 1},
    source="Iqbal et al. (2014)",
    submodels=(holds("gen_moment_exp", alpha=1), holds("exp_moment_exp", beta=1)),
)

GEN_MOMENT_EXP = Model(
    id="gen_moment_exp",
    name="Generalized moment exponential",
    abbreviation="GME",
    chain=power(moment_exp(LAM), BETA),
    defaults={"beta": 1.5, "lam": 1},
    source="Iqbal et al. (2014)",
    submodels=(holds("moment_exp", beta=1),),
)

EXP_MOMENT_EXP = Model(
    id="exp_moment_exp",
    name="Exponentiated moment exponential",
    abbreviation="EME",
    chain=exponentiated(moment_exp(LAM), ALPHA),
    defaults={"alpha": 2, "lam": 1},
    source="Hasnain et al. (2015)",
    submodels=(holds("moment_exp", alpha=1),),
)
