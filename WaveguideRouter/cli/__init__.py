"""The command line: `python -m WaveguideRouter COMMAND`. It needs no FreeCAD."""

from __future__ import annotations

import io
import sys
from collections.abc import Sequence

from WaveguideRouter.cli.parser import make_parser
from WaveguideRouter.model.errors import InputError

BAD_INPUT, INTERRUPTED = 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name must print in any code page
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        arguments = make_parser().parse_args(argv)
        return int(arguments.run(arguments))
    except InputError as error:
        print("error:", *str(error).splitlines(), file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("Interrupted; nothing was written.", file=sys.stderr)
        return INTERRUPTED
