"""`clingo_main`, and the package `clingo` that stands in for the real one."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

DROP_IN = str(Path(__file__).parents[2] / "drop-in")
APPLICATION = """
import sys
import clingo

class Tour(clingo.Application):
    program_name, version = "tour", "1.2"

    def __init__(self):
        self.loud, self.sizes = clingo.Flag(), []

    def parse(self, value):
        self.sizes.append(value)
        return value.isdigit()

    def register_options(self, options):
        options.add("Tour", "size,z", "How large", self.parse, True, "N")
        options.add("Tour", "engine", "Shadows a flag of founded", self.parse)
        options.add_flag("Tour", "loud", "Shout", self.loud)

    def validate_options(self):
        return len(self.sizes) < 3

    def print_model(self, model, printer):
        print("seen", self.sizes, bool(self.loud), model.cost, flush=True)
        printer()

    def logger(self, code, message):
        print("logged", code.name, repr(message), flush=True)

sys.exit(clingo.clingo_main(Tour(), sys.argv[1:]))
"""


def python(*arguments, source="", stands_in=True):
    paths = [DROP_IN] * stands_in + os.environ.get("PYTHONPATH", "").split(os.pathsep)
    return subprocess.run(
        [sys.executable, "-B", *arguments],
        input=source,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(paths)},
        capture_output=True,
        text=True,
        check=False,
    )


def lines(done):
    """Without the times, and without the summary."""
    return [line.partition(" (Time")[0] for line in done.stdout.partition("\n\n")[0].splitlines()]


@pytest.mark.parametrize(
    ("flags", "source"),
    [
        ("-z3 --size=4 --loud", "a. :- b."),
        ("--engine=5 --no-loud -q1", "1 { a; b } 1. :~ a. [2] :~ b. [1]"),
        ("-q", "a."),
        ("0", "#include <incmode>. #program check(t). :- query(t), t < 2. #show. #show t."),
        ("--size=x", ""),
        ("--engine=1 --engine=2", ""),
    ],
)
def test_an_application_runs_as_under_clingo(flags, source):
    ours, theirs = (
        python("-c", APPLICATION, *flags.split(), source=source, stands_in=stands_in)
        for stands_in in (True, False)
    )
    if "-q1" in flags:
        # The number of the optimal model depends on the search.
        ours.stdout, theirs.stdout = (
            done.stdout.replace("Answer: 2", "Answer: 1") for done in (ours, theirs)
        )
    assert (lines(ours), ours.returncode) == (lines(theirs), theirs.returncode)


def test_a_later_show_leaves_earlier_atoms_in_the_output():
    code = """
import clingo
class Steps:
    def main(self, control, files):
        for part, source in [("one", "a(1)."), ("two", "a(2). b. #show b/0.")]:
            control.add(part, [], source)
            control.ground([(part, [])])
        control.solve(on_model=lambda model: print("api", model, flush=True))
clingo.clingo_main(Steps(), ["-V0"])
"""
    ours, theirs = (python("-c", code, stands_in=flag).stdout for flag in (True, False))
    assert ours == theirs == "api b\na(1) b\nSATISFIABLE\n"


def test_options_that_do_not_fit_are_misuse():
    done = python("-c", APPLICATION, "-z1", "-z2", "-z3")
    assert (done.stdout, done.returncode) == ("", 1) and "*** ERROR: (tour)" in done.stderr


def test_the_help_lists_the_applications_flags():
    done = python("-c", APPLICATION, "--help")
    assert done.stdout.startswith("tour version 1.2\nusage: tour ")
    assert "Tour:\n  -z, --size=N" in done.stdout and "--opt-mode" in done.stdout


def test_a_process_outlives_the_limits_of_its_application():
    code = """
import os, signal, time, clingo
class Quick:
    def main(self, control, files):
        control.solve()
print([clingo.clingo_main(Quick(), ["--outf=3", "--time-limit=0.05"]) in (1, 30) for _ in "12"])
time.sleep(1)
print("alive", flush=True)
os.kill(os.getpid(), signal.SIGTERM)
time.sleep(60)
"""
    done = python("-c", code)
    assert (done.stdout, done.returncode) == ("[True, True]\nalive\n", -signal.SIGTERM)


@pytest.mark.parametrize(
    "source",
    ["a :- b c.", "a", "a :- $.", "a :- b(1).", "p(1/0).", "#show q/1.", '#include "none.lp".'],
)
def test_messages_begin_as_clingos_do(source):
    ours, theirs = (python("-m", "clingo", source=source, stands_in=flag) for flag in (True, False))
    begins = [done.stderr.splitlines()[0].partition(", expecting")[0] for done in (ours, theirs)]
    assert begins[0] == begins[1] and "stdin:1:" in ours.stderr


def test_the_drop_in_has_clingos_version_and_names():
    assert python("-m", "clingo", "--version").stdout.startswith("clingo version 5.8.0\n")
    code = """
import importlib, inspect, pkgutil, clingo
modules = [one.name for one in pkgutil.iter_modules(clingo.__path__) if one.name[0] != "_"]
print(*(name for name in dir(clingo) if name[0].isupper()))
for module in modules:
    module = importlib.import_module(f"clingo.{module}")
    for name in getattr(module, "__all__", dir(module)):
        value = getattr(module, name)
        if name[0] != "_" and getattr(value, "__module__", "").startswith(("clingo", "founded")):
            members = dir(value) if inspect.isclass(value) else []
            print(name, *(f"{name}.{member}" for member in members if member[0] != "_"))
"""
    ours, theirs = (
        set(python("-c", code, stands_in=flag).stdout.split()) for flag in (True, False)
    )
    # `Theory` needs the C interface.
    lacking = {name for name in theirs - ours if not name.startswith("Theory.")}
    assert "Control.solve" in theirs and lacking == set()


def test_only_under_clingos_name_is_an_error_a_bare_summary():
    code = """
import {0}
try:
    {0}.Control(logger=lambda code, text: print(text.splitlines()[0])).add("a b.")
except RuntimeError as error:
    print(str(error).splitlines()[0])
"""
    assert python("-c", code.format("clingo")).stdout.splitlines() == [
        "<block>:1:3-4: error: syntax error, unexpected <IDENTIFIER>",
        "parsing failed",
    ]
    own = "<block>:1:3: error: expected `:-` or `.`, found `b`"
    assert python("-c", code.format("founded")).stdout.splitlines() == [own, own]


def test_scripts_run_in_any_control_once_they_are_enabled():
    code = """
import clingo, clingo.script
source = '''#script (python)
def kind(number: int): return clingo.String(kind.__annotations__["number"].__name__)
#end. p(@kind(1)). q(@unknown(1)).'''
try:
    clingo.Control().add(source)
except RuntimeError as error:
    print("python support not available" in str(error))
clingo.script.enable_python()
control = clingo.Control(logger=lambda code, text: print(repr(text)))
control.add(source)
control.ground()
control.solve(on_model=print)
"""
    ours, theirs = (python("-c", code, stands_in=flag).stdout for flag in (True, False))
    assert ours == theirs and 'p("int")' in ours
