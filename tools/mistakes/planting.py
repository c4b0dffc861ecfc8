"""The kinds of mistake. Each function plants one at a random place, if the program has one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from string import ascii_lowercase

from source import COMPARISONS, Atom, Program, Statement, Token


@dataclass(frozen=True)
class Mistake:
    program: Program
    #: The statement of the original that was changed or deleted.
    statement: Statement
    #: The new text of that statement.
    text: str
    #: The name of the predicate that has lost a statement.
    lacking: str | None = None


def change(program: Program, statement: Statement, start: int, end: int, new: str) -> Mistake:
    text = program.texts[statement.file]
    changed = text[statement.start : start] + new + text[end : statement.end]
    return Mistake(program.replaced(statement.file, start, end, new), statement, changed)


def blank(program: Program, statements: list[Statement]) -> Program:
    """Deletes statements, and moves nothing else."""
    for statement in statements:
        spaces = "".join(char if char == "\n" else " " for char in program.text(statement))
        program = program.replaced(statement.file, statement.start, statement.end, spaces)
    return program


def rule_or_fact(program: Program, random: Random) -> Statement:
    """Rules get two in three, however many facts an instance has."""
    wants_fact = random.random() < 1 / 3
    usable = [one for one in program.statements if not one.is_directive]
    return random.choice([one for one in usable if one.is_fact == wants_fact] or usable)


def typo(word: str, random: Random) -> str:
    quote = '"' if word.startswith('"') else ""
    word = word.strip('"')
    at, letter = random.randrange(max(len(word), 1)), random.choice(ascii_lowercase)
    before, own, after = word[:at], word[at : at + 1], word[at + 1 :]
    slips = [own * 2, own + letter, letter, ""]
    swapped = before + after[:1] + own + after[1:]
    return quote + random.choice([before + slip + after for slip in slips] + [swapped]) + quote


def misspell(program: Program, one: Statement, token: Token, random: Random) -> Mistake | None:
    new = typo(token.text, random)
    is_known = any(new in other.words for other in program.statements)
    is_valid = new.startswith('"') or (new[:1].islower() and new != "not")
    return change(program, one, token.start, token.end, new) if is_valid and not is_known else None


def misspelt_predicate(program: Program, random: Random) -> Mistake | None:
    one = rule_or_fact(program, random)
    return misspell(program, one, random.choice(one.atoms).name, random) if one.atoms else None


def misspelt_constant(program: Program, random: Random) -> Mistake | None:
    one = rule_or_fact(program, random)
    predicates = {atom.name for atom in one.atoms}
    constants = [
        token
        for token, following in zip(one.tokens, one.words[1:], strict=False)
        if (token.is_name or token.text[0] == '"') and token not in predicates and following != "("
    ]
    return misspell(program, one, random.choice(constants), random) if constants else None


def some_atom(program: Program, random: Random, arity: int) -> tuple[Statement, Atom | None]:
    one = rule_or_fact(program, random)
    atoms = [atom for atom in one.atoms if len(atom.arguments) >= arity]
    return one, random.choice(atoms) if atoms else None


def with_arguments(program: Program, one: Statement, atom: Atom, arguments: list[str]) -> Mistake:
    return change(program, one, atom.arguments[0][0], atom.arguments[-1][1], ",".join(arguments))


def wrong_arity(program: Program, random: Random) -> Mistake | None:
    one, atom = some_atom(program, random, 1)
    if atom is None:
        return None
    arguments = [program.texts[one.file][start:end] for start, end in atom.arguments]
    if len(arguments) > 1 and random.random() < 0.6:
        del arguments[random.randrange(len(arguments))]
    else:
        terms = [token.text for token in one.tokens if token.is_variable]
        terms += ["1"] if atom.in_head else ["_"]
        arguments.insert(random.randint(0, len(arguments)), random.choice(terms))
    return with_arguments(program, one, atom, arguments)


def swapped_arguments(program: Program, random: Random) -> Mistake | None:
    one, atom = some_atom(program, random, 2)
    if atom is None:
        return None
    arguments = [program.texts[one.file][start:end] for start, end in atom.arguments]
    first, second = random.sample(range(len(arguments)), 2)
    arguments[first], arguments[second] = arguments[second], arguments[first]
    return with_arguments(program, one, atom, arguments)


def off_by_one(program: Program, random: Random) -> Mistake | None:
    """In a bound, an interval, a comparison or a `#const`."""
    strictness = {"<": "<=", "<=": "<", ">": ">=", ">=": ">"}
    sites = []
    for one in program.statements:
        if one.is_directive and one.words[0] != "#const":
            continue
        for before, token, after in zip(["", *one.words], one.tokens, one.words[1:], strict=False):
            is_bound = before == "}" or after == "{" or {before, after} & (COMPARISONS | {".."})
            if token.text.isdigit() and is_bound:
                sites.append((one, token, str(abs(int(token.text) + random.choice([-1, 1])))))
            elif token.text in strictness:
                sites.append((one, token, strictness[token.text]))
            elif token.is_name and before == ".." and after != "(":
                sites.append((one, token, token.text + random.choice(["-1", "+1"])))
    if not sites:
        return None
    one, token, new = random.choice(sites)
    return change(program, one, token.start, token.end, new)


def semicolon_for_or(program: Program, random: Random) -> Mistake | None:
    """Joins two rules with one head, as `h :- a; b.`"""
    by_head: dict[tuple[str, ...], list[Statement]] = {}
    for one in program.statements:
        if ":-" in one.words[1:] and not one.is_directive:
            by_head.setdefault(tuple(one.words[: one.neck]), []).append(one)
    alike = [rules for rules in by_head.values() if len(rules) > 1]
    if not alike:
        return None
    kept, joined = random.sample(random.choice(alike), 2)
    body = " ".join(joined.words[joined.neck + 1 : -1])
    return change(blank(program, [joined]), kept, kept.end - 1, kept.end - 1, f"; {body}")


def signature(atom: Atom) -> tuple[str, int]:
    return atom.name.text, len(atom.arguments)


def no_base_case(program: Program, random: Random) -> Mistake | None:
    """Deletes every rule and fact of a recursive predicate that does not recur."""
    rules: dict[tuple[str, int], list[tuple[Statement, bool]]] = {}
    for one in program.statements:
        before = dict(zip(one.tokens[1:], one.words, strict=False))
        positive = [atom for atom in one.atoms if before.get(atom.name) != "not"]
        for head in {signature(atom) for atom in positive if atom.in_head}:
            recurs = any(signature(atom) == head and not atom.in_head for atom in positive)
            rules.setdefault(head, []).append((one, recurs))
    mixed = sorted(head for head, own in rules.items() if len({rule[1] for rule in own}) == 2)
    if not mixed:
        return None
    head = random.choice(mixed)
    bases = [one for one, recurs in rules[head] if not recurs]
    return Mistake(blank(program, bases), bases[0], "", head[0])


def missing_fact(program: Program, random: Random) -> Mistake | None:
    facts = [one for one in program.statements if one.is_fact]
    if not facts:
        return None
    one = random.choice(facts)
    return Mistake(blank(program, [one]), one, "", one.atoms[0].name.text)


def wrong_negation(program: Program, random: Random) -> Mistake | None:
    one = rule_or_fact(program, random)
    atoms = [atom for atom in one.atoms if not atom.in_head]
    if not atoms:
        return None
    name = random.choice(atoms).name
    before = one.tokens[one.tokens.index(name) - 1]
    if before.text == "not":
        return change(program, one, before.start, name.start, "")
    return change(program, one, name.start, name.start, "not ")


def lost_literal(program: Program, random: Random) -> Mistake | None:
    one = rule_or_fact(program, random)
    ends = [*one.body_commas(), len(one.words) - 1]
    if len(ends) < 2:
        return None
    index = random.randrange(len(ends) - 1)
    return change(
        program, one, one.tokens[ends[index]].start, one.tokens[ends[index + 1]].start, ""
    )


def wrong_variable(program: Program, random: Random) -> Mistake | None:
    one = rule_or_fact(program, random)
    variables = [token for token in one.tokens if token.is_variable]
    if not variables:
        return None
    token = random.choice(variables)
    return change(program, one, token.start, token.end, random.choice(variables).text)


Planter = Callable[[Program, Random], Mistake | None]
COMMON: list[Planter] = [
    misspelt_predicate,
    misspelt_constant,
    wrong_arity,
    swapped_arguments,
    off_by_one,
    semicolon_for_or,
    no_base_case,
    missing_fact,
]
OTHER: list[Planter] = [wrong_negation, lost_literal, wrong_variable]
