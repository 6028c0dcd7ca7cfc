"""Streamlit's command line, in a process that is prepared before its first connection."""

import gc
import sys
from importlib import import_module

from streamlit.web import cli

from pages.parts.server import prepare_server


def main() -> None:
    try:
        prepare_server()
    except RuntimeError as error:
        sys.exit(str(error))
    # A full collection holds up every visitor, and nearly all that it looks through is our imports.
    # They are set aside now, while no visitor's data can be set aside with them.
    import_module("pages.parts.frame")
    gc.freeze()
    cli.main(prog_name="streamlit")
