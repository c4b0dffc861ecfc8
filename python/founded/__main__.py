"""The `founded` command, which here also runs `#script (python)`."""

import io
import sys

from . import _native
from ._scripts import Scripts


def main() -> int:
    # What a script prints must keep its place among the answers.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)
    return _native.run_command(sys.argv[1:], Scripts())


if __name__ == "__main__":
    sys.exit(main())
