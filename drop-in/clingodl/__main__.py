"""The command `clingo-dl`."""

import sys

from clingo._integers import run

from . import ClingoDLTheory


def main() -> int:
    return run("clingo-dl", ClingoDLTheory)


if __name__ == "__main__":
    sys.exit(main())
