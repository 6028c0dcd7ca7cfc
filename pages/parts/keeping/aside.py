"""What the browser keeps beside the analysis: a file that is not loaded yet, and a study's data.

Neither is part of a saved file or of a link.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from lifedist.reports.analysis_packed import unpack_rows
from pages.parts.data.draft import resume_draft, waiting_draft
from pages.parts.waiting import compute
from pages.parts.workspace import Workspace


@dataclass(frozen=True)
class Aside:
    """The `record` is small, and names by their digests the `texts` that are sent only once."""

    record: dict[str, Any] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, workspace: Workspace) -> "Aside":
        texts = {rows.digest: rows.text for rows in workspace.study_data.values() if rows.text}
        record: dict[str, Any] = {"study": list(texts)} if texts else {}
        if (draft := waiting_draft(workspace)) and draft.packed:
            digest, texts[digest] = draft.packed
            record["draft"] = draft.record() | {"file": digest}
        return cls(record, texts)


def open_aside(workspace: Workspace, record: Mapping[str, Any], texts: Mapping[str, str]) -> None:
    for digest in record.get("study", ()):
        if text := texts.get(digest):
            workspace.study_data[digest] = compute(partial(unpack_rows, text), label="Opening")
    if (draft := record.get("draft")) and (text := texts.get(draft["file"])):
        resume_draft(draft, text)
