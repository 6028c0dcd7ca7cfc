import numpy as np
import pytest

import lifedist as ld
from lifedist.figures.axes import log_axis, set_axes
from lifedist.figures.bands import band_times
from lifedist.figures.framing import Axis
from lifedist.figures.layers import add_band
from lifedist.figures.style import BLUE, new_figure

TIMES = [1, 2, 3, 4, 5]


def test_a_band_is_not_drawn_across_times_at_which_it_is_unknown():
    figure = new_figure()
    add_band(figure, TIMES, ([0, 0, np.nan, 0, 0], [1, 1, 1, 1, 1]), BLUE, Axis(0, 2))
    np.testing.assert_array_equal(figure.data[0].x, [1, 2, 2, 1, np.nan, 4, 5, 5, 4])


def test_an_open_side_runs_off_the_axis():
    figure = new_figure()
    add_band(figure, TIMES, (np.zeros(5), np.full(5, np.inf)), BLUE, Axis(0, 2))
    assert 2 < figure.data[0].y[5:].min() < np.inf


def test_a_band_reaches_both_ends_of_a_log_axis():
    fit = ld.fit("exponential", TIMES)
    for low, high in np.exp(np.random.default_rng(1).uniform([-9, 1], [0, 9], (10, 2))):
        assert band_times(fit, Axis(low, high, log=True))[[0, -1]].tolist() == [low, high]


def test_a_short_log_axis_is_labelled_in_full():
    axis = set_axes(new_figure(), Axis(0.01, 1, log=True)).layout.xaxis
    assert {"0.01", "0.05", "0.2", "1"} <= set(axis.ticktext)
    assert [float(text.replace(",", "")) for text in axis.ticktext] == pytest.approx(axis.tickvals)
    assert log_axis([1e-30, 1e30])["dtick"] == 11
