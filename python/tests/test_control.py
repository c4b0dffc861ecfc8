"""Observers, ground files, retraction and statistics, under clingo's module and ours."""

import importlib

import pytest

import founded

ASPIF = "asp 1 0 0\n1 1 2 1 2 0 0\n4 1 a 1 1\n4 4 p(1) 1 2\n4 1 f 0\n4 1 7 1 1\n4 1 n 1 -1\n0\n"


@pytest.fixture(params=["founded", "clingo"])
def clingo(request):
    """Running under clingo too shows that the expected values are clingo's."""
    return importlib.import_module(request.param)


def ground(clingo, source, *flags):
    control = clingo.Control(["0", "--warn=none", *flags])
    control.add(source)
    control.ground()
    return control


def models(control):
    with control.solve(yield_=True) as handle:
        return sorted(" ".join(sorted(map(str, model.symbols(shown=True)))) for model in handle)


class Log(list):
    def __getattr__(self, name):
        return lambda *arguments: self.append((name, *arguments))


def test_an_observer_hears_the_backend_at_once(clingo):
    control, log = clingo.Control(), Log()
    control.register_observer(log, replace=True)
    with control.backend() as backend:
        atom = backend.add_atom(clingo.Function("a"))
        backend.add_rule([1], [2, -3], True)
        assert log == [("init_program", True), ("begin_step",), ("rule", True, [1], [2, -3])]
        backend.add_weight_rule([atom], 2, [(1, 3)])
        backend.add_heuristic(1, clingo.HeuristicType.Init, -5, 7, [2])
        backend.add_external(2, clingo.TruthValue.Free)
    assert control.solve([1]).unknown
    assert log[3:] == [
        ("weight_rule", False, [1], 2, [(1, 3)]),
        ("heuristic", 1, clingo.HeuristicType.Init, -5, 7, [2]),
        ("external", 2, clingo.TruthValue.Free),
        ("output_atom", clingo.Function("a"), 1),
        ("assume", [1]),
        ("end_step",),
    ]


def test_an_observer_hears_of_facts_and_theory_atoms(clingo):
    control, log = clingo.Control(), Log()
    control.register_observer(log)
    control.add("f. #theory t { u {}; &a/0 : u, {=}, u, directive }. &a { (1,x) } = y.")
    control.ground()
    fact = control.symbolic_atoms[clingo.Function("f")].literal
    assert ("rule", False, [fact], []) in log and ("output_atom", clingo.Function("f"), 0) in log
    parts = {
        (call[0] == "theory_element", call[1]): call[2:]
        for call in log
        if "_t" in call[0] or "_el" in call[0]
    }
    [(_, atom, name, [element], operator, right)] = [call for call in log if "guard" in call[0]]
    assert (atom, [parts[False, term] for term in (name, operator, right)]) == (
        0,
        [("a",), ("=",), ("y",)],
    )
    kind, arguments = parts[False, parts[True, element][0][0]]
    assert (kind, [parts[False, term] for term in arguments]) == (-1, [(1,), ("x",)])


@pytest.mark.parametrize("method", ["load", "load_aspif", "add"])
def test_source_uses_the_atoms_of_aspif(clingo, method, tmp_path):
    path, control = tmp_path / "p.aspif", clingo.Control(["0"])
    path.write_text(ASPIF)
    getattr(control, method)({"load": str(path), "load_aspif": [str(path)], "add": ASPIF}[method])
    control.add("x :- a, f. y :- n. :- p(1). #show x/0. #show y/0.")
    control.ground()
    assert models(control) == ["7 x", "y"]


def test_aspif_shares_an_atom_with_earlier_source(tmp_path):
    (tmp_path / "1").write_text("asp 1 0 0\n1 0 1 2 0 1 1\n4 1 a 1 1\n0\n")
    (tmp_path / "2").write_text("4 1 b 1 2\n0\n")
    control = ground(founded, "{ a }.")
    control.load_aspif([tmp_path / "1", tmp_path / "2"])
    assert models(control) == ["", "a b"]


def test_a_registered_backend_writes_the_program(clingo, tmp_path):
    path, control = str(tmp_path / "p.aspif"), clingo.Control()
    control.register_backend(clingo.BackendType.Aspif, path, replace=True)
    control.add("1 { a; b } 1. c.")
    control.ground()
    assert control.solve().unknown
    del control
    copy = founded.Control(["0"])
    copy.load_aspif([path])
    assert models(copy) == ["a c", "b c"]


def test_the_objective_and_the_projection_can_be_replaced(clingo):
    control = ground(clingo, "{a; b}. :~ a. [1,x] #program s. :~ b. [1,x]", "--opt-mode=enum,0")
    assert models(control) == ["", "b"]
    control.remove_minimize()
    control.ground([("s", [])])
    assert models(control) == ["", "a"]
    control = ground(clingo, "{ a; b; c }. #project a.", "--project")
    control.add_project([clingo.Function("b")])
    assert len(models(control)) == 4
    control.replace_project([clingo.Function("c")])
    assert len(models(control)) == 2
    control.remove_project()
    assert len(models(control)) == 1


def test_a_conflict_is_known_once_it_needs_no_assumption(clingo):
    assert ground(clingo, "a. :- a.").is_conflicting
    control = ground(clingo, "{ a; b }. #program s. :- not a. :- a, not b. :- a, b.")
    a = clingo.Function("a")
    assert control.solve([(a, True), (a, False)]).unsatisfiable and not control.is_conflicting
    control.ground([("s", [])])
    assert control.solve().unsatisfiable and control.is_conflicting


def test_user_statistics_merge(clingo):
    def note(step, accumulated):
        step["own"] = {"count": 1, "list": [1, 2]}
        step["own"] = {"count": lambda old: old + 1, "list": [5], "new": lambda old: old is None}
        step["own"]["list"].append(3)
        accumulated["calls"] = lambda old: (old or 0) + 1

    control = ground(clingo, "a.")
    for _ in range(2):
        control.solve(on_statistics=note)
    assert control.statistics["user_step"] == {"own": {"count": 2, "list": [5, 2, 3, 3], "new": 0}}
    assert control.statistics["user_accu"] == {"calls": 2}


@pytest.mark.parametrize("flag", ["--stats=0", "--stats=1", "--stats=2"])
def test_the_statistics_have_clingos_keys(flag):
    def keys(tree, path):
        if isinstance(tree, list) and tree and isinstance(tree[0], dict):
            return keys(tree[0], f"{path}[]")
        inner = tree.items() if isinstance(tree, dict) else []
        return {path}.union(*(keys(value, f"{path}.{key}") for key, value in inner))

    found = []
    for name in ("founded", "clingo"):
        control = ground(importlib.import_module(name), "{ a }.", flag)
        control.solve(on_statistics=lambda *_: None)
        found.append(keys(control.statistics, ""))
    assert ".solving.solvers.choices" in found[1] and found[1] - found[0] == set()


def test_a_view_follows_its_sequence(clingo):
    util, whole = importlib.import_module(f"{clingo.__name__}.util"), list(range(8))
    view = util.SlicedMutableSequence(whole, util.Slice(slice(1, None, 2)))
    view[1] = view[2:][0] + 4
    del view[0]
    assert (whole, list(view), view[-1]) == ([0, 2, 9, 4, 5, 6, 7], [2, 4, 6], 6)


class Functions:
    calls = 0

    def double(self, number):
        return founded.Number(2 * number.number)

    def count(self):
        self.calls += 1
        return founded.Number(self.calls)


def test_analyses_repeat_the_values_of_functions():
    control = founded.Control()
    control.add("n(@count()). p(@double(X)) :- n(X). f. q(@double(X+4)) :- n(X), not f. :- p(2).")
    control.ground(context=Functions())
    assert ":- p(2)." in str(control.explain())
    assert not control.check(map(founded.parse_term, ["n(1)", "f"]))["stable"]
    assert "components" in control.analyze()


def test_analyses_refuse_a_function_whose_values_vary():
    control = founded.Control()
    control.add("a(@count()). b(@count()).")
    control.ground(context=Functions())
    with pytest.raises(RuntimeError, match="values vary"):
        control.explain()


def test_a_true_external_that_gets_a_rule_may_be_false():
    """clingo keeps the value once it has refuted the atom, and then finds no answer set."""
    control = ground(founded, "#external e. [true] :- e.")
    assert control.solve().unsatisfiable
    control.add("later", [], "{ d }. e :- d.")
    control.ground([("later", [])])
    assert models(control) == [""]
