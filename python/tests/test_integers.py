"""Integer variables from Python, and the drop-in's `clingodl` and `clingcon`."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from founded import Control, Function, Number

DROP_IN = str(Path(__file__).parents[2] / "drop-in")
X, Y = Function("x"), Function("y")
APPLICATION = """
import sys, clingo, clingo.ast, {module}

class App(clingo.Application):
    def main(self, control, files):
        theory = {module}.{theory}()
        theory.configure("propagate", "full")
        theory.register(control)
        with clingo.ast.ProgramBuilder(control) as builder:
            clingo.ast.parse_string("{program}", lambda one: theory.rewrite_ast(one, builder.add))
        control.ground([("base", [])])
        theory.prepare(control)
        assert theory.lookup_symbol(clingo.Function("nobody")) is None
        index = theory.lookup_symbol(clingo.Function("y"))
        with control.solve(on_model=theory.on_model, yield_=True) as models:
            for model in models:
                values = {{str(name): value for name, value in theory.assignment(model.thread_id)}}
                assert theory.get_value(model.thread_id, index) == values["y"]
        print(theory.get_symbol(index), values, file=sys.stderr)

clingo.clingo_main(App(), ["--outf=2"])
"""


def run(*arguments, stdin=""):
    path = os.pathsep.join([DROP_IN, *filter(None, [os.environ.get("PYTHONPATH")])])
    command, environment = [sys.executable, "-B", *arguments], os.environ | {"PYTHONPATH": path}
    return subprocess.run(
        command, input=stdin, env=environment, capture_output=True, text=True, check=False
    )


def witnesses(done):
    return [one["Value"] for one in json.loads(done.stdout)["Call"][0]["Witnesses"]]


def assignments(control, **options):
    with control.solve(yield_=True, **options) as models:
        return [model.assignment for model in models]


def test_steps_and_assumptions():
    control = Control(["0"])
    control.add("{ a }. &diff{ x } >= 2. &diff{ x - y } <= -3 :- a.")
    control.add("later", ["t"], "&sum{ x; y } = t. &dom{ 0..9 } = y.")
    control.ground()
    a = Function("a")
    assert assignments(control, assumptions=[(a, True)]) == [{X: 2, Y: 5}]
    assert assignments(control, assumptions=[(a, False)]) == [{X: 2}]
    control.ground([("later", [Number(9)])])
    found = assignments(control, assumptions=[(a, True)])
    assert sorted((one[X], one[Y]) for one in found) == [(2, 7), (3, 6)]


def test_priorities_and_minimize_share_one_order():
    control = Control()
    control.add("""{ a }. &dom{ 0..5 } = x. &sum{ x; y } = 5. &sum{ x } >= 2 :- not a.
                   &minimize{ x; y@(-1) }. #minimize{ 1 : a }.""")
    control.ground()
    with control.solve(yield_=True) as models:
        *_, last = ((model.cost, model.priority) for model in models)
    assert last == ([0, 2, 3], [0, 0, -1])


def test_a_faulty_constraint_raises():
    control = Control()
    control.add("&sum{ x*y } = 1.")
    control.ground()
    for _ in range(2):
        with pytest.raises(RuntimeError, match="not linear"):
            control.solve()


@pytest.mark.parametrize(
    ("module", "expected"),
    [("clingodl", [["dl(x,1)"]]), ("clingcon", [["__csp(x,1)"], ["__csp(x,2)"]])],
)
def test_the_commands_choose_their_kind_of_model(module, expected):
    done = run("-m", module, "0", "--outf=2", stdin="&diff{ 0-x } <= -1. &diff{ x-0 } <= 2.")
    assert (sorted(witnesses(done)), done.returncode) == (expected, 30)


@pytest.mark.parametrize(
    ("module", "theory", "program", "expected"),
    [
        ("clingodl", "ClingoDLTheory", "&diff{x-y} <= -2.", ["dl(x,0)", "dl(y,2)"]),
        (
            "clingcon",
            "ClingconTheory",
            "&dom{0..2} = x. &sum{x;2} = y. &minimize{y}. &show{x}.",
            ["__csp(x,0)", '__csp_cost("2")'],
        ),
    ],
)
def test_an_application_uses_the_theory_class(module, theory, program, expected):
    done = run("-c", APPLICATION.format(module=module, theory=theory, program=program))
    assert done.stderr == "y {'x': 0, 'y': 2}\n"
    assert witnesses(done)[-1] == expected
