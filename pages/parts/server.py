"""What the server's process needs once, before its first connection or page."""

import gc
import sys
import threading
import time
from functools import cache

from pages.parts.cell_texts import send_texts_as_given
from pages.parts.errors import handle_uncaught_errors
from pages.parts.keeping.run_end import tell_browser_after_each_run
from pages.parts.privacy import keep_uploads_private, make_no_outside_request

SECONDS_BETWEEN_COLLECTIONS = 60


@cache
def prepare_server() -> None:
    handle_uncaught_errors()
    keep_uploads_private()
    make_no_outside_request()
    tell_browser_after_each_run()
    send_texts_as_given()
    # All visitors' pages share one interpreter lock, and an answer waits for it many times over.
    sys.setswitchinterval(0.001)
    # Python would also run a full collection every few seconds, each holding up every visitor.
    gc.set_threshold(10_000, 10, 2**30)
    threading.Thread(target=_collect_ended_visits, daemon=True).start()


def _collect_ended_visits() -> None:
    """Streamlit frees a visit's data only in a full collection, which we do not run per click."""
    while True:
        time.sleep(SECONDS_BETWEEN_COLLECTIONS)
        gc.collect()
