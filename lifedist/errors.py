"""The exception that bad input raises."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches
from numbers import Integral, Real
from typing import Any


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the cure.

    >>> ld.model("weibul")
    Traceback (most recent call last):
    lifedist.errors.InputError: ... Did you mean 'weibull'?...
    """


class NotApplicable(InputError):
    """A sound sample, and a method that is not valid for its kind of data.

    >>> ld.nelson_aalen(ld.Sample([1, 2], cutoff=[3, 5]))
    Traceback (most recent call last):
    lifedist.errors.NotApplicable: ...
    """


def suggestion(word: str, known: Iterable[str]) -> str:
    """' Did you mean ...?' for a misspelt word, or '' if nothing known is close to it."""
    close = get_close_matches(word[:200].lower(), list(known), n=1)
    return f" Did you mean '{close[0]}'?" if close else ""


def is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and abs(value) < 1e308  # type: ignore[operator]


def shown(value: Any) -> str:
    """A value that is being refused, short enough to quote."""
    return f"{float(value):g}" if is_number(value) else f"'{str(value)[:30]}'"


def check_choice(value: Any, known: Collection[str], what: str) -> None:
    """Refuse a word that is none of those `known`, with the nearest of them and the whole list."""
    if not isinstance(value, str) or value not in known:
        raise InputError(
            f"There is no {what} '{str(value)[:40]}'.{suggestion(str(value), known)} "
            f"Choose from {', '.join(known)}."
        )


def check_whole(value: Any, what: str, least: int = 0, example: str = "") -> None:
    if not isinstance(value, Integral) or value < least:
        raise InputError(f"The {what} is {value}. Give a whole number, {least} or more{example}.")
