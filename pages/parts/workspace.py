"""What one visitor has chosen. It follows them from page to page, and nobody else sees it."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from lifedist.models.catalogue import CATALOGUE
from lifedist.models.distribution import Distribution
from lifedist.models.expressions import model as find_model
from lifedist.models.model import Model
from lifedist.reports.analysis_packed import Rows
from lifedist.reports.version_1 import regressed_columns
from lifedist.samples.datasets import dataset_table
from lifedist.samples.sample import Sample
from lifedist.samples.table import LifetimeData
from lifedist.selection.fit import Fit
from lifedist.settings import Settings
from lifedist.settings.fields import Scope
from lifedist.workers.cache import ResultCache
from pages.parts.choices import Choices
from pages.parts.fits import Fitter
from pages.parts.text import told_apart
from pages.parts.waiting import compute

Result = TypeVar("Result")

FIRST_DATA = "aarset"
FIRST_MODEL = "chen_burr12"
EVERYONES_RESULTS = ResultCache(2000)
OWN_RESULTS = 400
_NAMES = {key: model.name for key, model in CATALOGUE.items()}


class Workspace(Choices):
    def __init__(self) -> None:
        self.data: LifetimeData = dataset_table(FIRST_DATA)
        # The last data that the visitor brought, kept while they look at a bundled set.
        self.own_data: LifetimeData | None = None
        # By digest, the further data sets that were brought for the study of a model.
        self.study_data: dict[str, Rows] = {}
        # Why the data that the choices were made for are not here, until some are brought.
        self.missing_data = ""
        # The model that gives the answers. Only a control that says so may choose it.
        self.chosen: Model | None = None
        # The model that is being looked at: on the sliders, as a simulation's truth, in a study.
        self.model: Model = CATALOGUE[FIRST_MODEL]
        self.has_tried = False
        self.built_models: dict[str, Model] = {}
        # The ids of the models chosen for comparison. Empty until the visitor has chosen.
        self.compared: list[str] = []
        # By key, the name of the open tab.
        self.tabs: dict[str, str] = {}
        self._parameters: dict[str, dict[str, float]] = {}
        self._own_results = ResultCache(OWN_RESULTS)
        self._uploads = 0
        super().__init__()

    @property
    def sample(self) -> Sample:
        return self.data.sample

    @property
    def chosen_model(self) -> str | None:
        """The id of the model that the visitor has chosen, if they have."""
        return self.chosen.id if self.chosen else None

    @property
    def kept_settings(self) -> Settings:
        """The settings, with what is on the sliders unless that is the chosen model."""
        apart = self.has_tried and self.model.id != self.chosen_model
        truth, values = (self.model.id, self.parameters) if apart else (None, {})
        simulation = replace(self.settings.simulation, truth=truth, true_values=values)
        return replace(self.settings, simulation=simulation)

    @property
    def is_blank(self) -> bool:
        """Whether nothing has been brought or chosen."""
        brought = self.own_data or self.missing_data or self.data.dataset_id != FIRST_DATA
        chosen = self.has_tried or self.built_models or self.compared
        return not (brought or chosen) and self.settings == Settings()

    @property
    def data_key(self) -> Hashable:
        """Changes whenever the data do, their unit and covariates too. For the key of a job."""
        return self.sample.fingerprint, self.data.dataset_id or self._uploads

    @property
    def parameters(self) -> dict[str, float]:
        """The values on the sliders. Change them with `try_model`."""
        return self.parameters_of(self.model)

    @property
    def distribution(self) -> Distribution:
        return self.model(**self.parameters)

    def parameters_of(self, model: Model) -> dict[str, float]:
        return dict(model.defaults) | self._parameters.get(model.id, {})

    def use_data(self, data: LifetimeData) -> None:
        if data.dataset_id is None and data is not self.own_data:
            if self.own_data and self.own_data.sample.fingerprint != data.sample.fingerprint:
                self._own_results = ResultCache(OWN_RESULTS)
            self.own_data = data
            self._uploads += 1
        self.data = data
        if self.missing_data and data.dataset_id is None:
            self.restore(self.settings)
        self.missing_data = ""
        self._follow_scopes()

    def use_model(self, model: Model | str, parameters: Mapping[str, float] | None = None) -> None:
        """Choose the model, id or expression that gives the answers, and put it on the sliders."""
        self.try_model(model, parameters)
        self.chosen = self.model
        self._follow_scopes()

    def try_model(self, model: Model | str, parameters: Mapping[str, float] | None = None) -> None:
        """Put a model on the sliders. That changes no answer."""
        model = self.add_model(model)
        if parameters is not None:
            values = dict(model.defaults) | {name: float(v) for name, v in parameters.items()}
            model(**values)  # Refuses values outside the domain before they are kept.
            self._parameters[model.id] = values
        self.model, self.has_tried = model, True

    def unchoose_model(self) -> None:
        """Go back to answers that allow for the choice of model."""
        self.chosen = None
        self._follow_scopes()

    def add_model(self, model: Model | str) -> Model:
        """Offer a built model on every page, without making it current."""
        model = find_model(model) if isinstance(model, str) else model
        if model.id not in CATALOGUE:
            self.built_models[model.id] = model
        return model

    def model_names(self) -> dict[str, str]:
        """Every model on offer, by id: the visitor's own, then the catalogue."""
        return told_apart({key: model.name for key, model in self.built_models.items()}, _NAMES)

    @property
    def results(self) -> ResultCache:
        """Where results on the current data are kept: for everyone only if the data are bundled."""
        return self._own_results if self.data.dataset_id is None else EVERYONES_RESULTS

    @property
    def fitter(self) -> Fitter:
        """The fits to the data that are current now. A job can take it into the background."""
        return Fitter(self.sample, self.results)

    def fit(
        self,
        model: Model | str | None = None,
        method: str = "mle",
        fixed: Mapping[str, float] | None = None,
    ) -> Fit:
        """The fit of a model, by default the one on the sliders, to the current data."""
        return self.fitter.fit(model or self.model, method, fixed)

    def cached(
        self, key: Hashable, function: Callable[..., Result], /, *args: Any, **kwargs: Any
    ) -> Result:
        """`function(*args, **kwargs)` from a worker, computed once for the current data and `key`.

        The key must hold everything but the data that the result depends on. Others may be
        handed the same object, so do not change it.
        """
        return compute(partial(function, *args, **kwargs), self.results, (self.data_key, key))

    def _current_scopes(self) -> dict[Scope, Hashable]:
        return {
            Scope.SAMPLE: self.sample.fingerprint,
            Scope.COLUMNS: regressed_columns(self.data, self.settings.regression.example),
            Scope.MODEL: self.chosen_model,
        }


def current_workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Workspace()
    return st.session_state["workspace"]
