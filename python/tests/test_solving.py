"""What a caller can do with a model and with the search behind it."""

import itertools
import os
import random
import subprocess
import sys

import pytest

import founded
from founded import Control, Function, Model, Number

FACTOR = int(os.environ.get("FOUNDED_CASES", "1"))


def ground(source, *flags):
    control = Control(["0", *flags])
    control.add(source)
    control.ground()
    return control


def atom(number):
    return Function("p", [Number(number)])


def random_clause(rng, size):
    """The atom `size` does not exist."""
    return [(rng.randint(0, size), rng.random() < 0.5) for _ in range(rng.randint(1, 4))]


def holds(clauses, true):
    return all(any((one in true) == value for one, value in clause) for clause in clauses)


def constraints(clauses):
    body = lambda clause: ", ".join(f"{'not ' * value}p({one})" for one, value in clause)
    return "".join(f":- {body(clause)}." for clause in clauses)


def search_adding_clauses(rng, control, size):
    """The models, each of which satisfies the clauses that came before it, and all the clauses."""
    found, added = [], []

    def on_model(model):
        found.append({one for one in range(size) if model.contains(atom(one))})
        assert holds(added, found[-1])
        while rng.random() < 0.25:
            added.append(random_clause(rng, size))
            if rng.random() < 0.5:
                model.context.add_clause([(atom(one), value) for one, value in added[-1]])
            else:
                model.context.add_nogood([(atom(one), not value) for one, value in added[-1]])

    assert control.solve(on_model=on_model).exhausted
    return found, added


@pytest.mark.parametrize("flag", ["-t1", "-t3", "--engine=sat", "--engine=assat"])
@pytest.mark.parametrize("mode", ["all", "project", "optimum"])
def test_added_clauses_hold_for_the_rest_of_one_search(flag, mode):
    for seed in range(25 * FACTOR):
        rng = random.Random(seed)
        size = rng.randint(3, 8)
        given = [random_clause(rng, size) for _ in range(rng.randint(0, 4))]
        extra = {"all": "", "project": "#project p(0..2).", "optimum": ":~ p(X). [3-X,X]"}[mode]
        flags = ["-Wnone", flag, *["--project"] * (mode == "project")]
        control = ground(f"{{ p(0..{size - 1}) }}. {constraints(given)} {extra}", *flags)
        if flag.startswith("-t") and rng.random() < 0.3:
            control.register_propagator(founded.Propagator())
        subsets = itertools.product([False, True], repeat=size)
        subsets = [set(itertools.compress(range(size), values)) for values in subsets]
        for _ in range(3):
            found, added = search_adding_clauses(rng, control, size)
            left = [one for one in subsets if holds(given + added, one)]
            assert all(holds(given, one) for one in found), seed
            if mode == "optimum":
                cost = lambda true: sum(3 - one for one in true)
                assert all(cost(found[-1]) <= cost(one) for one in left), seed
                continue
            kept = set(range(3 if mode == "project" else size))
            classes = [frozenset(one & kept) for one in found]
            assert len(set(classes)) == len(classes), seed
            assert {frozenset(one & kept) for one in left} <= set(classes), seed


def test_a_clause_needs_the_search_of_its_model():
    control, kept = ground("{ a }."), []
    control.solve(on_model=kept.append)
    with pytest.raises(RuntimeError, match="has ended"):
        control.solve(on_model=lambda _: kept[0].context.add_clause([]))


def test_an_extension_stays_with_its_model():
    seen = []

    def on_model(model):
        assert not model.symbols(theory=True)
        model.extend([Number(model.number)])
        with pytest.raises(TypeError):
            model.extend(["text"])
        seen.append(str(model.symbols(shown=True, theory=True)))

    on_last = lambda model: seen.append(str(model.symbols(theory=True)))
    ground("a. { b }. #show a/0.").solve(on_model=on_model, on_last=on_last)
    assert seen == ["[a, 1]", "[a, 2]", "[2]"]


@pytest.mark.parametrize(
    ("flags", "expected"),
    [([], ['a "1"', 'a "2"']), (["-q1"], ['a "2"']), (["--outf=2"], ['"a", "\\"2\\""'])],
)
def test_the_command_prints_an_extension(flags, expected):
    source = """a. { b }. #show a/0.
#script (python)
from clingo import String
def main(control):
    control.ground([("base", [])])
    control.solve(on_model=lambda model: model.extend([String(str(model.number))]))
#end."""
    command = [sys.executable, "-m", "founded", "0", *flags]
    done = subprocess.run(command, input=source, capture_output=True, text=True, check=False)
    lines = [line.strip() for line in done.stdout.splitlines()]
    assert all(line in lines for line in expected), done.stdout + done.stderr


def test_lower_bounds_rise_to_the_optimum():
    source = "1 { p(X); q(X) } 1 :- X = 1..3. :~ p(X). [2@2,X] :~ q(X). [2@2,X] :~ p(X;X). [1,X]"
    bounds, costs = [], []
    control = ground(source + ":~ q(X). [1,X]", "--opt-strategy=usc")
    control.solve(on_unsat=bounds.append, on_last=lambda model: costs.append(model.cost))
    assert bounds == sorted(bounds) and bounds[:3] == [[2], [4], [6]]
    assert [bounds[-1]] == costs == [[6, 3]]


def test_cores_that_are_found_together_each_raise_the_bound():
    source = "{ a(X); b(X) } = 1 :- X = 1..4. :~ a(X). [2,a,X] :~ b(X). [2,b,X]"
    bounds = []
    ground(source, "--opt-strategy=usc").solve(on_unsat=bounds.append)
    assert bounds == [[2], [4], [6], [8]]


def test_a_subclass_takes_over_a_model():
    class Explained(Model):
        def __init__(self, model):
            super().__init__(model._rep)

    with ground("a. :~ a. [2@3]").solve(yield_=True) as handle:
        model = Explained(handle.model())
        assert (str(model), model.cost, model.priority, model.number) == ("a", [2], [3], 1)
        assert model.is_true(-1000) and not model.is_true(1000)


def test_members_are_documented_on_their_classes():
    """Wrappers such as clorm's find them there."""
    for name in founded.solving.__all__ + founded.propagator.__all__:
        kind = getattr(founded, name)
        members = [one for key, one in vars(kind).items() if not key.startswith("_")]
        assert members and all(one.__doc__ for one in members), name
