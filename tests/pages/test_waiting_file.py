"""What the browser keeps of a file that is not loaded yet."""

import json
from datetime import date
from pathlib import Path

import pandas as pd
import pytest

from lifedist.reading import examine, open_source
from pages.parts.data import draft as drafts
from pages.parts.data.draft import Draft

CASES = json.loads((Path(__file__).parents[1] / "reference/reader_cases.json").read_text())


@pytest.fixture
def resumed(monkeypatch):
    def resumed(draft):
        made = []
        monkeypatch.setattr(drafts, "begin_draft", lambda *a, **k: made.append(Draft(*a, **k)))
        drafts.resume_draft(json.loads(json.dumps(draft.record())), draft.packed[1])
        return made[0]

    return resumed


def read(draft):
    return examine(open_source(draft.content, draft.name), **draft.options)


def outcome(draft):
    reading = read(draft)
    return reading.data and reading.data.sample.fingerprint, reading.question, reading.cautions


def test_every_answer_to_the_reader_is_kept(resumed):
    tried = 0
    for case in CASES:
        content = case["text"].encode()
        reading = read(Draft(content, "a.csv"))
        others = [each for replies in reading.alternatives.values() for each in replies]
        for reply in [*others, *(reading.question.answers if reading.question else ())]:
            draft, tried = Draft(content, "a.csv"), tried + 1
            draft.change(reply.options)
            assert outcome(resumed(draft)) == outcome(draft), case["text"]
    assert tried > 5


def test_corrections_a_last_day_and_a_typed_table_are_kept(resumed):
    draft = Draft(b"start,end\n2020-01-01,2020-01-31\n2020-01-01,soon\n2020-01-01,\n", "a.csv")
    draft.change({"corrections": {(1, "end"): "2020-01-11"}, "until": date(2020, 2, 10)})
    assert read(resumed(draft)).data.sample.time.tolist() == [30, 10, 40]
    typed = Draft(pd.DataFrame({"time": [4.0, -1, 9], "event": [True, True, False]}), "Typed data")
    typed.change({"drop_unusable": True})
    assert read(resumed(typed)).data.sample.failed.tolist() == [True, False]
