import sys
from functools import cache
from unittest.mock import patch

import pytest


@pytest.fixture(autouse=True, scope="session")
def packages_are_scanned_once():
    """Each AppTest would search every installed package for Streamlit components."""
    from streamlit.components.v2 import manifest_scanner

    once = cache(manifest_scanner.scan_component_manifests)
    with patch.object(manifest_scanner, "scan_component_manifests", once):
        yield


@pytest.fixture(autouse=True)
def main_module_is_restored():
    """Streamlit's AppTest leaves its page as `__main__`, which a spawned process would then run."""
    main = sys.modules["__main__"]
    yield
    sys.modules["__main__"] = main
