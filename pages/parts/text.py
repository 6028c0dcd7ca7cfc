"""Text that may be a user's, made safe for Streamlit's Markdown or for a file's name."""

import re
from collections import Counter
from collections.abc import Mapping

# No more than is needed, because a screen reader is given a widget's label with its backslashes.
_MARKUP = re.compile(r"[\\`*_\[\]<>#$~|&]|^[-+=]")
_LIST_NUMBER = re.compile(r"^(\d+)([.)])(?= |$)")
# Streamlit finds links, emoji, icons and arrows after the backslashes have gone. An invisible
# word joiner breaks those patterns.
_FOUND_LATER = re.compile(
    r"(?<=:)(?=[\w/+-])(?!\d)|(?<=@)|(?<=\bwww)(?=\.)|(?<=[<-])(?=[->])|(?<=[<>~])(?==)",
    re.IGNORECASE,
)


def escape(text: object) -> str:
    """Text that a label, caption or message shows as it is."""
    line = _FOUND_LATER.sub("\u2060", " ".join(str(text).split()))
    return _LIST_NUMBER.sub(r"\1\\\2", _MARKUP.sub(r"\\\g<0>", line))


def told_apart(own: Mapping[str, str], others: Mapping[str, str]) -> dict[str, str]:
    """Labels by key, with a visitor's `own` first and numbered where they repeat another.

    A menu knows its choice only by the label, and would swap one for another that reads the same.
    """
    seen, labels = Counter(others.values()), {}
    for key, label in own.items():
        seen[label] += 1
        labels[key] = label if seen[label] == 1 else f"{label} ({seen[label]})"
    return labels | dict(others)


def file_stem(name: str) -> str:
    return re.sub(r"\W+", "-", name.lower()).strip("-") or "lifedist"
