from streamlit.testing.v1 import AppTest


def test_a_huge_number_is_rounded_and_other_columns_stay_sortable():
    def page():
        import pandas as pd

        from pages.parts.tables import show_table

        show_table(pd.DataFrame({"huge": [2.1040712e32, None], "usual": [1.5, float("inf")]}), "T")

    shown = AppTest.from_function(page, default_timeout=60).run().dataframe[0].value
    assert list(shown["huge"]) == ["2.104e32", "–"]
    assert list(shown["usual"]) == [1.5, float("inf")]
