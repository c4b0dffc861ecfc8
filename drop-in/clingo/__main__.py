"""The command `clingo`, which also runs `#script (python)`."""

import sys

from founded import Application, clingo_main, script


def main() -> int:
    script.register_script("python", script._Python({"__name__": "__main__"}))
    return clingo_main(Application())


if __name__ == "__main__":
    sys.exit(main())
