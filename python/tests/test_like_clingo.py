"""Each program runs under clingo's module and ours, and must give the same results."""

import importlib
import tempfile
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
PROGRAMS = []


def program(function):
    PROGRAMS.append(function)
    return function


def ground(clingo, source, *flags):
    control = clingo.Control(["0", "--warn=none", *flags])
    control.add("base", [], source)
    control.ground([("base", [])])
    return control


def texts(symbols):
    return sorted(map(str, symbols))


def models(control, **options):
    with control.solve(yield_=True, **options) as handle:
        return sorted(texts(model.symbols(shown=True)) for model in handle)


def flags_of(result):
    return str(result), result.satisfiable, result.unsatisfiable, result.unknown, result.exhausted


@program
def planning(clingo):
    control = clingo.Control(["0"])
    control.add("base", [], "at(0,0).")
    control.add("step", ["t"], "1 { at(P+(2;3),t) } 1 :- at(P,t-1). :- at(4,t).")
    control.add("check", ["t"], "#external query(t). :- query(t), not at(11,t).")
    control.ground([("base", [])])
    for step in range(1, 7):
        number = clingo.Number(step)
        control.release_external(clingo.Function("query", [clingo.Number(step - 1)]))
        control.cleanup()
        control.ground([("step", [number]), ("check", [number])])
        control.assign_external(clingo.Function("query", [number]), True)
        yield models(control)


@program
def externals(clingo):
    control = ground(clingo, "#external e. #external f. [true] a :- e. b :- not f. { c }.")
    e, c = clingo.Function("e"), clingo.Function("c")
    for value in (True, None, False, True):
        control.assign_external(e, value)
        yield models(control)
    control.assign_external(c, True)
    control.assign_external(clingo.Function("nowhere"), True)
    control.assign_external(-control.symbolic_atoms[clingo.Function("f")].literal, True)
    yield models(control)
    control.release_external(e)
    control.assign_external(e, True)
    yield models(control)


@program
def cores(clingo):
    control = ground(clingo, "{ a; b; c; d }. f. :- a, not b. :- c, d.")
    names = {atom.literal: str(atom.symbol) for atom in control.symbolic_atoms}
    a, b, c, f, x = map(clingo.Function, "abcfx")
    found = []
    result = control.solve([(a, True), (c, True), (b, False)], on_core=found.append)
    # Neither solver promises a minimal core, so the assumption that is not needed is left aside.
    core = {(names[abs(one)], one > 0) for one in found[0]} - {("c", True)}
    yield flags_of(result), sorted(core), str(control.solve(found[0]))
    literals = [control.symbolic_atoms[clingo.Function(name)].literal for name in "acd"]
    with control.solve(literals, yield_=True) as handle:
        yield handle.model(), sorted({names[one] for one in handle.core()} - {"a"})
    for assumption in [(f, True), (f, False), (x, True), (x, False), (a, True)]:
        yield models(control, assumptions=[assumption])


@program
def functions(clingo):
    class Context:
        def divisors(self, n):
            return (clingo.Number(d) for d in range(1, n.number + 1) if n.number % d == 0)

        def label(self, term, text):
            return clingo.Tuple_([clingo.String(f'{text.string}"{term}\n'), term])

        def none(self):
            return []

    control = clingo.Control(["-c", "n=12"])
    control.add(r'd(@divisors(n)). l(@label(-f(X),"a\\b")) :- d(X), X > 4. e(@none()).')
    control.ground([("base", [])], context=Context())
    yield models(control), str(control.get_const("n")), control.get_const("m")


@program
def backend(clingo):
    control = clingo.Control(["0", "--opt-mode=optN"])
    with control.backend() as out:
        a, b, c, e, f = (out.add_atom(clingo.Function(name)) for name in "abcef")
        hidden = out.add_atom()
        yield out.add_atom(clingo.Function("a")) == a
        out.add_rule([f])
        out.add_rule([a, b], choice=True)
        out.add_rule([c, hidden], [-a])
        out.add_weight_rule([], 3, [(a, 2), (b, 1), (-c, 0)])
        out.add_external(e, clingo.TruthValue.Free)
    control.add("g :- c, f. h :- e.")
    control.ground([("base", [])])
    yield models(control), control.symbolic_atoms[clingo.Function("f")].is_fact
    with control.backend() as out:
        out.add_assume([b])
    yield models(control)
    with control.backend() as out:
        out.add_acyc_edge(1, 2, [b])
        out.add_acyc_edge(2, 1, [e])
        out.add_heuristic(a, clingo.HeuristicType.Sign, 1, 1, [])
    yield models(control)
    with control.backend() as out:
        out.add_minimize(2, [(-b, 3), (hidden, 1)])
        out.add_minimize(1, [(c, -2)])
    with control.solve(yield_=True) as handle:
        yield [
            (texts(m.symbols(atoms=True)), m.cost, m.priority)
            for m in handle
            if m.optimality_proven
        ]
    with pytest.raises(RuntimeError, match="redefinition"), control.backend() as out:
        out.add_rule([c], [b])


@program
def projection_through_the_backend(clingo):
    control = ground(clingo, "{ a; b; c }.", "--project")
    with control.backend() as out:
        out.add_project([control.symbolic_atoms[clingo.Function("a")].literal])
    yield len(models(control))


@program
def symbolic_atoms(clingo):
    control = ground(clingo, "p(1..2). { -q(X) } :- p(X). #external e. r :- -q(3).")
    atoms = control.symbolic_atoms
    yield sorted((str(one.symbol), one.is_fact, one.is_external) for one in atoms), len(atoms)
    yield texts(one.symbol for one in atoms.by_signature("q", 1, False))
    yield [clingo.parse_term(text) in atoms for text in ("p(1)", "p(3)", "r", "7")]
    yield atoms[clingo.Function("r")], ("p", 1, True) in atoms.signatures


@program
def parts_of_a_model(clingo):
    control = ground(clingo, "a. { b; c }. :- not b. :- c. #show b/0. #show t(1) : a. #show u : c.")
    with control.solve(yield_=True) as handle:
        for model in handle:
            for kind in ("atoms", "terms", "shown"):
                yield texts(model.symbols(**{kind: True}))
            yield texts(model.symbols(atoms=True, complement=True))
            yield [model.contains(clingo.Function(name)) for name in "abcu"]
            yield model.number, model.cost, model.type.name, sorted(str(model).split())


@program
def configuration(clingo):
    control = ground(clingo, "1 { a; b; c }. c :- a. c :- b. #project a.")
    solve = control.configuration.solve
    yield solve.models, solve.opt_mode, solve.enum_mode
    for count in (2, "3", -1, 0):
        solve.models = count
        yield len(models(control)), solve.models
    for mode in ("brave", "cautious"):
        solve.enum_mode = mode
        found = []
        control.solve(
            on_model=lambda m, f=found: f.append((texts(m.symbols(shown=True)), m.type.name))
        )
        yield found[-1]
    solve.enum_mode, solve.project = "auto", "project"
    yield len(models(control))
    solve.project, solve.parallel_mode = "no", 2
    yield models(control)
    with pytest.raises(RuntimeError):
        solve.opt_mode = "best"


@program
def optimisation_and_statistics(clingo):
    control = clingo.Control()
    control.load(str(EXAMPLES / "tour.lp"))
    control.ground([("base", [])])
    events = []
    result = control.solve(
        on_last=lambda model: events.append(model.cost), on_finish=lambda r: events.append(str(r))
    )
    summary = control.statistics["summary"]
    yield (
        flags_of(result),
        events,
        summary["costs"],
        summary["models"]["optimal"],
        summary["result"],
    )
    control.configuration.solve.opt_mode = "enum,24"
    control.configuration.solve.models = 0
    control.solve()
    yield (
        control.statistics["summary"]["models"]["enumerated"],
        control.statistics["summary"]["call"],
    )


@program
def handles(clingo):
    control = ground(clingo, "{ a; b }.")
    seen = []
    yield flags_of(control.solve(on_model=lambda _: seen.append(1) or len(seen) < 2)), len(seen)
    with control.solve(on_model=lambda m: seen.append(m.number), async_=True) as handle:
        yield flags_of(handle.get()), seen
    with control.solve(yield_=True, async_=True) as handle:
        while True:
            handle.resume()
            handle.wait()
            if (model := handle.model()) is None:
                break
            yield model.number
        yield flags_of(handle.get())
    with control.solve(yield_=True) as handle:
        yield next(iter(handle)).number, handle.get().satisfiable, handle.get().exhausted
    yield len(models(control))


@program
def stopping(clingo):
    source = "1 { in(X,1..5) } :- X = 1..161. :- in(X,S), in(Y,S), in(X+Y,S), X <= Y."
    control = ground(clingo, source)
    with control.solve(async_=True) as handle:
        yield handle.wait(0.05)
        handle.cancel()
        yield flags_of(handle.get()), handle.get().interrupted
    with control.solve(async_=True) as handle:
        control.interrupt()
        yield flags_of(handle.get()), handle.get().interrupted
    control.configuration.solve.solve_limit = 10
    result = control.solve()
    yield flags_of(result), result.interrupted


@program
def symbols(clingo):
    written = [
        '"a\\"\\\\n\\n"',
        '""',
        "#sup",
        "#inf",
        "-3",
        "10",
        "2+7",
        "b",
        "-a",
        "a",
        "()",
        "(1,)",
    ]
    written += ["f(2)", "-f(1)", 'g("),(",(x,y))', "(1,2)", "_a'"]
    terms = sorted(map(clingo.parse_term, written))
    yield [(str(one), repr(one), one.type.name) for one in terms]
    for one in terms:
        if one.type == clingo.SymbolType.Function:
            again = clingo.Function(one.name, one.arguments, one.positive)
            yield one.name, texts(one.arguments), one.negative, one.match("f", 1), again == one
        elif one.type == clingo.SymbolType.String:
            yield one.string, clingo.String(one.string) == one
    yield len({*terms, clingo.Number(9), clingo.Infimum, clingo.Tuple_([clingo.Number(1)])})
    for faulty in (lambda: clingo.Number(1).name, lambda: clingo.parse_term("p(X)")):
        with pytest.raises(RuntimeError):
            faulty()


@program
def messages(clingo):
    codes = []
    control = clingo.Control(logger=lambda code, _: codes.append(code.name))
    control.add("a :- b. p(1/0).")
    control.ground([("base", [])])
    with pytest.raises(RuntimeError):
        control.add("p(")
    yield sorted(set(codes))


@program
def any_name(clingo):
    for name in ("Ann", "on-table", "5", "not"):
        symbol = clingo.Function(name, [clingo.Number(1)], False)
        yield symbol.name, str(symbol), repr(symbol), symbol.type.name
        control = ground(clingo, "")
        with control.backend() as backend:
            backend.add_rule([backend.add_atom(symbol)])
        control.solve(on_model=lambda model, symbol=symbol: model.contains(symbol) or 1 / 0)
    for text in ("f(1).", "a%c", "a b", "1;2", ""):
        with pytest.raises(RuntimeError):
            clingo.parse_term(text, logger=lambda *_: None)


@program
def hidden_atoms_are_no_consequences(clingo):
    for mode in ("brave", "cautious"):
        control = ground(clingo, "1{a;b}1. c :- a. c :- b. {d}. #show c/0. #show d/0.", "-e", mode)
        with control.solve(yield_=True) as handle:
            found = [
                (texts(m.symbols(atoms=True)), m.contains(clingo.Function("b"))) for m in handle
            ]
        yield found[-1]


@program
def optimal_models_and_statistics(clingo):
    control, found = ground(clingo, "1{a;b}1. :~ a. [2] :~ b. [1]", "--stats"), []
    for _ in range(2):
        control.solve(on_last=lambda model: found.append((model.cost, model.optimality_proven)))
        statistics = control.statistics
        yield (
            sorted(statistics),
            {key: sorted(statistics["problem"][key]) for key in ("lp", "generator")},
        )
        yield [statistics["summary"][key] for key in ("call", "costs", "lower", "result")]
        yield statistics["accu"]["models"]["optimal"]
    control = ground(clingo, "2{p(1..3)}. #minimize{1,X : p(X)}.", "--opt-mode=optN")
    control.solve(on_model=lambda m: found.append(m.number) if m.optimality_proven else None)
    yield found
    control = ground(clingo, "{a(1..6)}.")
    control.solve()
    yield control.statistics["solving"]["solvers"]["choices"] > 0
    control.solve([(atom.symbol, True) for atom in control.symbolic_atoms])
    yield control.statistics["solving"]["solvers"]["choices"]


@program
def atoms_of_aspif(clingo):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "p.aspif")
        path.write_text("asp 1 0 0\n1 1 1 1 0 0\n5 2 2\n4 4 a(1) 1 1\n4 1 e 1 2\n0\n")
        control = clingo.Control(["0"])
        control.load(str(path))
    control.ground([("base", [])])
    yield sorted(str(atom.symbol) for atom in control.symbolic_atoms)
    control.assign_external(clingo.Function("e"), True)
    with control.solve([(clingo.parse_term("a(1)"), True)], yield_=True) as handle:
        yield [
            sorted(model.symbols(shown=True)) == sorted(map(clingo.parse_term, ["e", "a(1)"]))
            for model in handle
        ]


@program
def facts_have_their_own_literals(clingo):
    control = ground(clingo, "cup. pot. {tea}. #external tea. #external milk.")
    names = {atom.literal: str(atom.symbol) for atom in control.symbolic_atoms}
    yield sorted(names.values()), texts(a.symbol for a in control.symbolic_atoms if a.is_external)
    for name in ("cup", "pot"):
        with control.solve([(clingo.Function(name), False)], yield_=True) as handle:
            result, core = flags_of(handle.get()), [names[abs(one)] for one in handle.core()]
            # clingo also lists the external that it assumes to be false.
            yield result, [blamed for blamed in core if blamed != "milk"]


@program
def atoms_while_busy(clingo):
    control = ground(clingo, "d(1..3). {a(1..40)}. #program s. p(@size()).")

    class Context:
        def size(self):
            return clingo.Number(len(list(control.symbolic_atoms.by_signature("d", 1))))

    control.ground([("s", [])], Context())
    with control.solve(async_=True) as handle:
        handle.wait(0.05)
        yield texts(atom.symbol for atom in control.symbolic_atoms)
        handle.cancel()


@program
def configuration_tree(clingo):
    def keys(group):
        values = {key: getattr(group, key) for key in group.keys}
        return {
            k: keys(v) if isinstance(v, clingo.Configuration) else None for k, v in values.items()
        }

    control = ground(clingo, "{a; b}. #heuristic a. [1,true] #heuristic b. [1,true]")
    yield keys(control.configuration)
    control.configuration.configuration = "trendy"
    control.configuration.solver[0].heuristic = "Domain"
    control.configuration.solve.models = 1
    yield control.configuration.configuration, control.configuration.solver.is_array
    yield models(control)


@pytest.mark.parametrize("run", PROGRAMS, ids=lambda run: run.__name__)
def test_same_results(run):
    ours, theirs = (list(run(importlib.import_module(name))) for name in ("founded", "clingo"))
    assert ours and ours == theirs
