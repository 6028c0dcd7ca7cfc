"""Stress-strength reliability, estimated from a sample of each."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial

import numpy as np
import streamlit as st

from lifedist.errors import InputError
from lifedist.figures.properties import stress_strength_plot
from lifedist.formatting import format_percent
from lifedist.reading import read_table
from lifedist.reliability.stress_strength import StressStrength, fit_stress_strength
from lifedist.samples.table import LifetimeData
from lifedist.settings import LEVELS
from lifedist.workers import Progress, computed
from pages.parts.errors import show_error
from pages.parts.explore.results import show_plot
from pages.parts.explore.state import Explorer
from pages.parts.jobs import ensure_job, show_job
from pages.parts.remarks import show_notes, show_warnings
from pages.parts.text import escape
from pages.parts.waiting import compute

_EXAMPLES = {"strengths": "41.2, 38.5, 44.0, 47.3+, 39.9", "stresses": "28.1, 33.4, 36.0, 25.7"}
_LONGEST = 20_000
_METHODS = {"wald": "Wald", "bootstrap": "bootstrap"}


def show_two_samples(explorer: Explorer, choose_system: Callable[[], None]) -> None:
    workspace, view = explorer.workspace, explorer.view
    names = workspace.model_names()
    texts, models = {}, {}
    for column, (field, example) in zip(st.columns(2), _EXAMPLES.items(), strict=True):
        keep = workspace.keep(field)
        texts[field] = column.text_area(
            field.capitalize(), placeholder=example, max_chars=_LONGEST, **keep
        )
        keep = workspace.keep("laws", "weibull", names, of=field)
        models[field] = column.selectbox(
            f"The {field} follow", names, format_func=names.__getitem__, **keep
        )
    with st.container(horizontal=True):
        keep = workspace.keep("level")
        level = st.selectbox("Confidence", LEVELS, format_func=format_percent, width=120, **keep)
        choose_system()
    if not all(text.strip() for text in texts.values()):
        st.caption("Paste both samples, in one unit. Write `47.3+` for a part that did not break.")
        return
    systems = list(dict.fromkeys([(1, 1), (view.needed, view.units)]))

    def work(executor: Executor, progress: Progress) -> tuple[list[str], list[StressStrength]]:
        readings = [_read(field, text, executor) for field, text in texts.items()]
        estimate = partial(
            fit_stress_strength,
            models["strengths"],
            *(each.sample for each in readings),
            stress_model=models["stresses"],
            level=level,
            executor=executor,
            progress=progress,
        )
        cautions = [caution for each in readings for caution in each.cautions]
        return cautions, [estimate(s=s, k=k) for s, k in systems]

    key = tuple(texts.values()), tuple(models.values()), level, tuple(systems)
    job = ensure_job("two-samples", key, work, "Estimating")
    if job.error:
        show_error(job.error)
    elif show_job(job):
        _show_estimates(systems, *job.result)


def _read(what: str, text: str, executor: Executor) -> LifetimeData:
    try:
        # As bytes, since a string could be taken for the name of a file on the server.
        data = computed(read_table, text.encode("utf-8", "replace"), executor).data
    except InputError as error:
        raise InputError(f"The {what}: {error}") from None
    assert data is not None
    return data


def _show_estimates(
    systems: list[tuple[int, int]],
    cautions: list[str],
    found: list[StressStrength],
) -> None:
    one = found[0]
    left, right = st.columns([2, 3], gap="medium")
    with left:
        for (s, k), each in zip(systems, found, strict=True):
            title = "One part holds" if k == 1 else f"At least {s} of {k} hold"
            st.metric(title, format_percent(each.estimate, 4))
            if not np.isnan(each.low):
                ends = " to ".join(format_percent(end, 4) for end in each.interval)
                how = _METHODS[each.interval.method]
                st.caption(
                    f"{format_percent(each.interval.level)} interval: {escape(ends)} ({how})"
                )
        counts = f"From {one.strength.sample.n:,} strengths and {one.stress.sample.n:,} stresses."
        pairs = f"The strength is the greater in {format_percent(one.observed)} of their pairs."
        notes = (note for each in found for note in each.interval.notes)
        show_notes([counts, *[pairs] * (not np.isnan(one.observed)), *notes])
    with right:
        laws = one.strength.distribution, one.stress.distribution
        show_plot(compute(partial(stress_strength_plot, *laws)))
    show_warnings([*cautions, *one.warnings])
