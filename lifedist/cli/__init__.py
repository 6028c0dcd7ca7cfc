"""The `lifedist` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from lifedist.errors import InputError, suggestion
from lifedist.version import RELEASE

# Each is a module here, with `add_arguments(parser)` and `run(arguments) -> int`.
COMMANDS = {
    "fit": "rank models on a file of lifetimes",
    "report": "write the analysis of a file of lifetimes as one HTML file",
    "study": "write the study of a model, as HTML and as LaTeX",
    "simulate": "run a Monte Carlo study of the estimators",
    "censor": "censor a file of complete lifetimes by a test plan",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}. See '{self.prog} --help'.")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, or with none open the dashboard. Bad input gives one line and status 2."""
    try:
        return _run(list(sys.argv[1:] if argv is None else argv))
    except InputError as error:
        return _refuse(str(error))
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python must not try to flush again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        if error.filename is None:
            raise
        return _refuse(f"Cannot use '{error.filename}': {error.strerror}. Check the path.")
    except KeyboardInterrupt:
        return 130


def _run(words: list[str]) -> int:
    if words and not words[0].startswith("-"):
        name = words.pop(0)
        if name not in COMMANDS:
            raise InputError(
                f"There is no command '{name}'.{suggestion(name, COMMANDS)} "
                f"Use {', '.join(COMMANDS)}, or none to open the dashboard."
            )
        parser = _Parser(f"lifedist {name}", description=_sentence(COMMANDS[name]))
    else:
        name = "dashboard"
        listed = "\n".join(f"  {command:10}{summary}" for command, summary in COMMANDS.items())
        parser = _Parser(
            "lifedist",
            description="Open the dashboard, or run one of the commands.",
            epilog=f"commands, each with its own --help:\n{listed}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        parser.add_argument("--version", action="version", version=RELEASE)
    command = import_module(f"{__name__}.{name}")
    command.add_arguments(parser)
    return command.run(parser.parse_args(words))


def _sentence(summary: str) -> str:
    return f"{summary[0].upper()}{summary[1:]}."


def _refuse(message: str) -> int:
    print(f"lifedist: {' '.join(message.split())}", file=sys.stderr)
    return 2
