"""Propagators against the rules that say the same, and against clingo's module."""

import gc
import itertools
import os
import random
import threading
import weakref

import clingo
import pytest

import founded
from founded import Function, PropagatorCheckMode
from propagators import KINDS, Chainer, Checker, Counter, Pricer, Static, Wanderer

FACTOR = int(os.environ.get("FOUNDED_CASES", "1"))
MODES = [
    [],
    [],
    ["--project"],
    ["--enum-mode=brave"],
    ["--enum-mode=cautious"],
    ["--opt-mode=optN"],
    ["--opt-mode=optN", "--opt-strategy=usc"],
    ["--opt-mode=optN", "--opt-strategy=bb", "--project"],
    ["--opt-mode=opt"],
]


def random_literals(rng, atoms, most):
    return [(rng.choice(atoms), rng.random() < 0.7) for _ in range(rng.randint(1, most))]


def random_step(rng, new, atoms, optimises):
    def body(most):
        literals = random_literals(rng, atoms, most)
        return ", ".join(f"{'' if value else 'not '}p({atom})" for atom, value in literals)

    rules = []
    for atom in new:
        guess = "" if rng.random() < 0.7 else f" :- {body(1)}"
        rules.append(f"{{ p({atom}) }}{guess}." if rng.random() < 0.7 else f"p({atom}); q({atom}).")
    for _ in range(rng.randint(0, len(new))):
        head = "; ".join(
            f"p({atom})" for atom in rng.choices(new, k=rng.choice([0, 1, 1, 1, 2, 2]))
        )
        rules.append(f"{head} :- {body(3)}.")
    if optimises:
        # Which priorities there are must not depend on what grounding finds out.
        rules.append(f":~ . [1@0..3, step({new[0]})]")
        for atom in new:
            rules.append(f":~ p({atom}). [{rng.randint(-2, 3)}@{rng.randint(0, 1)}, {atom}]")
    rules += [f"#show s({atom}) : p({atom})." for atom in new if rng.random() < 0.6]
    return "#show." + "\n".join(rules)


def answers(control, flags, assumptions, on_model=lambda model: None):
    """What does not depend on the order of the search."""
    found = []

    def keep(model):
        on_model(model)
        symbols = model.symbols(shown=True, atoms=not flags or flags == ["--opt-mode=optN"])
        found.append((sorted(map(str, symbols)), model.cost, model.optimality_proven))

    assert control.solve(assumptions, on_model=keep).exhausted
    if "--opt-mode=optN" in flags:
        return sorted(one for one in found if one[2])
    if "--opt-mode=opt" in flags:
        return [one[1] for one in found[-1:]]
    return found[-1:] if any("enum-mode" in flag for flag in flags) else sorted(found)


def scenario(seed, api, as_rules, kinds=KINDS):
    """The answers of several searches over two steps, with propagators or with their rules."""
    rng = random.Random(seed)
    flags = rng.choice(MODES)
    optimises = any("opt-mode" in flag for flag in flags)
    threads = rng.choice([1, 1, 2, 3])
    control = api.Control(
        ["0", "-Wnone", *flags, f"-t{1 if as_rules or api is clingo else threads}"]
    )
    # It makes clingo drop some shown terms from its consequences.
    control.enable_cleanup = api is founded
    atoms, propagators, results = [], [], []
    for step in range(2):
        new = list(range(len(atoms), len(atoms) + rng.randint(2, 6 - 2 * step)))
        atoms += new
        source = random_step(rng, new, atoms, optimises)
        for _ in range(rng.randint(1 - step, 2)):
            kind = rng.choice(kinds + [Pricer] * 2 * optimises)
            made = kind(api, random_literals(rng, atoms, 5), rng.randint(1, 3), rng.random())
            propagators.append(made)
            source += made.rule() if as_rules else ""
            if not as_rules:
                control.register_propagator(made)
        control.add(f"step{step}", [], source)
        control.ground([(f"step{step}", [])])
        for _ in range(2):
            assumed = random_literals(rng, atoms, 3)[1:]
            assumptions = [(api.Function("p", [api.Number(a)]), value) for a, value in assumed]
            # Another seed makes the solver start afresh.
            seed, threads = rng.choice([None, None, 1, 2]), rng.choice([None, None, None, 1, 4])
            if api is founded and not as_rules and seed is not None:
                control.configuration.solver.seed = seed
            if api is founded and not as_rules and threads is not None:
                control.configuration.solve.parallel_mode = threads
            if rng.random() < 0.1 and api is founded and not as_rules:
                control.interrupt()
                assert not control.solve().satisfiable
            confirming = [] if as_rules else propagators
            results.append(
                answers(control, flags, assumptions, lambda m: [p.confirm(m) for p in confirming])  # noqa: B023
            )
    return results


def test_propagators_give_the_answers_of_the_equivalent_rules():
    for seed in range(150 * FACTOR):
        assert scenario(seed, founded, False) == scenario(seed, founded, True), seed


def test_propagators_give_the_same_answers_as_in_clingo():
    # clingo checks a partial assignment after another's new literal, and brings back old watches.
    kinds = [kind for kind in KINDS if kind not in (Chainer, Wanderer)]
    for seed in range(-60 * FACTOR, 0):
        assert scenario(seed, founded, False, kinds) == scenario(seed, clingo, False, kinds), seed


def ground(source, *flags, api=founded):
    control = api.Control(["0", "-Wnone", *flags])
    control.add("base", [], source)
    control.ground([("base", [])])
    return control


def models(control, **options):
    found = []
    control.solve(on_model=lambda model: found.append(str(model)), **options)
    return sorted(" ".join(sorted(one.split())) for one in found)


def callbacks(**functions):
    return type("Callbacks", (), {name: staticmethod(one) for name, one in functions.items()})()


def literal(init, name, api=founded):
    return init.solver_literal(init.symbolic_atoms[api.Function(name)].literal)


@pytest.mark.parametrize("threads", [1, 3])
def test_a_search_long_enough_for_simplification_and_reduction(threads):
    """The rows are propagators. Eight queens have 92 solutions, and nine pigeons no eight holes."""
    for extra, size, expected in [("", 8, 92), ("1 { p(64..71) } 1.", 9, 0)]:
        source = "1 { p(8 * R + (0..7)) } 1 :- R = 0..7." + extra
        if expected:
            source += ":- p(A), p(B), A < B, |A / 8 - B / 8| = |A \\ 8 - B \\ 8|."
        control = ground(source, f"-t{threads}")
        for column in range(8):
            cells = [(8 * row + column, True) for row in range(size)]
            control.register_propagator(Counter(founded, cells, 1, column))
        assert len(set(models(control))) == expected
    assert control.statistics["solving"]["solvers"]["conflicts"] > 2000


@pytest.mark.parametrize("direction", [-1, 0, 1])
@pytest.mark.parametrize("is_equation", [False, True])
def test_weight_constraints_by_their_truth_tables(direction, is_equation):
    for seed in range(20 * FACTOR):
        rng = random.Random(seed)
        terms = [(rng.choice("abcd"), rng.choice([1, -1]), rng.randint(-3, 4)) for _ in range(4)]
        bound = rng.randint(-2, 5)

        def init(init, terms=terms, bound=bound):
            weighted = [(sign * literal(init, name), weight) for name, sign, weight in terms]
            init.add_weight_constraint(literal(init, "a"), weighted, bound, direction, is_equation)

        expected = []
        for values in itertools.product([False, True], repeat=4):
            true = list(itertools.compress("abcd", values))
            total = sum(weight for name, sign, weight in terms if (name in true) == (sign > 0))
            ties = [(values[0], total >= bound), (not values[0], total > bound)][: 1 + is_equation]
            if all(value == holds or direction == (1 if holds else -1) for value, holds in ties):
                expected.append(" ".join(true))
        control = ground("{ a; b; c; d }.")
        control.register_propagator(callbacks(init=init))
        assert models(control) == sorted(expected), seed


def test_the_decisions_of_all_levels_include_each_assumption():
    seen = []

    def check(control):
        assignment = control.assignment
        levels = range(assignment.decision_level + 1)
        spans = [(assignment.trail.begin(level), assignment.trail.end(level)) for level in levels]
        assert [one for span in spans for one in range(*span)] == list(range(len(assignment)))
        assert [assignment.trail[span[0]] for span in spans] == [*map(assignment.decision, levels)]
        seen.append([assignment.decision(level) for level in range(assignment.root_level + 1)])

    def init(init):
        seen.append([-literal(init, "a"), literal(init, "b")])

    control = ground("{ a; b; c }.")
    control.register_propagator(callbacks(init=init, check=check))
    assert models(control, assumptions=[(Function("a"), False), (Function("b"), True)]) == [
        "b",
        "b c",
    ]
    assert [one[-2:] for one in seen] == [seen[0]] * 3


@pytest.mark.parametrize("api", [founded, clingo])
def test_what_lasts_beyond_a_search(api):
    """A locked clause stays. A tagged one, and a volatile literal with its clauses, do not."""
    names, jobs = {}, []

    def init(init):
        names.update({name: literal(init, name, api) for name in "abc"})
        init.check_mode = api.PropagatorCheckMode.Fixpoint

    def check(control):
        while jobs and control.assignment.decision_level > 0 and jobs.pop()(control):
            pass

    control = ground("{ a; b; c }.", api=api)
    control.register_propagator(callbacks(init=init, check=check))
    jobs += [
        lambda control: control.add_clause([names["a"]], lock=True),
        lambda control: control.add_nogood([names["b"]], tag=True, lock=True),
        lambda control: control.add_clause([control.add_literal(), names["c"]], lock=True),
    ]
    assert models(control) == ["a", "a c", "a c"]
    assert models(control) == ["a", "a b", "a b c", "a c"]
    if api is founded:
        control.configuration.solver.seed = 7
        assert models(control) == ["a", "a b", "a b c", "a c"]


def test_a_loop_through_an_earlier_step():
    control = ground("#external p(0). p(1) :- p(0). { p(2) }.")
    control.register_propagator(Static(founded, [(1, True), (2, True)], 1, 0))
    assert models(control) == ["", "p(2)"]
    control.add("later", [], "p(0) :- p(1). p(0) :- q. { q }.")
    control.ground([("later", [])])
    assert models(control) == ["", "p(0) p(1) q", "p(2)"]


def test_a_change_of_level_0_is_undone_if_the_semantics_takes_it_back():
    told = []
    propagator = callbacks(
        init=lambda init: init.add_watch(-literal(init, "a")),
        propagate=lambda control, _: told.append(("true", control.assignment.decision_level > 0)),
        undo=lambda _, assignment, __: told.append(("open", assignment.decision_level > 0)),
    )
    control = ground("{ c; d }. a :- b. b :- a. a :- d. :- d.")
    control.register_propagator(propagator)
    assumptions = [(Function("c"), True)]
    assert models(control, assumptions=assumptions) == ["c"]
    assert told == [("true", False)]
    control.configuration.asp.supp_models = True
    assert models(control, assumptions=assumptions) == ["a b c", "c"]
    assert told[1:] == [("open", False), ("true", True), ("open", True)]


class Lapsing(Counter):
    def undo(self, thread, assignment, changes):
        if assignment.decision_level > 0:
            return super().undo(thread, assignment, changes)
        assert thread < int(self.control.configuration.solve.parallel_mode.partition(",")[0])
        for one in changes:
            self.stacks[thread][0][1].remove(one)


def test_a_thread_hears_of_lapsed_changes_when_it_next_searches():
    control = ground("{ p(2..9); d }. p(0) :- p(1). p(1) :- p(0). p(0) :- d. :- d.", "-t3")
    propagator = Lapsing(founded, [(0, False), (2, True)], 1, 0)
    propagator.control = control
    control.register_propagator(propagator)
    assert len(models(control)) == 128
    control.configuration.asp.supp_models = True
    for threads in (1, 3):
        control.configuration.solve.parallel_mode = threads
        assert len(models(control)) == 384


def test_a_fresh_start_is_refused_after_a_clause_on_a_literal_of_unknown_meaning():
    control = ground("{ a; b }.")
    control.register_propagator(callbacks(init=lambda init: init.add_clause(init.assignment[1:3])))
    assert models(control) == ["a", "a b", "b"]
    control.configuration.solver.seed = 5
    for _ in range(2):
        with pytest.raises(RuntimeError, match="meaning is gone"):
            control.solve()


@pytest.mark.parametrize("threads", [1, 4])
def test_a_check_sees_every_earlier_model(threads):
    """So a propagator can optimise, by a bound that `on_model` tightens."""
    weights, best, costs = {}, [100], {}

    def init(init):
        for atom in init.symbolic_atoms:
            weights[init.solver_literal(atom.literal)] = atom.symbol.arguments[0].number

    def check(control):
        true = [one for one in weights if control.assignment.is_true(one)]
        costs[control.thread_id] = cost = abs(17 - sum(weights[one] for one in true))
        if cost >= best[-1]:
            control.add_nogood([one if one in true else -one for one in weights], tag=True)

    control = ground("{ p(2 * (1..9)) }.", f"-t{threads}")
    control.register_propagator(callbacks(init=init, check=check))
    control.solve(on_model=lambda model: best.append(costs[model.thread_id]))
    assert best[-1] == 1 and best == sorted(set(best), reverse=True)


def test_each_thread_has_its_watches_and_ends_with_the_search():
    heard, ids = set(), {}

    def init(init):
        assert init.number_of_threads == 3
        for atom in init.symbolic_atoms:
            for sign in (1, -1):
                init.add_watch(sign * init.solver_literal(atom.literal))
                init.remove_watch(sign * init.solver_literal(atom.literal), 1)
        init.check_mode = PropagatorCheckMode.Fixpoint

    def check(control):
        assert ids.setdefault(control.thread_id, threading.get_ident()) == threading.get_ident()

    control = ground("{ p(1..30) }.", "-t3")
    propagate = lambda control, _: heard.add(control.thread_id)
    control.register_propagator(callbacks(init=init, propagate=propagate, check=check))
    finders = set()
    control.solve(on_model=lambda model: finders.add(model.thread_id) or len(finders) < 3)
    assert heard == {0, 2}
    assert ids[0] == threading.get_ident() and len(set(ids.values())) == 3


class Mine(Exception):
    pass


@pytest.mark.parametrize("name", ["init", "propagate", "undo", "check", "decide"])
@pytest.mark.parametrize("options", [{}, {"async_": True}, {"yield_": True}])
@pytest.mark.parametrize("threads", [1, 3])
def test_an_exception_reaches_the_caller_and_admits_no_model(name, options, threads):
    failing, found = [True], []

    def fail(*_):
        if failing:
            raise Mine
        return 0

    def watch(init):
        for one in init.assignment[1:]:
            init.add_watch(-one)
        if name == "init":
            fail()

    control = ground("{ p(0..2) }.", f"-t{threads}")
    control.register_propagator(callbacks(**{name: fail, "init": watch}))
    control.register_propagator(Checker(founded, [(0, True), (1, True)], 0, 0))
    with pytest.raises(Mine):
        found += control.solve(on_model=found.append, **options)
    assert name == "undo" or threads > 1 or not found
    failing.clear()
    assert models(control) == ["", "p(0) p(1)", "p(0) p(1) p(2)", "p(2)"]


@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda control: control.add_clause([99]), "99 is not a solver literal"),
        (lambda control: control.add_nogood([-(2**31)]), "is not a solver literal"),
        (lambda control: control.add_watch(0), "0 is not a solver literal"),
        (lambda control: control.assignment.value(-99), "-99 is not a solver literal"),
        (lambda control: control.assignment.decision(9), "no decision level 9"),
        (lambda control: control.assignment.trail.end(9), "no decision level 9"),
    ],
)
def test_a_bad_argument_is_an_error(use, message):
    control = ground("{ a }.")
    control.register_propagator(callbacks(check=use))
    with pytest.raises(RuntimeError, match=message):
        control.solve()


def test_the_arguments_of_a_callback_are_useless_outside_it():
    kept = []

    def check(control):
        kept.append(control)
        with pytest.raises(RuntimeError, match="inside `init`"):
            kept[0].add_literal()
        with pytest.raises(RuntimeError, match="busy"):
            outer.ground()

    outer = ground("a.")
    outer.register_propagator(callbacks(init=kept.append, check=check))
    assert outer.solve().satisfiable
    with pytest.raises(RuntimeError, match="inside `propagate` or `check`"):
        kept[1].add_clause([1])
    with pytest.raises(RuntimeError, match="inside a propagator's callback"):
        len(kept[1].assignment)


def test_what_cannot_see_a_propagator_refuses():
    control = ground("{ a }.")
    control.register_propagator(callbacks())
    uses = [control.explain, control.analyze, lambda: control.check([])]
    for use in [*uses, lambda: control._native.cubes([], 2)]:
        with pytest.raises(RuntimeError, match="a propagator is registered"):
            use()
    control = ground("{ a }.", "--engine=sat")
    control.register_propagator(callbacks())
    with pytest.raises(RuntimeError, match="native engine"):
        control.solve()


def test_the_costs_of_a_propagator_pass_the_self_check_and_can_be_removed():
    control = ground("{ p(0..2) }. :~ p(1). [1]", "--self-check")
    control.register_propagator(Pricer(founded, [(0, True)], 0, 0))
    costs = []
    control.solve(on_last=lambda model: costs.append(model.cost))
    control.remove_minimize()
    control.solve(on_last=lambda model: costs.append(model.cost))
    assert costs == [[-1], []]


def test_a_propagator_that_refers_to_its_control_is_collected():
    control, propagator = ground("{ a }.", "-t2"), callbacks(check=lambda _: None)
    propagator.control = control
    control.register_propagator(propagator)
    control.solve()
    reference = weakref.ref(propagator)
    del control, propagator
    gc.collect()
    assert reference() is None


def test_beside_integer_constraints():
    source = "{ p(0..2) }. &dom { 0..3 } = x. &sum { x } >= X :- p(X). &minimize { x }."
    control = ground(source, "--opt-mode=optN")
    control.register_propagator(Wanderer(founded, [(1, True), (2, True)], 0, 0))
    control.register_propagator(Pricer(founded, [(0, True)], 5, 0))
    optimal = []
    control.solve(on_model=lambda m: optimal.extend([(str(m), m.cost)] * m.optimality_proven))
    assert optimal == [("p(0) p(1)", [-1, 1])]


@pytest.mark.parametrize("mishap", [None, "interrupt", "exception"])
def test_theory_atoms_and_their_conditions(mishap):
    failures = [Mine] * (mishap == "exception")

    def init(init):
        if failures:
            raise failures.pop()
        for atom in init.theory_atoms:
            terms = [
                (init.solver_literal(e.condition_id), e.terms[0].number) for e in atom.elements
            ]
            init.add_weight_constraint(init.solver_literal(atom.literal), terms, 6)

    control = ground(
        """#theory t { n { }; &enough/0 : n, body }.
           { a; b }. ok :- &enough { 1; 2 : a; 3 : a, b }."""
    )
    control.register_propagator(callbacks(init=init))
    if mishap == "interrupt":
        control.interrupt()
        assert control.solve().interrupted
    if mishap == "exception":
        pytest.raises(Mine, control.solve)
    assert models(control) == ["", "a", "a b ok", "b"]
