"""The command `clingcon`."""

import sys

from clingo._integers import run

from . import ClingconTheory


def main() -> int:
    return run("clingcon", ClingconTheory)


if __name__ == "__main__":
    sys.exit(main())
