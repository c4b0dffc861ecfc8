"""Making, editing, copying and walking nodes."""

import copy
import inspect
import random
import threading

import clingo.ast
import pytest

import founded
from founded import ast

HERE = ast.Location(ast.Position("made", 3, 4), ast.Position("other", 5, 6))


def statement(text, module=ast):
    statements = []
    module.parse_string(text, statements.append)
    return statements[-1]


def variable(name="X"):
    return ast.Variable(HERE, name)


def test_the_names_are_clingos():
    assert sorted(ast.__all__) == sorted(clingo.ast.__all__)
    for name in ast.__all__:
        ours, theirs = getattr(ast, name), getattr(clingo.ast, name)
        if inspect.isfunction(theirs):
            assert list(inspect.signature(ours).parameters) == list(
                inspect.signature(theirs).parameters
            )
        elif hasattr(theirs, "__members__"):
            assert [(m.name, m.value) for m in ours] == [(m.name, m.value) for m in theirs]


def random_node(package, rng, depth=3):
    """It need not follow the grammar, except where clingo cannot print it otherwise."""
    module = package.ast
    kinds = [kind.name for kind in module.ASTType]
    kind = rng.choice(kinds + ["Function", "Pool"] * 5 if depth else kinds[:3])

    def child():
        return random_node(package, rng, depth - 1)

    def value(key, annotation):
        if key.endswith("_guard"):
            return module.Guard(rng.randrange(6), child()) if rng.random() < 0.5 else None
        if kind == "TheoryUnparsedTerm" and key == "elements":
            return [module.TheoryUnparsedTermElement(["-"][: rng.randrange(2)], child())]
        if kind == "TheoryDefinition" and key == "terms":
            return [module.TheoryTermDefinition(HERE, "t", [child()])]
        return {
            "Location": lambda: HERE,
            "Symbol": lambda: package.parse_term(rng.choice(["-1", "f(a)", '"s"', "(1,)"])),
            "int": lambda: rng.randrange(2),
            "str": lambda: rng.choice(["", "f", "it's"]),
            "AST": child,
            "AST | None": lambda: child() if rng.random() < 0.5 else None,
            "Sequence[AST]": lambda: [child() for _ in range(rng.randrange(3))],
            "Sequence[str]": lambda: ["+", "-"][: rng.randrange(3)],
        }[annotation]()

    annotations = dict(getattr(ast, kind).__annotations__)
    del annotations["return"]
    return getattr(module, kind)(**{key: value(key, it) for key, it in annotations.items()})


def test_any_tree_prints_and_sorts_as_in_clingo():
    ours, theirs = (
        [random_node(package, random.Random(seed)) for seed in range(600)]
        for package in (founded, clingo)
    )
    for our, their in zip(ours, theirs, strict=True):
        assert (repr(our), str(our)) == (repr(their), str(their))
    assert list(map(repr, sorted(ours))) == list(map(repr, sorted(theirs)))


def test_any_tree_is_built_or_refused():
    built = 0
    for seed in range(3000):
        node = random_node(founded, random.Random(seed))
        assert copy.deepcopy(node) == node
        assert not any("ast.Pool" in repr(it) for it in node.unpool())
        try:
            ast.ProgramBuilder(founded.Control()).add(node)
            built += 1
        except RuntimeError:
            pass
    assert 100 < built < 1000


def test_attributes():
    rule = statement("a :- b.")
    assert rule.items() == list(zip(rule.keys(), rule.values(), strict=True))
    assert not hasattr(rule, "name")
    with pytest.raises(AttributeError):
        rule.name = "x"
    rule.location, rule.head.sign = HERE, ast.Sign.Negation
    assert (rule.location, str(rule)) == (HERE, "not a :- b.")
    assert (rule.location.end.filename, rule.head.sign) == ("other", 1)


@pytest.mark.parametrize("key", ["head", "body", "location"])
@pytest.mark.parametrize("value", [None, 1, [1], "a"])
def test_a_wrong_value_changes_nothing(key, value):
    rule = statement("a :- b.")
    before = repr(rule)
    with pytest.raises((TypeError, AttributeError)):
        setattr(rule, key, value)
    assert repr(rule) == before


def test_copies_share_children_unless_they_are_deep():
    rule = statement("a :- b.")
    shallow, deep, updated = copy.copy(rule), copy.deepcopy(rule), rule.update(body=[], other=1)
    rule.head.atom.symbol.name = "x"
    rule.body.clear()
    assert list(map(str, [shallow, deep, updated])) == ["x :- b.", "a :- b.", "x."]
    assert rule.update() is rule


def test_equality_ignores_locations():
    first, second = statement("a(X) :- b."), statement("\n a(X):-b.")
    assert first == second and hash(first) == hash(second) and first.body == second.body
    assert first != statement("a(Y) :- b.") and first != "a(X) :- b."
    assert first.body == list(second.body) and {first.body: 1}[second.body] == 1


@pytest.mark.parametrize("holds_nodes", [True, False])
def test_sequences_are_edited_like_lists(holds_nodes):
    rng, model = random.Random(1), []
    node = ast.Pool(HERE, []) if holds_nodes else ast.TheoryGuardDefinition([], "t")
    key = "arguments" if holds_nodes else "operators"
    sequence = getattr(node, key)
    for step in range(500):
        value, index = variable(f"X{step}") if holds_nodes else str(step), rng.randint(-6, 6)
        method, *arguments = rng.choice(
            [
                ("insert", index, value),
                ("append", value),
                ("__setitem__", index, value),
                ("__getitem__", index),
                ("__delitem__", index),
                ("pop",),
                ("reverse",),
            ]
        )
        results = []
        for target in (sequence, model):
            try:
                results.append(getattr(target, method)(*arguments))
            except IndexError:
                results.append(IndexError)
        assert results[0] == results[1]
        assert list(getattr(node, key)) == model and list(sequence[1::2]) == model[1::2]
    setattr(node, key, sequence[:1])
    assert list(sequence) == model[:1]


def test_a_transformer_copies_only_what_changes():
    class Rename(ast.Transformer):
        def visit_Variable(self, node, suffix):
            return node.update(name=node.name + suffix)

    rule, fact = statement("a :- 1 { p(X) : q(Y) }, b."), statement("a :- b.")
    renamed = Rename()(rule, suffix="1")
    assert str(renamed) == "a :- 1 <= { p(X1): q(Y1) }; b."
    assert str(rule) == "a :- 1 <= { p(X): q(Y) }; b."
    assert Rename()(fact, "1") is fact


def nested(depth):
    term = variable()
    for _ in range(depth):
        term = ast.Function(HERE, "f", [term], False)
    return ast.ShowTerm(HERE, term, [])


def cyclic():
    node = nested(1)
    node.term.arguments[0] = node.term
    return node


WALKS = [
    str,
    repr,
    hash,
    copy.deepcopy,
    ast.AST.unpool,
    lambda node: node == nested(20_000),
    lambda node: ast.ProgramBuilder(founded.Control()).add(node),
]


@pytest.mark.parametrize("make", [lambda: nested(200_000), cyclic], ids=["deep", "cyclic"])
def test_endless_trees_are_errors(make):
    node = make()
    for walk in WALKS:
        with pytest.raises(RecursionError):
            walk(node)


def test_a_small_stack_is_enough():
    results, usual = [], threading.stack_size(128 << 10)

    def work():
        node = nested(9000)
        results.append(len(str(copy.deepcopy(node).unpool()[0])))
        rule = statement(f"p({'f(' * 450}1+1{')' * 450}).")
        results.append(ast.ProgramBuilder(founded.Control()).add(rule))

    try:
        thread = threading.Thread(target=work)
        thread.start()
    finally:
        threading.stack_size(usual)
    thread.join()
    assert results == [len("#show X.") + 3 * 9000, None]


def test_too_many_combinations_are_an_error():
    pool = ast.Pool(HERE, [variable()] * 10_000)
    with pytest.raises(MemoryError, match="combinations"):
        ast.Function(HERE, "f", [pool, pool], False).unpool()
