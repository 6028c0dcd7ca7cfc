"""A table whose numbers sort as numbers, and read as we write them.

Streamlit takes such texts only from a pandas Styler, which it renders as if for HTML and then
parses. That is most of what a page of tables costs the server, so ours are handed over ready.
"""

from typing import Any

import pandas as pd
from streamlit.dataframe_util import convert_pandas_df_to_arrow_bytes
from streamlit.elements import arrow

from pages.parts.patches import patch


def with_texts(values: pd.DataFrame, texts: pd.DataFrame) -> Any:
    """For `st.dataframe`: `values`, shown as the `texts` in the same places."""
    styler: Any = values.style
    styler.texts = texts
    return styler


def send_texts_as_given() -> None:
    patch(arrow, "marshall_styler", _marshall)


def _marshall(proto: Any, styler: Any, default_uuid: str) -> None:
    # One id for all, so that a table which has only moved is not drawn afresh.
    proto.styler.uuid = "t"
    proto.styler.display_values = convert_pandas_df_to_arrow_bytes(styler.texts)
