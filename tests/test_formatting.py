import numpy as np
import pandas as pd
import pytest

from lifedist.formatting import format_cell, format_number, format_p_value, format_percent


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.0123456, "0.01235"),
        (2.5, "2.5"),
        (2.50004, "2.500"),
        (-12345.678, "-12,346"),
        (1000.0, "1,000"),
        (9.99996, "10.00"),
        (1.2e-38, "1.2e-38"),
        (3e10, "3e10"),
        (1.7976e308, "1.798e308"),
        (np.int64(1234567), "1,234,567"),
        (-0.0, "0"),
        (np.inf, "∞"),
        (np.nan, "–"),
        (None, "–"),
    ],
)
def test_numbers(value, text):
    assert format_number(value) == text


@pytest.mark.parametrize(
    ("share", "text"),
    [(0, "0%"), (0.1, "10%"), (0.12345, "12.3%"), (0.99996, "99.996%"), (1, "100%")]
    + [(1e-9, "<0.0001%"), (1 - 1e-9, ">99.9999%"), (np.nan, "–")],
)
def test_a_percentage_never_rounds_to_certainty(share, text):
    assert format_percent(share) == text


def test_p_values():
    texts = [format_p_value(p) for p in (0.0, 0.00123, 0.5, np.nan)]
    assert texts == ["<0.0001", "0.0012", "0.500", "–"]


def test_a_missing_cell_is_a_dash_in_any_format():
    assert {format_cell(value, ".2f") for value in (None, np.nan, pd.NA, pd.NaT)} == {"–"}
    assert [format_cell(value, ".2f") for value in (1, True, "a")] == ["1.00", "yes", "a"]


def test_a_cell_that_rounds_to_zero_has_no_sign():
    cells = [format_cell(value, ".2f") for value in (-1e-9, -0.004, -0.006, -10.0)]
    assert cells == ["0.00", "0.00", "-0.01", "-10.00"]
