import numpy as np
import pandas as pd
import pytest
from pytest import approx

import lifedist as ld
from lifedist.regression import Covariate
from lifedist.regression.suggestions import offers
from lifedist.samples.datasets import dataset_table
from lifedist.samples.table import LifetimeData
from tests.regression.cases import bundled

LEUK, MOTORS = bundled("leuk"), bundled("motors")
GAPS = LEUK.assign(wbc=LEUK["wbc"].where(~LEUK.index.isin([3, 7])))


@pytest.mark.parametrize(
    ("frame", "formula", "message"),
    [
        (LEUK, "log(wbc) + log_wbc", r"'log_wbc' is collinear with 'log\(wbc\)'"),
        (MOTORS, "inv_kT + arrhenius(temp)", "collinear with 'inv_kT'"),
        (
            LEUK.assign(rest=LEUK["wbc"] - LEUK["log_wbc"]),
            "wbc + ag + log_wbc + rest",
            "'rest' is collinear with 'wbc'",
        ),
        (LEUK.assign(site=4), "ag + site", "'site' is constant"),
        (LEUK.assign(site="north"), "ag + site", "'site' is constant"),
        (LEUK.assign(site="north"), [Covariate("site", "category")], "'site' is constant"),
        (MOTORS, "C(temp)", "'temp' has no failures in the category '150'"),
        (MOTORS, [Covariate("temp", "category")], "'temp' has no failures in the category '150'"),
        (
            MOTORS.assign(cool=1 * (MOTORS["temp"] < 160)),
            "temp + cool",
            "values of 'cool' there are no failures",
        ),
        (MOTORS[MOTORS["temp"] < 180], "temp", "values of 'temp' there are no failures"),
        (GAPS, "ag + log(wbc)", "Rows 4 and 8: 'wbc' is missing"),
        (GAPS, "center(wbc)", "Rows 4 and 8: 'wbc' is missing"),
        (LEUK.assign(event=GAPS["wbc"] * 0 + 1), "ag", "Rows 4 and 8: 'event' is missing"),
        (LEUK.assign(wbc=LEUK["wbc"] - 750), "log(wbc)", "Row 2: 'wbc' is not above 0"),
        (LEUK, "log(wbc - 750)", "Row 2: .* Correct 'wbc'"),
        (LEUK, "ag + wcb", "no column 'wcb'"),
        (LEUK, [Covariate("ag", "log")], "'ag' holds 'present', which is not a number"),
        (LEUK, [Covariate("ag", "category", "unknown")], "'ag' has no category 'unknown'"),
        (LEUK, "ag +", "formula cannot be used"),
        (LEUK, "time ~ ag", "right-hand side"),
        (LEUK, "0 + ag", "no intercept"),
        (LEUK, ["ag"], "list of Covariate"),
        (LEUK.assign(event=0), "ag", "None of the 33 units failed"),
        (LEUK.assign(time=5), "ag", "no spread"),
        (LEUK.assign(time=-LEUK["time"]), "ag", "time='time'.*negative"),
        (LEUK.iloc[[0, 1, 20]], "ag + wbc", "4 parameters to estimate, but only 3"),
        (LEUK.drop(columns="time"), "ag", "Name the lifetimes"),
        (pd.concat([LEUK, LEUK["ag"]], axis=1), "ag", "2 columns are named 'ag'"),
        (
            pd.DataFrame({"time": np.arange(1, 501), "serial": np.arange(500)}),
            "C(serial)",
            "'serial' has 500 categories",
        ),
    ],
)
def test_a_refusal_names_the_cause(frame, formula, message):
    with pytest.raises(ld.InputError, match=message):
        ld.regress("weibull", frame, formula)


def test_failures_at_one_middle_level_settle_a_slope():
    frame = MOTORS.assign(event=MOTORS["event"] * (MOTORS["temp"] == 190))
    assert ld.regress("weibull", frame, "temp").status == "regular"


def test_rows_are_dropped_only_on_request_and_never_in_silence():
    result = ld.regress("weibull", GAPS, "ag + log(wbc)", drop_missing=True)
    assert "Left out 2 of the 33 rows (4 and 8), in which 'wbc' is missing." in result.notes
    by_hand = ld.regress("weibull", GAPS.dropna(), "ag + log(wbc)")
    assert result.coefficients == by_hand.coefficients
    without = ld.regress("weibull", GAPS.dropna(), "ag").loglik
    assert result.term_tests().loc["log(wbc)", "loglik_without"] == approx(without)
    assert ld.regress("weibull", GAPS, "ag").sample.n == 33


def test_likely_slips_are_pointed_out():
    assert "'event' is not used" in ld.regress("weibull", MOTORS, "temp", time="time").notes[-1]
    dose = np.resize(["1", "2", "3", "4", "n/a"], 33)
    assert (
        "'n/a' in it is not a number"
        in ld.regress("weibull", LEUK.assign(dose=dose), "dose").notes[-1]
    )


@pytest.mark.parametrize(
    "terms", ["ag + log(wbc)", [Covariate("ag", "category"), Covariate("wbc", "log")]]
)
def test_a_prediction_names_what_is_wrong(terms):
    result = ld.regress("weibull", LEUK.convert_dtypes(), terms)
    for at, message in [
        ({"ag": "unsure", "wbc": 900}, "'ag' has no category 'unsure'"),
        ({"ag": "present"}, "No value is given for 'wbc'"),
        ({"ag": "present", "wbc": np.nan}, "'wbc' is missing"),
        ({"ag": "present", "wbc": 0}, "'wbc' is not above 0"),
    ]:
        with pytest.raises(ld.InputError, match=message):
            result.life(at)
    with pytest.raises(ld.InputError, match="give 0.1"):
        result.life({"ag": "present", "wbc": 900}, 10)


def test_names_of_picked_columns_are_never_run(tmp_path):
    code = f"open({str(tmp_path / 'ran')!r}, 'w')"
    for name in ["=1+1", "<b>x</b>", code, "`", "Intercept", "{0}", "ag[T.present]"]:
        frame = LEUK.rename(columns={"log_wbc": name})
        result = ld.regress("weibull", frame, [Covariate("ag", "category"), Covariate(name)])
        assert list(result.coefficients.values()) == approx([5.8524485, 1.0206092, -0.31033606])
        assert name in result.time_ratios()["sentence"].iloc[1]
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("motors", {"temp": "arrhenius"}),
        ("leuk", {"ag": "category", "wbc": "log"}),
        ("gehan", {"treat": "category"}),
    ],
)
def test_the_first_choice_leaves_out_copies_and_labels(name, expected):
    offered = offers(dataset_table(name))
    assert {name: each.forms[0] for name, each in offered.items() if each.suggested} == expected


def test_the_first_choice_leaves_out_what_cannot_be_fitted():
    columns = {"empty": np.nan, "same": 1, "remark": list(map(str, range(33))), "gaps": GAPS["wbc"]}
    offered = offers(LifetimeData(ld.dataset("leuk"), pd.DataFrame(columns | {"ag": LEUK["ag"]})))
    assert [name for name, each in offered.items() if each.suggested] == ["ag"]
    assert offered["gaps"].missing == 2


CHART = "Month,Shipped,Jul,Aug\nJun,100,3,5\nJul,140,,2"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda result: result.estimates(method="bayes"), r"posterior\(regression\)"),
        (lambda result: ld.curves_at(result, 10), r"at\(covariates\)"),
        (
            lambda result: ld.reliability.warranty_forecast(ld.read_table(CHART).data, 3, result),
            r"at\(covariates\)",
        ),
        (lambda result: ld.Comparison.of_fits([result]), "list of fits"),
        (ld.submodel_tests, "one model's fit"),
    ],
)
def test_a_regression_in_the_place_of_a_fit_is_refused(call, words):
    with pytest.raises(ld.InputError, match=words):
        call(ld.regress("weibull", ld.dataset_table("gehan"), "treat"))
