"""Parsed trees equal clingo's: their nodes, locations, text, order and unpooled forms."""

import os
import random
import subprocess
import sys

import clingo.ast
import pytest

import founded
from founded import ast

CASES = int(os.environ.get("FOUNDED_CASES", "1"))

# A capital word is a rule of this grammar. Earlier alternatives end sooner. `·` is a blank.
GRAMMAR = {
    "STATEMENT": """HEAD . | HEAD :- BODY . | HEAD :- BODY . | :- BODY . | HEAD :- . | :- .
        | :~ BODY . [ COST ] | :~ . [ COST ] | #minimize { COSTS } . | #maximize { COSTS } .
        | #show . | #show·p/1. | #show·-p/2. | #show f ( TERMS ) GUARDED . | #defined -p/1 .
        | #external ATOM GUARDED . | #external ATOM GUARDED . [ TERM ] | #project·p/0.
        | #project ATOM GUARDED . | #edge ( TERM , TERM ) GUARDED . | #edge ( a , b ; 1 , TERM ) .
        | #heuristic ATOM GUARDED . [ TERM , TERM ] | #heuristic ATOM . [ TERM @ TERM , TERM ]
        | #const n = VALUE . | #const n = VALUE . [ override ] | #const n = VALUE . [ default ]
        | #program p . | #program p ( ) . | #program p ( a , b ) . | #script·(python)·x·=·1·#end.
        | #theory t { DEFINITIONS } . | #theory t { } . | #include·<incmode> .""",
    "GUARDED": " | : BODY",
    "COSTS": " | COST | COST CONDITION ; COST CONDITION",
    "COST": "TERM | TERM @ TERM | TERM , TERMS | TERM @ TERM , TERMS",
    "HEAD": """LITERAL | LITERAL CONDITION | LITERAL ; LITERAL CONDITION | LITERAL BAR LITERAL
        | LEFT SET RIGHT | LEFT FUNCTION { TERMS : LITERAL CONDITION ; : LITERAL } RIGHT | THEORY""",
    "BODY": "PART | PART , BODY | PART ; BODY | LITERAL CONDITION | LITERAL CONDITION ; BODY",
    "PART": """LITERAL | LITERAL | SIGN LEFT SET RIGHT | SIGN THEORY
        | SIGN LEFT FUNCTION { TERMS CONDITION ; : LITERAL } RIGHT | SIGN FUNCTION { }""",
    "SET": "{ } | { LITERAL CONDITION } | { LITERAL CONDITION ; LITERAL }",
    "FUNCTION": "#count | #sum | #sum+ | #min | #max",
    "LEFT": " | TERM | TERM RELATION",
    "RIGHT": " | TERM | RELATION TERM",
    "RELATION": "< | <= | > | >= | = | == | != | <>",
    "CONDITION": " | : | : LITERAL | : LITERAL , LITERAL",
    "SIGN": " | | not | not not",
    "LITERAL": """SIGN ATOM | SIGN ATOM | SIGN #true | SIGN #false | SIGN TERM RELATION TERM
        | SIGN TERM RELATION TERM RELATION TERM""",
    "ATOM": "a | - b | p ( LISTS ) | - q ( LISTS )",
    "LISTS": "TERMS | TERMS | | TERMS ; LISTS",
    "TERMS": "TERM | TERM | TERM , TERMS",
    "TERM": """X | 1 | c | _ | "é\\n" | #inf | #sup | 0x1f | - 2 | f ( LISTS ) | @ g | @ g ( LISTS )
        | ( TUPLE ) | ( TUPLE ) | ( TUPLE ; TUPLE ) | TERM OPERATOR TERM | - TERM | ~ TERM
        | BAR TERM BAR | BAR TERM ; TERM BAR""",
    "TUPLE": "TERM | TERM | | , | TERM , | TERM , TERMS",
    "OPERATOR": "+ | - | * | / | \\ | ** | & | ? | ^ | ..",
    "VALUE": "1 | c | - VALUE | ( VALUE ) | ( VALUE , ) | ( ) | f ( VALUE , 2 ) | VALUE + VALUE",
    "THEORY": "& a | & a ( LISTS ) | & a { } | & a { ELEMENTS } | & b ( TERM ) { ELEMENTS } <= ROW",
    "ELEMENTS": "ROWS CONDITION | : LITERAL | ROWS CONDITION ; ELEMENTS",
    "ROWS": "ROW | ROW , ROWS",
    "ROW": "OPERAND | OPERAND | - OPERAND | OPERAND +* ROW | not OPERAND",
    "OPERAND": """x | X | 1 | "s" | #inf | f ( ) | f ( ROWS ) | ( ) | ( ROW ) | ( ROW , )
        | ( ROW , ROWS ) | [ ] | [ ROWS ] | { ROWS }""",
    "DEFINITIONS": "DEFINITION | DEFINITION ; DEFINITIONS",
    "DEFINITION": """u { } | v { - : 1 , unary ; not : 2 , binary , left ; ** : 3 , binary , right }
        | & a / 0 : u , head | & b / 1 : u , { < , >= } , v , any | & c / 2 : u , body
        | & d / 0 : v , { } , u , directive""",
}
RULES = {name: [text.split() for text in rule.split("|")] for name, rule in GRAMMAR.items()}


def expand(rng, word, depth=0):
    if word not in RULES:
        return [word.replace("BAR", "|").replace("·", " ")]
    choice = rng.choice(RULES[word][: 3 if depth > 6 else None])
    return [token for part in choice for token in expand(rng, part, depth + 1)]


def random_program(rng):
    tokens = [token for _ in range(3) for token in expand(rng, "STATEMENT")]
    blanks = [" "] * 30 + ["  ", "\n", " % line\n", " %* block\n*% "]
    return "".join(rng.choice(blanks) + token for token in tokens)


def parsed(module, program):
    statements = []
    module.parse_string(program, statements.append)
    return statements


def described(node):
    return repr(node), str(node), node.ast_type.name, node.keys(), node.child_keys


def descendants(node):
    yield node
    for key in node.child_keys:
        value = getattr(node, key)
        for child in [value] if hasattr(value, "ast_type") else value or []:
            yield from descendants(child)


def ranks(nodes):
    return sorted(range(len(nodes)), key=nodes.__getitem__), len(set(nodes))


def assert_same_trees(program):
    ours, theirs = parsed(ast, program), parsed(clingo.ast, program)
    assert list(map(described, ours)) == list(map(described, theirs)), program
    for our, their in zip(ours, theirs, strict=True):
        pools = sum(node.ast_type == ast.ASTType.Pool for node in descendants(our))
        if 0 < pools < 4:
            assert list(map(repr, our.unpool())) == list(map(repr, their.unpool())), program
    return ours, theirs


@pytest.mark.parametrize("seed", range(8))
def test_random_programs(seed):
    rng = random.Random(seed)
    for _ in range(15 * CASES):
        trees = assert_same_trees(random_program(rng))
        ours, theirs = ([n for s in tree for n in descendants(s)] for tree in trees)
        assert list(map(str, ours)) == list(map(str, theirs))
        assert ranks(ours) == ranks(theirs)


@pytest.mark.parametrize(
    "program",
    [
        "",
        "% only\n%* a %* nested *% comment *%",
        "#!shebang\na.%\r\nb.%x\r\n",
        "p((1,2),((1;2)),(()),|(1;2)|,(1,;(2,3);),-(1),(1)+(2),((X))).",
        "#script (python)\r\nx = '%'\n\n  #end. % after",
        "a(1;2;3) :- b(4;5;6), c(7;8;9).",
        "a(1;2) : b(3;4) ; c(5;6) :- d(1;2) : e(3;4).",
        "(1;2) #sum { (1;2),(5;6) : a(1;2) : b(3;4) } (7;8).",
    ],
)
def test_chosen_programs(program):
    for trees in zip(*assert_same_trees(program), strict=True):
        for our, their in zip(*map(descendants, trees), strict=True):
            for flags in [(True, True), (True, False), (False, True), (False, False)]:
                assert list(map(str, our.unpool(*flags))) == list(map(str, their.unpool(*flags)))


def events(parse, source, **options):
    seen = []
    try:
        parse(
            source,
            lambda node: seen.append((str(node), tuple(map(tuple, node.location)))),
            logger=lambda code, _: seen.append(code.name),
            **options,
        )
    except RuntimeError:
        seen.append("raised")
    return seen


@pytest.mark.parametrize(
    "files", [["main.lp"], ["main.lp", "other.lp", "other.lp"], ["sub/inner.lp"], ["ground.aspif"]]
)
def test_files_and_includes(files, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sub").mkdir()
    for name, text in {
        "main.lp": '#program p.\n#include "sub/inner.lp". % c\nb.\n#include "sub/inner.lp".\n',
        "sub/inner.lp": '#include "beside.lp". x. #include "absent.lp". y.',
        "sub/beside.lp": "#program q. z.",
        "other.lp": "o.",
        "ground.aspif": "asp 1 0 0\n0\n",
    }.items():
        (tmp_path / name).write_text(text)
    assert events(ast.parse_files, files) == events(clingo.ast.parse_files, files)


def test_standard_input():
    code = "from founded import ast; ast.parse_files([], lambda s: print(s, s.location.end))"
    run = subprocess.run([sys.executable, "-c", code], input=b"a.", capture_output=True, check=True)
    assert run.stdout.splitlines()[1] == b"a. Position(filename='-', line=1, column=3)"


def test_aspif_goes_into_the_control():
    control, shown = founded.Control(), []
    ast.parse_string("asp 1 0 0\n1 0 1 1 0 0\n4 1 a 1 1\n0\n", lambda _: None, control)
    control.solve(on_model=lambda model: shown.append(str(model)))
    assert shown == ["a"]


def test_parsing_goes_on_after_an_error():
    program = "a. b c. d. e f. g."
    assert events(ast.parse_string, program) == events(clingo.ast.parse_string, program)
    assert events(ast.parse_string, program, message_limit=1).count("RuntimeError") == 1


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("a.\nb c.", "<string>:2:3: error: expected"),
        ("#formula a | b.", "no node for a `#formula`"),
        (f"p({'f(' * 100_000}1{')' * 100_000}).", "nested more than 500 deep"),
    ],
    ids=["syntax", "formula", "depth"],
)
def test_refusals(program, message):
    with pytest.raises(RuntimeError, match=message):
        parsed(ast, program)


def test_an_exception_from_the_callback_passes():
    with pytest.raises(KeyError):
        ast.parse_string("a.", lambda _: {}["key"])


def test_integers_have_64_bits():
    program = "p(9223372036854775807,-9223372036854775807,-9223372036854775808)."
    assert str(parsed(ast, program)[1]) == program
