"""Programs that reach a Control as nodes."""

import random

import clingo.ast
import pytest

import founded
from founded import ast

HERE = ast.Location(ast.Position("made.lp", 7, 3), ast.Position("made.lp", 7, 9))


class Nodes:
    """Short names for the constructors of either package."""

    def __init__(self, package):
        self.package = package

    def __getattr__(self, kind):
        return lambda *values: getattr(self.package.ast, kind)(HERE, *values)

    def function(self, name, *arguments):
        return self.Function(name, arguments, False)

    def symbol(self, text):
        return self.SymbolicTerm(self.package.parse_term(text))

    def literal(self, term, sign=0):
        return self.Literal(sign, self.package.ast.SymbolicAtom(term))

    def rule(self, head, *body):
        return self.Rule(self.literal(head), [self.literal(term) for term in body])


def build(package, statements, logger=lambda *_: None):
    control = package.Control(["0", "--opt-mode=enum"], logger)
    with package.ast.ProgramBuilder(control) as builder:
        for statement in statements:
            if isinstance(statement, str):
                package.ast.parse_string(statement, builder.add)
            else:
                builder.add(statement)
    return control


def answers(control, part="base"):
    control.ground([(part, [])])
    with control.solve(yield_=True) as models:
        return sorted((sorted(map(str, it.symbols(shown=True))), it.cost) for it in models)


@pytest.mark.parametrize(
    "program",
    [
        "p(1..3). 1 { q(X) : p(X) } 2. r(X;-X) :- q(X), not not q(X+1). -s :- not q(1).",
        "{ a; b; c }. :- 2 < #sum { 1,a : a; 2,b : b; : c }. d :- #false : a; b. e :- c : .",
        "{ a }. b : a ; c ; not a :- 1 < 2 < 3. #count { 1 : d : a; : e } = 1. :- not -a, #false.",
        "#const n = 4. #const n = 6. [override] #show (n,) : #true. #show.",
        "{ p(1..2) }. #maximize { X@1,a : p(X) }. :~ p(1). [-1] #show p/1. #defined q/0.",
        "#external a. #external b(1;2) : not c. [true] #external d. [free] #project d.",
        "{ e(1,2); e(2,1) }. #edge (X,Y) : e(X,Y). #heuristic e(1,2). [1,true] #project e/2.",
        'p("\\"\\n\\\\%", #inf, (), (1,), -(1,2), |1;-2|, (1;2,3;)). % comment',
    ],
)
def test_a_parsed_program_has_clingos_answers(program):
    assert answers(build(founded, [program])) == answers(build(clingo, [program]))


def test_operations_keep_their_grouping():
    def term(nodes, rng, depth):
        operands = (term(nodes, rng, depth - 1) for _ in range(2))
        match rng.randrange(6) if depth else 0:
            case 0:
                return nodes.symbol(str(rng.randint(-2, 3)))
            case 1:
                return nodes.UnaryOperation(rng.randrange(3), next(operands))
            case 2:
                return nodes.Interval(*operands)
        return nodes.BinaryOperation(rng.randrange(9), *operands)

    nodes, rng = Nodes(founded), random.Random(1)
    for _ in range(500):
        rule = nodes.rule(nodes.function("p", term(nodes, rng, 2)))
        # `str` puts every operation in brackets.
        control = founded.Control(["--warn=none"])
        control.add(str(rule))
        assert answers(build(founded, [rule])) == answers(control), rule


def test_a_shown_quotient_is_no_signature():
    n = Nodes(founded)
    quotient = n.BinaryOperation(ast.BinaryOperator.Division, n.symbol("n"), n.symbol("2"))
    assert answers(build(founded, ["#const n = 6.", n.ShowTerm(quotient, [])])) == [(["3"], [])]


def test_a_long_sum_needs_no_more_depth_than_its_source():
    assert answers(build(founded, [f"p({'+'.join(['1'] * 450)})."])) == [(["p(450)"], [])]


NAMES = ["A b", "not", "_", "`\\\n", "$`", "é", "p(1). q", "%", "1"]


def odd_names(n):
    symbol = n.package.Function
    for name in NAMES:
        variable = n.Variable(name if name != "_" else "x")
        yield n.rule(n.function(name, n.function(name), n.SymbolicTerm(symbol(name, [], False))))
        yield n.rule(n.function("q", variable), n.function(name, variable, n.Variable("_")))
        yield n.rule(n.SymbolicTerm(symbol(name, [symbol(name, [symbol("")])])))
        yield n.ShowSignature(name, 2, True)
    yield n.Definition("C d", n.symbol("5"), True)
    yield n.rule(n.function("q", n.function("C d")))
    yield "#show q/1."


def odd_atoms(n):
    def minus(term):
        return n.UnaryOperation(0, term)

    yield n.rule(n.Pool([n.function("a"), minus(n.function("b", n.symbol("1")))]))
    yield n.rule(minus(minus(n.symbol("c(1)"))), minus(n.symbol("-a")))
    yield n.rule(n.Pool([]))
    yield n.rule(n.function("d", n.Pool([])))
    yield n.Rule(n.Disjunction([]), [n.literal(n.function("e"))])
    yield n.Comment("f.", 0)


@pytest.mark.parametrize("statements", [odd_names, odd_atoms])
def test_what_source_cannot_spell(statements):
    ours, theirs = (answers(build(it, statements(Nodes(it)))) for it in (founded, clingo))
    assert ours == theirs and len(ours[0][0]) > 2


def test_ordinary_source_has_no_quoted_names():
    with pytest.raises(RuntimeError, match="unexpected character"):
        founded.Control().add("`a`.")


THEORY = """#theory t { t { - : 2, unary; + : 1, binary, left; not : 0, unary };
    &a/1 : t, { <=, ;; }, t, any; &b/0 : t, directive }.
    { p(1..2) }. &a(1;2) { -X+1+(2+X), f(), [x,{}] : p(X); (X,) : p(X); : } <= not - -1.
    &b. q :- not &a(3) { } ;; "s", p(1)."""


def theory_atoms(package):
    n, module = Nodes(package), package.ast
    terms = [n.symbol(text) for text in ["-3", "f(-1,(a,))", "()"]]
    terms.append(n.TheoryFunction("*", [n.TheoryFunction("~", terms[:1]), n.symbol("x")]))
    atom = n.TheoryAtom(n.symbol("b"), [module.TheoryAtomElement(terms, [])], None)
    control = build(package, [THEORY, n.Rule(atom, [])])
    control.ground([("base", [])])
    return sorted(
        (
            str(it.term),
            str(it.guard and it.guard[1]),
            sorted([*map(str, e.terms)] for e in it.elements),
        )
        for it in control.theory_atoms
    )


def test_theory_atoms():
    assert theory_atoms(founded) == theory_atoms(clingo)


def test_a_builder_stays_in_the_last_part():
    def steps(package):
        nodes = Nodes(package)
        control = build(package, ["#program p."])
        package.ast.ProgramBuilder(control).add(nodes.rule(nodes.function("a")))
        control.add("base", [], "b. #program q.")
        package.ast.ProgramBuilder(control).add(nodes.rule(nodes.function("c")))
        return [answers(control, part) for part in ["base", "p", "q"]]

    assert steps(founded) == steps(clingo)


def test_messages_have_the_locations_of_nodes():
    messages = []
    program = "\n\np(X) :-\n      absent(X).\np(X) :-\n      absent(X)."
    answers(build(founded, [program], lambda _, text: messages.append(text)))
    assert [text.split(" ")[0] for text in messages] == ["<string>:4:7:", "<string>:6:7:"]
    nodes = Nodes(founded)
    with pytest.raises(RuntimeError, match="made.lp:7:3: error: .*unsafe"):
        answers(build(founded, [nodes.rule(nodes.function("p", nodes.Variable("X")))]))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda n: n.Variable("X"), "expected a statement, found the node Variable"),
        (lambda n: n.Rule(n.Variable("X"), []), "expected a head"),
        (lambda n: n.rule(n.symbol("1")), "expected an atom, found 1"),
        (lambda n: n.Rule(n.literal(n.function("a"), 7), []), "7 is not a sign"),
        (lambda n: n.Defined("p", -1, True), "the arity -1 is negative"),
        (lambda n: n.Definition("c", n.Variable("X"), True), "must have one value"),
    ],
)
def test_an_ill_formed_statement_is_refused_and_leaves_nothing(make, message):
    control = build(founded, ["a."])
    with pytest.raises(RuntimeError, match=f"made.lp:7:3: .*{message}"):
        ast.ProgramBuilder(control).add(make(Nodes(founded)))
    assert answers(control) == [(["a"], [])]
    assert "<string>:1" in str(control.explain(founded.Function("a")))


def test_a_script_runs_when_it_is_added():
    class Recorder(founded.script.Script):
        def execute(self, location, code):
            seen.append((location.begin[:2], code))

        call = callable = lambda *_: False

    seen = []
    founded.script.register_script("recorded", Recorder())
    build(founded, [Nodes(founded).Script("recorded", "'#end.' a.")])
    assert seen == [(("made.lp", 7), "'#end.' a.")]


def test_analyses_see_the_same_program():
    program = "{ a; b }.\nc :- d.\nd :- c.\nc :- a, not b.\n:- not c.\n"
    built, added = build(founded, [program]), founded.Control()
    added.add(program)
    c, d = founded.Function("c"), founded.Function("d")
    built.ground()
    added.ground()
    for ask in [lambda it: it.analyze(), lambda it: it.check([c, d]), lambda it: it.explain(d)]:
        assert str(ask(built)) == str(ask(added)).replace("<block>", "<string>")


@pytest.mark.parametrize("place", [0, 1, 2**32 - 1])
def test_statements_that_share_a_location_are_explained(place):
    position, statements = ast.Position("", place, place), []
    ast.parse_string("p(1..2). q(X) :- p(X), X > 2. :- not q(2). r :- s.", statements.append)
    location = ast.Location(position, position)
    control = build(founded, [statement.update(location=location) for statement in statements])
    control.ground()
    assert ":- not q(2)." in str(control.explain())


def test_a_conflict_over_odd_names_is_explained():
    n = Nodes(founded)
    constraint = n.Rule(n.Disjunction([]), [n.literal(n.function("A b"), ast.Sign.Negation)])
    control = build(founded, [constraint])
    control.ground()
    assert "made.lp:7: :- not `A b`." in str(control.explain())
