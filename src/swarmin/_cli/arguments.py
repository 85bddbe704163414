"""The command line's grammar."""

from __future__ import annotations

import argparse
from typing import NoReturn

from swarmin import __version__
from swarmin._methods import BY_NAME

_EXAMPLES = """examples:
  swarmin minimize rastrigin --dim 30
  swarmin minimize model.py:loss --bounds -5:5,0:1 --workers 4 --checkpoint run.ckpt --plot run.png
  swarmin minima himmelblau --plot minima.png
  swarmin list

exit status: 0 done, 1 no success or the objective raised, 2 a mistake, 130 interrupted"""


class MistakeError(Exception):
    """The user's error, which gets one line and exit status 2."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise MistakeError(message)


def number(text: str) -> float:
    """Keeps integers exact, and takes 1e5 too. argparse shows this function's name in errors."""
    try:
        return int(text)
    except ValueError:
        return float(text)


def _bounds(text: str) -> list[tuple[float, float]]:
    pairs = []
    for index, entry in enumerate(text.split(",")):
        try:
            low, high = map(float, entry.split(":"))
        except ValueError:
            raise argparse.ArgumentTypeError(
                f"variable {index} has {entry!r}, but each needs LOW:HIGH, as in -5:5,0:1"
            ) from None
        pairs.append((low, high))
    return pairs


def _add_search_options(parser: argparse.ArgumentParser, methods: str, picture: str) -> None:
    add = parser.add_argument
    add("objective", help="a benchmark's name, file.py:function or module:function")
    add(
        "--bounds",
        type=_bounds,
        action="extend",
        metavar="LOW:HIGH,...",
        help="a pair for each variable, or one with --dim; may be repeated",
    )
    add("--dim", type=number, metavar="N", help="the number of variables (2 for a benchmark)")
    add("--method", default="auto", metavar="NAME", help=f"{methods} (default: auto)")
    add("--seed", type=int, metavar="N", help="makes the run repeatable")
    add("--maxfev", type=number, metavar="N", help="the most evaluations")
    add("--maxiter", type=number, metavar="N", help="the most iterations")
    add("--maxtime", type=number, metavar="SECONDS", help="the longest time")
    add("--target", type=number, metavar="VALUE", help="stop at or below this value")
    add("--tol", type=number, metavar="SHARE", help="stop once collapsed to this share of the box")
    add("--vectorized", action="store_true", help="the function takes (dimensions, points)")
    add(
        "--workers", type=int, default=1, metavar="N", help="threads or processes; -1 for all cores"
    )
    add("--checkpoint", metavar="FILE", help="save the run here, and resume it if the file exists")
    add("--plot", metavar="FILE", help=f"save a picture of {picture}")
    add("--json", action="store_true", help="print the result as JSON, and nothing else")


def _parser() -> _Parser:
    parser = _Parser(
        prog="swarmin",
        description="Find the minimum, or all the minima, of a function over a box.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"swarmin {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, summary: str) -> _Parser:
        return commands.add_parser(
            name,
            help=summary,
            description=summary.capitalize() + ".",
            epilog=_EXAMPLES,
            formatter_class=parser.formatter_class,
        )

    _add_search_options(
        command("minimize", "find the least value"), ", ".join(BY_NAME), "the convergence"
    )
    minima = command("minima", "find every local minimum")
    _add_search_options(minima, "auto or gipso", "the minima (2 variables only)")
    minima.add_argument(
        "--threshold", type=number, metavar="VALUE", help="keep the minima below this"
    )
    minima.add_argument(
        "--global-only", action="store_true", help="keep those that tie with the best"
    )
    command("list", "show the built-in benchmarks").add_argument(
        "--json", action="store_true", help="print the list as JSON"
    )
    return parser


def parse(words: list[str]) -> argparse.Namespace:
    # argparse would take -5:5 or -1e3 for an option, unless it is joined to its own.
    joined: list[str] = []
    for word in words:
        negative = word.startswith("-") and (
            word[1:2].isdigit() or word[1:].startswith((".", "inf"))
        )
        if negative and joined and joined[-1].startswith("--") and "=" not in joined[-1]:
            joined[-1] += "=" + word
        else:
            joined.append(word)
    return _parser().parse_args(joined)
