from streamlit.dataframe_util import convert_arrow_bytes_to_pandas_df
from streamlit.elements.lib.pandas_styler_utils import marshall_styler
from streamlit.proto.ArrowData_pb2 import ArrowData
from streamlit.testing.v1 import AppTest


def test_a_huge_number_is_rounded_and_other_columns_stay_sortable():
    def page():
        import pandas as pd

        from pages.parts.tables import show_table

        show_table(pd.DataFrame({"huge": [2.1040712e32, None], "usual": [1.5, float("inf")]}), "T")

    shown = AppTest.from_function(page, default_timeout=60).run().dataframe[0].value
    assert list(shown["huge"]) == ["2.104e32", "–"]
    assert list(shown["usual"]) == [1.5, float("inf")]


def test_cells_read_as_they_would_through_a_styler():
    def page():
        import pandas as pd

        from pages.parts.server import prepare_server
        from pages.parts.tables import show_table

        prepare_server()
        table = pd.DataFrame({"parameter": ["beta", "k"], "p": [0.12345, None], "n": [3, 1200]})
        show_table(table, "T", formats={"p": ".2f", "n": ",d"})

    sent = AppTest.from_function(page, default_timeout=60).run().dataframe[0]
    assert list(sent.value["n"]) == [3, 1200]
    expected, written = ArrowData(), {"p": "{:.2f}", "n": "{:,d}"}
    marshall_styler(expected, sent.value.style.format(written, na_rep="–"), "t")
    ours, theirs = (
        convert_arrow_bytes_to_pandas_df(each.styler.display_values).to_dict("list")
        for each in (sent.proto.arrow_data, expected)
    )
    assert ours == theirs == {"parameter": ["β", "k"], "p": ["0.12", "–"], "n": ["3", "1,200"]}
