"""The commands and their flags."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable
from typing import NoReturn

from WaveguideRouter.cli.commands import check, compare, layout, report, route
from WaveguideRouter.install.registering import add_commands
from WaveguideRouter.model.control import EFFORTS
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.paths import PACKAGE
from WaveguideRouter.published.methods import HEURISTICS, METHODS


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


class _Version(argparse.Action):
    """Looks the version up only when asked, which keeps the start quick."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib import metadata
        from xml.etree import ElementTree

        try:
            version = metadata.version("WaveguideRouter")
        except metadata.PackageNotFoundError:  # a clone, as in FreeCAD's Mod folder
            version = ElementTree.parse(PACKAGE.parent / "package.xml").findtext("{*}version", "")
        print("WaveguideRouter", version)
        parser.exit()


def _positive(kind: type[int] | type[float]) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            value = kind(text)
        except ValueError:
            value = 0
        if not 0 < value < math.inf:
            what = "a whole number" if kind is int else "a number"
            raise argparse.ArgumentTypeError(f"expected {what} above 0, found {text!r}")
        return value

    return parse


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="python -m WaveguideRouter",
        description="Route rigid rectangular waveguides.",
        epilog="Exit status: 0 all routed or valid, 1 not all, 2 bad input.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: Callable[..., int], text: str) -> Callable[..., object]:
        own = commands.add_parser(name, help=text, description=text.capitalize() + ".")
        own.set_defaults(run=run)
        add = own.add_argument
        add("problem", metavar="PROBLEM", help="a problem file")
        if run is not layout:
            add("--independent", action="store_true", help="treat each connection as the only one")
        add("-q", "--quiet", action="store_true", help="show no progress and no summary")
        add("--flanges", action="store_true", help="with flanges and brackets on every waveguide")
        add("--frequency", type=_positive(float), metavar="GHZ", help="default: mid-band")
        add("--material", metavar="NAME", help="of the walls, such as 6061 or copper")
        return add

    add = command("route", route, "route the connections of a problem")
    add("-o", "--output", required=True, metavar="RESULT", help="the result file to write")
    add("--only", nargs="+", action="extend", metavar="NAME", help="route just these connections")
    add("--effort", type=str.lower, choices=EFFORTS, default="normal", help="default: normal")
    add("--seconds", type=_positive(float), metavar="S", help="the limit for the whole run")
    add("--time-limit", type=_positive(float), metavar="S", help="seconds per connection")
    add("--memory-limit", type=_positive(float), metavar="MB", help="megabytes per connection")
    add("--jobs", type=_positive(int), metavar="N", help="cores to use (default: all)")
    add(
        "--method", type=str.lower, choices=METHODS, default="auto", metavar="M", help="%(choices)s"
    )
    add("--heuristic", type=str.lower, choices=HEURISTICS, metavar="H", help="%(choices)s")
    add("--weight", type=_positive(float), metavar="W", help="the heuristic's weight")
    add("--beam-width", type=_positive(int), metavar="N", help="plans kept by a beam search")
    add("--bundling", type=_positive(float), metavar="COST", help="per mm without a neighbour")
    add(
        *("--minimise-loss", "--minimize-loss"),
        action="store_const",
        const=True,
        dest="minimise",
        help="route for the least loss, not the least cost",
    )

    add = command("layout", layout, "swap ports and move units, so that the harness costs less")
    add("-o", "--output", required=True, metavar="NEW_PROBLEM", help="the problem file to write")
    add("--result", required=True, metavar="RESULT", help="the result file to write for it")
    add("--seconds", type=_positive(float), metavar="S", help="the limit for the whole search")
    add("--seed", type=int, default=0, metavar="N", help="another seed gives another layout")
    add("--jobs", type=_positive(int), metavar="N", help="cores to use (default: all)")

    add = command("check", check, "check the routes of a result against the rules")
    add("result", metavar="RESULT", help="a result file")

    add = command("report", report, "write the parts list, bend tables, losses and a report")
    add("result", metavar="RESULT", help="a result file")
    add("-o", "--output", required=True, metavar="FOLDER", help="the folder to write into")

    text = "list the parts and brackets that are new, changed or gone"
    own = commands.add_parser("compare", help=text, description=text.capitalize() + ".")
    own.set_defaults(run=compare)
    own.add_argument("problem", metavar="PROBLEM", help="a problem file")
    own.add_argument("old", metavar="OLD", help="the earlier result file")
    own.add_argument("new", metavar="NEW", help="the later result file")
    own.add_argument("-q", "--quiet", action="store_true", help="show no summary")
    own.add_argument("--flanges", action="store_true", help="fit hardware where none is listed")
    add_commands(commands)
    return parser
