import pytest

from lifedist.figures.style import axis_title, escape_plotly, model_colour, model_lines


@pytest.mark.parametrize("count", [3, 8, 30])
def test_models_keep_their_colours_and_differ_in_one_figure(count):
    ids = [f"model_{number}" for number in range(count)]
    lines = model_lines(ids)
    assert [line["color"] for line in lines] == [model_colour(id) for id in ids]
    assert len({(line["color"], line["dash"]) for line in lines}) == count
    assert len({line["dash"] for line in lines}) == min(count, 8)


def test_axis_titles_carry_units():
    assert axis_title("Time") == "Time"
    assert axis_title("Time", "hours") == "Time (hours)"
    rates = [axis_title("Hazard", unit, per=True) for unit in ("hours", "ms", "inches")]
    assert rates == ["Hazard (per hour)", "Hazard (per ms)", "Hazard (per inch)"]


def test_users_text_is_no_markup():
    assert escape_plotly("<b>$%{x}") == "&lt;b&gt;&#36;&#37;{x}"
