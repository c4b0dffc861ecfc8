"""The `founded` command, which here also runs `#script (python)`."""

import importlib
import pkgutil
import sys

from . import _native
from ._host import Host, line_buffered
from .script import _Python, register_script


def _stand_in_for_clingo() -> None:
    """Scripts import `clingo`, and must get the classes that their Control works with."""
    package = sys.modules["clingo"] = sys.modules["founded"]
    for module in pkgutil.iter_modules(package.__path__):
        if not module.name.startswith("_") and module.name != "distributed":
            sys.modules[f"clingo.{module.name}"] = importlib.import_module(f"founded.{module.name}")


class _Host(Host):
    def run(self, language: str, file: str, line: int, code: str) -> None:
        _stand_in_for_clingo()
        super().run(language, file, line, code)


def main() -> int:
    register_script("python", _Python({"__name__": "__main__"}))
    with line_buffered():
        return _native.run_command(sys.argv[1:], _Host())


if __name__ == "__main__":
    sys.exit(main())
