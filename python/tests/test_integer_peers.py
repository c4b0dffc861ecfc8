"""Generated programs have the models that clingo-dl and clingcon give them.

`FOUNDED_CASES=100` compares 20,000 programs with each.
"""

import itertools
import os
import random

import pytest

import founded

clingo = pytest.importorskip("clingo")
pytest.importorskip("clingo.ast")

CASES = 200 * int(os.environ.get("FOUNDED_CASES", "1"))
RELATIONS = ["<", "<=", "=", "!=", ">=", ">"]
VARIABLES = ["x", "f(1)", "f(2)"]


def difference(rng):
    first, second = rng.sample([*VARIABLES, "(a,1+1)", "0"], 2)
    relation, bound = rng.choice(RELATIONS), rng.randint(-3, 3)
    return rng.choice(
        [
            f"&diff{{ {first} - {second} }} {relation} {bound}",
            f"&diff{{ {first} + {bound} }} {relation} {second}",
        ]
    )


def term(rng):
    name, number = rng.choice(VARIABLES), rng.randint(-3, 3)
    return rng.choice([name, name, f"{number}*{name}", f"{name} - {number}", f"{number}"])


def terms(rng):
    elements = [term(rng) for _ in range(rng.randint(1, 3))]
    if rng.random() < 0.2:
        elements.append(rng.choice(["f(I) : I = 1..2", "x : n(I)", "I*f(I) : n(I)"]))
    return "; ".join(elements)


def comparison(rng):
    """Never `&nsum`: in a body or under a condition, clingcon loses models over it."""
    relation, (first, second) = rng.choice(RELATIONS), rng.choices(VARIABLES, k=2)
    if rng.random() < 0.1:
        return f"&diff{{ {first} - {second} }} <= {rng.randint(-3, 3)}"
    return f"&sum{{ {terms(rng)} }} {relation} {term(rng)}"


def linear_head(rng):
    # clingcon ignores a `&dom` without values, so each has some.
    low, names = rng.randint(-2, 1), rng.sample(VARIABLES, rng.randint(2, 3))
    return rng.choice(
        [
            f"&dom{{ {low} .. {low + rng.randint(0, 2)}; {rng.randint(-2, 2)} }} = {names[0]}",
            f"&distinct{{ {terms(rng)} }}",
            f"&disjoint{{ {'; '.join(f'{name}@{rng.randint(1, 2)}' for name in names)} }}",
            *(comparison(rng) for _ in range(4)),
        ]
    )


def program(rng, in_head, in_body):
    """Every atom is open, so that neither grounder drops a rule and its constraints."""
    lines = ["n(1..2). { a; b }. { c } :- a, b. { d } :- c, not a."]
    for _ in range(rng.randint(1, 5)):
        atoms = rng.sample("abcd", 4)
        body = [rng.choice(["", "", "not "]) + atom for atom in atoms[: rng.randint(0, 2)]]
        heads = ["", atoms[2], f"{atoms[2]}; {atoms[3]}", f"{{ {atoms[2]} }}"]
        is_plain = rng.random() < 0.5
        if is_plain or rng.random() < 0.2:
            body.append(rng.choice(["", "", "not "]) + in_body(rng))
        lines.append(f"{rng.choice(heads) if is_plain else in_head(rng)} :- {', '.join(body)}.")
    return "\n".join(lines)


def describe(model, values):
    return sorted(map(str, model.symbols(shown=True))), sorted((str(x), v) for x, v in values)


def ours(text, flags):
    control, models = founded.Control(["0", "-Wnone", *flags]), []
    control.add(text)
    control.ground()
    control.solve(on_model=lambda m: models.append((describe(m, m.assignment.items()), m.cost)))
    return models


def theirs(text, theory, settings):
    control, models = clingo.Control(["0", "-Wnone"]), []
    for key, value in settings.items():
        theory.configure(key, value)
    theory.register(control)
    with clingo.ast.ProgramBuilder(control) as builder:
        clingo.ast.parse_string(text, lambda one: theory.rewrite_ast(one, builder.add))
    control.ground([("base", [])])
    theory.prepare(control)

    def on_model(model):
        theory.on_model(model)
        costs = [one for one in model.symbols(theory=True) if one.name == "__csp_cost"]
        cost = [int(one.arguments[0].string) for one in costs] or model.cost
        models.append((describe(model, theory.assignment(model.thread_id)), cost))

    control.solve(on_model=on_model)
    return models


def test_difference_constraints_agree_with_clingo_dl():
    theory, differing = pytest.importorskip("clingodl").ClingoDLTheory, []
    for seed in range(CASES):
        text, shifts = program(random.Random(seed), difference, difference), seed % 3 == 0
        expected = theirs(text, theory(), {"shift-constraints": "yes" if shifts else "no"})
        if sorted(ours(text, ["--shift-constraints"] * shifts)) != sorted(expected):
            differing.append((seed, text))
    assert not differing


def clingcon_models(text, by_assignment):
    """clingcon's search loses a model now and then, which it accepts if given the values."""
    theory, texts = pytest.importorskip("clingcon").ClingconTheory, [text]
    if by_assignment:
        fix = "".join(f"&sum{{{{ {name} }}}} = {{}}. " for name in VARIABLES)
        assignments = itertools.product(range(-2, 3), repeat=len(VARIABLES))
        texts = [f"{text} {fix.format(*values)}" for values in assignments]
    # It would shift a `&diff` into a comparison that it refuses.
    settings = {"shift-constraints": "no" if "&diff" in text else "yes"}
    return [model for one in texts for model in theirs(one, theory(), settings)]


def summary(models, optimises):
    return sorted(model[1] for model in models)[:1] if optimises else sorted(models)


def test_linear_constraints_agree_with_clingcon():
    differing, lost = [], []
    for seed in range(CASES):
        rng = random.Random(seed)
        text = program(rng, linear_head, comparison)
        text += "".join(f"\n&dom{{ -2..{rng.randint(0, 2)} }} = {name}." for name in VARIABLES)
        if optimises := seed % 2 == 0:
            text += f"\n&{rng.choice(['minimize', 'maximize'])}{{ {terms(rng)}; 4*x }}."
        found = summary(ours(text, []), optimises)
        if found != summary(clingcon_models(text, False), optimises):
            is_theirs = found == summary(clingcon_models(text, True), optimises)
            (lost if is_theirs else differing).append((seed, text))
    print(f"clingcon disagrees with itself on {len(lost)} of {CASES} programs")
    assert not differing
