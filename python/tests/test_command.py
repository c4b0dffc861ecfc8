import json
import subprocess
import sys

import pytest

FUNCTION = """#script (python)
from clingo.symbol import Number
def double(x):
    return Number(2 * x.number)
#end.
p(@double(1..2)).
"""
MAIN = """#script (python)
import clingo
def main(control):
    control.ground([("base", [])])
    for step in (1, 2):
        control.ground([("step", [clingo.Number(step)])])
        control.solve()
#end.
#program step(t).
q(t, @double(t)).
"""


def run(program, *flags):
    command = [sys.executable, "-m", "founded", *flags]
    return subprocess.run(command, input=program, capture_output=True, text=True, check=False)


def calls(program):
    report = json.loads(run(program, "--outf=2", "0").stdout)
    return [[sorted(one["Value"]) for one in call["Witnesses"]] for call in report["Call"]]


def test_a_script_gives_functions():
    assert calls(FUNCTION) == [[["p(2)", "p(4)"]]]
    assert run(FUNCTION, "--text").stdout == "p(2).\np(4).\n"


def test_main_drives_the_steps():
    first = ["p(2)", "p(4)", "q(1,2)"]
    assert calls(FUNCTION + MAIN) == [[first], [[*first, "q(2,4)"]]]
    assert run(FUNCTION + MAIN, "0").returncode == 30


def test_main_may_cancel_a_search_and_go_on():
    done = run(
        """#script (python)
import time
def main(control):
    control.ground()
    for _ in range(2):
        with control.solve(async_=True) as handle:
            handle.wait(0.4)
    print("still here")
#end. 1 { in(X,1..5) } :- X = 1..161. :- in(X,S), in(Y,S), in(X+Y,S), X <= Y."""
    )
    assert "still here\nUNKNOWN" in done.stdout and done.stderr == ""


def test_a_scripts_settings_reach_the_output():
    script = """#script (python)
def main(control):
    control.configuration.solve.opt_mode = "optN"
    control.ground()
    control.solve()
#end. 1 { a; b } 1. :~ a. [1] :~ b. [1]"""
    assert run(script, "0", "-q1").stdout.count("Answer") == 2
    assert run(script, "--mode=gringo").stdout.startswith("asp 1 0 0 incremental\n")


def test_the_time_limit_ends_main():
    done = run("#script (python)\ndef main(_):\n    while True: pass\n#end.", "--time-limit=0.1")
    assert done.returncode == 1 and "TIME LIMIT" in done.stdout


@pytest.mark.parametrize(
    ("program", "cause"),
    [
        ("\n#script (python)\ndef f(): return 1 / 0\n#end. p(@f()).", 'File "stdin", line 3'),
        ("#script (python)\ndef main(c): raise KeyError(7)\n#end.", "KeyError: 7"),
        ("#script (python)\ndef (\n#end.", "SyntaxError"),
        ("#script (python)\ndef f(): return 3\n#end. p(@f()).", "expected a Symbol"),
        ("#script (lua)\n#end.", "lua support not available"),
        ("#script (python)\nx = 1", "never ends"),
    ],
)
def test_a_faulty_script_is_an_error(program, cause):
    done = run(program)
    assert done.returncode == 65 and cause in done.stderr


def test_subcommands_call_each_function_of_a_script_once():
    script = """#script (python)
import itertools, clingo
numbers = itertools.count(1)
def fresh(): return clingo.Number(next(numbers))
#end.
"""
    program = script + "n(@fresh()). :- n(1)."
    assert ":- n(1)." in run(program, "explain").stdout
    assert "tight: yes" in run(program, "analyze").stdout
    assert "stable: yes" in run(script + "n(@fresh()).", "check", "--model=n(1)").stdout
    refused = run("#script (python)\ndef main(control): pass\n#end.", "explain")
    assert refused.returncode == 65 and "`main`" in refused.stderr
