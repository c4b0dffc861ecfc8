"""Theory atoms under clingo's module and ours: the same ground atoms, and the same models."""

import os
import random

import pytest

import founded

clingo = pytest.importorskip("clingo")

CASES = 150 * int(os.environ.get("FOUNDED_CASES", "1"))
OPERATORS = ["+", "-", "*", "..", "<=>", "not"]
ATOMS = (
    "&a/0 : term, {=, <=, not}, term, any; &a/1 : term, any; &h/0 : term, {=}, term, head; "
    "&b/1 : term, body; &d/0 : term, directive; &d/1 : term, {=}, term, directive"
)
THEORY = f"#theory t {{ term {{ + : 1, binary, left; - : 2, unary }}; {ATOMS} }}."


class Generator:
    """Random programs. `n` and `v` are facts, and `p` is a choice.

    Only these are negated twice or in a condition, since on a cycle the grounders differ in which
    literals they can decide. No condition has `not not`, for which clingo makes a new atom each time.
    """

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice

    def several(self, make, counts, separator):
        return separator.join(make() for _ in range(self.pick(counts)))

    def theory(self):
        operators = [
            f"{name} : {self.pick('012')}, {kind}"
            for name in OPERATORS
            for kind in ("unary", self.pick(["binary, left", "binary, right"]))
        ]
        return f"#theory t {{ term {{ {'; '.join(operators)} }}; {ATOMS} }}."

    def operand(self, variables, depth):
        if depth == 0 or self.random.random() < 0.7:
            return self.pick([*variables, *variables, "x", "1", "c", '"s\\"t"', "#sup"])
        terms = self.several(lambda: self.term(variables, depth - 1), [0, 1, 1, 2], ", ")
        return self.pick(
            ["f({})", "[{}]", "{{{}}}", "({})", "({}, 0)" if terms else "(0,)"]
        ).format(terms)

    def term(self, variables, depth=2):
        def signed():
            signs = self.several(lambda: self.pick(OPERATORS), [0, 0, 0, 1, 2], " ")
            return f"{signs} {self.operand(variables, depth)}"

        more = self.several(lambda: f"{self.pick(OPERATORS)} {signed()}", [0, 0, 1, 3], " ")
        return f"{signed()} {more}"

    def literal(self, variables, in_condition=False):
        argument = self.pick([*variables, *variables, "1", "2", "3", "1..2", "1;2"])
        sign = self.pick(["", "", "", "not ", "not " if in_condition else "not not "])
        is_settled = sign == "not not " or (sign and in_condition)
        return f"{sign}{self.pick('ppn' if is_settled else 'ppqqrn')}({argument})"

    def nested(self):
        atoms = "{ L : q(L); 3 : p(1) }"
        counts = [f"#count {atoms} > 0", f"1 <= #sum {atoms} <= 3", f"not #max {atoms} < 2"]
        return self.pick([*counts, "q(L) : p(L) "])

    def element(self, variables):
        binder = self.pick([None, None, "v(L)", "p(L)", "q(L)", "L = 1..2"])
        inner = [*variables, "L"] if binder else variables
        numeric = variables if binder == "v(L)" else inner
        condition = [binder] if binder else []
        condition += [self.literal(numeric, True) for _ in range(self.pick([0, 0, 1, 2]))]
        self.random.shuffle(condition)
        terms = self.several(lambda: self.term(inner), [1, 1, 1, 2, 0], ", ")
        return f"{terms} : {', '.join(condition)} "

    def theory_atom(self, names, variables):
        name = self.pick(names).format(self.pick([*variables, "1", "c+1", "1;2", "1..2", "f(-1)"]))
        # Few spellings, so that heads and bodies meet.
        if self.random.random() < 0.5:
            elements = ["x", "y", "x : n(1)", "y : p(1)", "x : not p(1)", "x : q(1)", *variables]
            return f"&{name} {{ {self.several(lambda: self.pick(elements), [0, 1, 1, 2], '; ')} }}"
        elements = self.several(lambda: self.element(variables), [1, 1, 2, 3], "; ")
        guards = {"a": ["=", "<=", "not"], "h": ["="]}.get(name)
        has_guard = guards and self.random.random() < 0.5
        guard = f"{self.pick(guards)} {self.term(variables)}" if has_guard else ""
        return f"&{name} {{ {elements} }} {guard}"

    def statement(self, heads):
        if self.random.random() < 0.1:
            return f"{self.theory_atom(['d', 'd({})'], [])} ."
        variables = self.pick([[], ["X"]])
        body = [f"{self.pick('npq')}(X)"] if variables else []
        body += [self.literal(variables) for _ in range(self.pick([0, 0, 1]))]
        body += [self.nested() for _ in range(self.pick([0, 0, 0, 1]))]
        kind = self.pick(["theory", "theory", "rule", "rule", "rule", "other"])
        for _ in range(self.pick([0, 0, 1] if kind == "theory" else [1, 1, 1, 2])):
            sign = self.pick(["", "", "not ", "not not "])
            body.append(sign + self.theory_atom(["a", "a", "a({})", "b({})"], variables))
        self.random.shuffle(body)
        body = " ; ".join(body)
        if kind == "theory":
            return f"{self.theory_atom(['a', 'a', 'a({})', 'h'], variables)} :- {body} ."
        if kind == "other":
            return self.pick([":- {} .", "#show s : {} .", "#edge (1,2;2,1) : {} ."]).format(body)
        atom = f"{self.pick(heads)}({self.pick([*variables, '1', '2'])})"
        return f"{self.pick([atom, atom, f'{{ {atom} }}', f'{atom} ; {heads[-1]}(3)'])} :- {body} ."

    def steps(self):
        def statements(heads):
            return self.several(lambda: self.statement(heads), [1, 2, 3], "\n")

        facts = '#const c = 2. n(1..2). v(-1; f(-g, (1,)); "s"; -h(())). { p(1..2) }.'
        first = f"{self.theory()}\n{facts}\n{statements('qqr')}"
        return [first, statements("uw")][: self.pick([1, 1, 2])]


def shape(term):
    kind = term.type.name
    label = term.number if kind == "Number" else term.name if kind in ("Symbol", "Function") else ""
    return f"{kind} {label}({','.join(map(shape, term.arguments))})"


def described(atom, names):
    """An atom without what depends on numbers or on the order of grounding."""

    def condition(element):
        literals = [(one > 0, names.get(abs(one), "hidden")) for one in element.condition]
        return [str(literal) for literal in literals]

    elements = [
        (list(map(shape, one.terms)), list(map(str, one.terms)), condition(one))
        for one in atom.elements
    ]
    guard = atom.guard and (atom.guard[0], shape(atom.guard[1]))
    return str((shape(atom.term), sorted(elements), guard, atom.literal == 0))


def run(module, steps):
    """For each step its theory atoms, and its models with the theory atoms that they make true."""
    control, results, literals = module.Control(["0", "--warn=none"]), [], []
    if module is clingo:
        control.enable_cleanup = False
    for number, source in enumerate(steps):
        control.add(f"step{number}", [], source)
        control.ground([(f"step{number}", [])])
        names = {atom.literal: str(atom.symbol) for atom in control.symbolic_atoms}
        atoms = [(described(atom, names), atom.literal) for atom in control.theory_atoms]
        literals += [(number, *atom) for atom in atoms if atom[1]]
        with control.solve(yield_=True) as handle:
            if len(literals) > 8:
                models = [next(iter(handle), None) is not None]
            else:
                models = sorted(
                    (
                        sorted(set(map(str, model.symbols(shown=True)))),
                        sorted(atom[:2] for atom in literals if model.is_true(atom[2])),
                    )
                    for model in handle
                )
        results.append((sorted(atom[0] for atom in atoms), models, list(control.theory_atoms)))
        # clingo grounds nothing more for a program that it knows to be inconsistent.
        if models in ([], [False]):
            break
    return results


def test_generated_programs():
    for seed in range(CASES):
        steps = Generator(seed).steps()
        assert run(founded, steps) == run(clingo, steps), (seed, steps)


def ground(module, source):
    control = module.Control(["0", "--warn=none"])
    control.add("base", [], THEORY + source)
    control.ground([("base", [])])
    return control


def answer_sets(control):
    with control.solve(yield_=True) as handle:
        return sorted(sorted(map(str, model.symbols(shown=True))) for model in handle)


def both(function):
    """A test that the function gives the same under both modules."""

    def test():
        assert function(founded) == function(clingo)

    return test


@both
def test_texts(module):
    source = """{ p; -q }. v(-1; "a b"; f(-g)).
        &a(f(1)) { X, [], {1, -x}, (X,), g() : v(X), p, not -q; : ; : p }.
        &d(1) { } = - - 1 + 2."""
    control = ground(module, source)
    atoms = list(control.theory_atoms)
    elements = [element for atom in atoms for element in atom.elements]
    return sorted(str(atom) for atom in atoms if not atom.literal), sorted(map(str, elements))


@both
def test_atoms_merge_until_a_search(module):
    control, results = ground(module, "{ p }. a :- &a { x; y }."), []
    for number, source in enumerate(["&a { y; x } :- p.", "b :- &a { x; y }."]):
        control.add(f"step{number}", [], source)
        control.ground([(f"step{number}", [])])
        results += [len(list(control.theory_atoms)), answer_sets(control)]
    return results, list(control.theory_atoms)


@both
def test_backend(module):
    control = ground(module, "{ p }. q :- &a { 1 }.")
    (old,) = control.theory_atoms
    p = control.symbolic_atoms[module.Function("p")].literal
    with control.backend() as backend:
        a, one = backend.add_theory_term_string("a"), backend.add_theory_term_number(1)
        terms = [
            backend.add_theory_term_number(-2),
            backend.add_theory_term_symbol(module.parse_term('f(-1,-g,"s",(1,))')),
            *(backend.add_theory_term_function("+", [a] * count) for count in range(4)),
            *(
                backend.add_theory_term_sequence(kind, [one])
                for kind in module.backend.TheorySequenceType
            ),
        ]
        element = backend.add_theory_element(terms, [-p])
        free, headed, external = (backend.add_atom(module.Function(name)) for name in "fhe")
        backend.add_external(external)
        numbers = [
            backend.add_theory_atom(a, [backend.add_theory_element([one], [])]) == old.literal,
            backend.add_theory_atom(a, [element], free) == free,
            backend.add_theory_atom(a, [element], headed) == free,
            backend.add_theory_atom_with_guard(a, [], "<", one, headed) == headed,
            backend.add_theory_atom_with_guard(a, [], ">", one, external) == external,
            backend.add_theory_atom(one, [], 0),
            backend.add_theory_atom(terms[1], []) > 0,
        ]
        backend.add_rule([headed], [p])
    atoms = [described(atom, {p: "p"}) for atom in control.theory_atoms]
    return numbers, atoms, answer_sets(control)


def test_a_condition_id_holds_with_its_condition():
    control = ground(founded, "{ p; q }. &d { 0; 1 : p; 2 : not p; 3 : p, not q }.")
    (atom,) = control.theory_atoms
    seen = set()
    with control.solve(yield_=True) as handle:
        for model in handle:
            holds = [model.is_true(element.condition_id) for element in atom.elements]
            assert holds == [all(map(model.is_true, one.condition)) for one in atom.elements]
            seen.add(tuple(holds))
    assert len(seen) == 3


def test_items_compare_by_what_they_are():
    control = ground(founded, "&d { 1, f(1); 2 }. &d(1) { 2 }.")
    first, second = control.theory_atoms
    assert sorted({*control.theory_atoms, second, first}) == [first, second]
    assert first.elements[1] == second.elements[0] != first.elements[0]
    one, function = first.elements[0].terms
    assert function.arguments == [one] and one != first
    assert repr(second) == "TheoryAtom('&d(1){2}')"


def test_wrong_uses_are_errors():
    control = ground(founded, "&d { 1 }.")
    (atom,) = control.theory_atoms
    with pytest.raises(RuntimeError, match="`d` is not a number"):
        _ = atom.term.number
    with pytest.raises(RuntimeError, match="`1` has no name"):
        _ = atom.elements[0].terms[0].name
    with control.backend() as backend:
        with pytest.raises(RuntimeError, match="99 is not a theory term"):
            backend.add_theory_term_function("f", [99])
        with pytest.raises(RuntimeError, match="99 is not a theory element"):
            backend.add_theory_atom(0, [99])
    with pytest.raises(RuntimeError, match="do not cover theory atoms"):
        ground(founded, "&d { 1 }.").analyze()
