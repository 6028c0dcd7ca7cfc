"""An analysis: data, and what someone has chosen to do with them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from lifedist.errors import InputError
from lifedist.models import expressions
from lifedist.models.catalogue import CATALOGUE
from lifedist.models.expressions import ModelLike
from lifedist.reports.version_1 import Pages, pages_of, settings_of
from lifedist.samples.sample import Sample, as_sample
from lifedist.samples.table import LifetimeData
from lifedist.selection.lineups import chosen_models
from lifedist.settings import LEVELS, Settings
from lifedist.settings.fields import Scope, afresh
from lifedist.uncertainty.base import check_interval_method

_NOT_GIVEN = Settings()
_NO_PAGES: Pages = {}


class _PagesOf(dict[str, Any]):
    """Choices by page and widget, with the settings that they stand for."""

    settings: Settings


@dataclass(frozen=True, eq=False)
class Analysis:
    """Some `data`, a `LifetimeData`, and every choice made for them. `Analysis.of` makes one.

    Models are given by id. With no `model` the answers allow for the choice of model, and with
    nothing `compared` the standard set is ranked. `parameters` are the values on the sliders of
    `model`, and `built_models` are the expressions in the pickers. `settings` holds every other
    choice, and `pages` the same by page and widget.

    >>> ld.Analysis.of([3, 5, 9, 14], model="weibull", level=0.9).settings.level
    0.9
    """

    data: LifetimeData
    model: str | None = None
    compared: tuple[str, ...] = ()
    parameters: Mapping[str, float] = field(default_factory=dict)
    built_models: tuple[str, ...] = ()
    pages: Pages = field(default_factory=lambda: _NO_PAGES)
    settings: Settings = _NOT_GIVEN

    def __post_init__(self) -> None:
        pages, settings = self.pages, self.settings
        if not isinstance(settings, Settings):
            raise InputError("Give the settings as Settings().changed(level=0.9), for example.")
        # `dataclasses.replace` hands over both, and then the one that is new is followed.
        outdated = isinstance(pages, _PagesOf) and pages.settings is not settings
        if pages is not _NO_PAGES and not (outdated and settings is not _NOT_GIVEN):
            settings = settings_of(pages, self.data, self.model, settings)[0]
        else:
            pages = pages_of(settings, self.data, self.model)
        pages = _PagesOf(pages)
        pages.settings = settings
        object.__setattr__(self, "pages", pages)
        object.__setattr__(self, "settings", settings)

    @classmethod
    def of(
        cls,
        data: LifetimeData | Sample | ArrayLike,
        models: ModelLike | Iterable[ModelLike] | None = None,
        model: ModelLike | None = None,
        level: float | None = None,
        intervals: str | None = None,
        side: str | None = None,
    ) -> Analysis:
        """Rank `models`, and give the answers of `model` with intervals of this level and kind."""
        if not isinstance(data, LifetimeData):
            data = LifetimeData(as_sample(data))
        return cls(data).choosing(models, model, level, intervals, side)

    def choosing(
        self,
        models: ModelLike | Iterable[ModelLike] | None = None,
        model: ModelLike | None = None,
        level: float | None = None,
        intervals: str | None = None,
        side: str | None = None,
    ) -> Analysis:
        """The same analysis, but for the choices that are given."""
        if level is not None and level not in LEVELS:
            raise InputError(f"Choose one of the levels {', '.join(map(str, LEVELS))}.")
        if intervals is not None:
            check_interval_method(intervals)
        compared = (
            self.compared
            if models is None
            else tuple(m.id for m in chosen_models(models, self.data.sample))
        )
        chosen = self.model if model is None else expressions.model(model).id
        named = (*self.built_models, *compared, chosen)
        built = tuple(dict.fromkeys(each for each in named if each and each not in CATALOGUE))
        settings, parameters = self.settings, self.parameters
        if chosen != self.model:
            settings, parameters = afresh(settings, Scope.MODEL), {}
        given = {"level": level, "side": side}
        settings = settings.changed(**{k: v for k, v in given.items() if v is not None})
        for page in ("uncertainty", "reliability") if intervals else ():
            settings = settings.changed(page, method=intervals)
        return Analysis(self.data, chosen, compared, parameters, built, settings=settings)
