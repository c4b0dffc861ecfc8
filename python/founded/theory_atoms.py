"""Ground theory atoms, with their elements and terms.

>>> import founded
>>> control = founded.Control()
>>> control.add("#theory t { term { + : 1, binary, left }; &load/0 : term, {<}, term, head }.")
>>> control.add("{ on(1..2) }. &load { X + 1 : on(X) } < 3.")
>>> control.ground()
>>> (atom,) = control.theory_atoms
>>> print(atom)
&load{(1+1): on(1);(2+1): on(2)}<3
>>> atom.elements[1].terms[0].arguments[0].number
2
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import total_ordering

from . import _native
from .core import OrderedEnum

__all__ = ["TheoryAtom", "TheoryElement", "TheoryTerm", "TheoryTermType"]


class TheoryTermType(OrderedEnum):
    """What a theory term is. An operator with its operands is a `Function`."""

    Tuple = 0
    List = 1
    Set = 2
    Function = 3
    Number = 4
    Symbol = 5


_TYPES = list(TheoryTermType)


@total_ordering
class _Item:
    """It stays readable in later steps. Items compare and hash by id, which tells equal ones."""

    __slots__ = ("__weakref__", "_id", "_native")

    def __init__(self, native: _native.Control, id_: int) -> None:
        self._native, self._id = native, id_

    def __hash__(self) -> int:
        return self._id

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return self._id == other._id

    def __lt__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return self._id < other._id

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r})"


class TheoryTerm(_Item):
    """A ground term of a theory. Its operators are grouped, and not evaluated."""

    __slots__ = ()

    def __str__(self) -> str:
        return self._native.theory_term_text(self._id)

    @property
    def type(self) -> TheoryTermType:
        """Which of `name`, `number` and `arguments` it has."""
        return _TYPES[self._native.theory_term(self._id)[0]]

    @property
    def name(self) -> str:
        """That of a function, or the text of a symbol. A string keeps its quotes."""
        name = self._native.theory_term(self._id)[1]
        if name is None:
            raise RuntimeError(f"the theory term `{self}` has no name")
        return name

    @property
    def number(self) -> int:
        """The value of a number. Grounding makes `-1` the function `-` of the number 1."""
        number = self._native.theory_term(self._id)[2]
        if number is None:
            raise RuntimeError(f"the theory term `{self}` is not a number")
        return number

    @property
    def arguments(self) -> list[TheoryTerm]:
        """Those of a function, or the members of a tuple, list or set. Other terms have none."""
        native = self._native
        return [TheoryTerm(native, term) for term in native.theory_term(self._id)[3]]


class TheoryElement(_Item):
    """Terms under a condition."""

    __slots__ = ()

    def __str__(self) -> str:
        return self._native.theory_element_text(self._id)

    @property
    def terms(self) -> list[TheoryTerm]:
        """The terms before the colon."""
        native = self._native
        return [TheoryTerm(native, term) for term in native.theory_element(self._id)[0]]

    @property
    def condition(self) -> list[int]:
        """The program literals that must all hold. Facts are left out."""
        return self._native.theory_element(self._id)[1]

    @property
    def condition_id(self) -> int:
        """A program literal that holds exactly when the condition does."""
        return self._native.theory_condition(self._id)


class TheoryAtom(_Item):
    """`&term { elements } guard`."""

    __slots__ = ()

    def __str__(self) -> str:
        return self._native.theory_atom_text(self._id)

    @property
    def term(self) -> TheoryTerm:
        """The name after the `&`, with its arguments."""
        return TheoryTerm(self._native, self._native.theory_atom(self._id)[0])

    @property
    def elements(self) -> list[TheoryElement]:
        """Each occurs once."""
        native = self._native
        return [TheoryElement(native, element) for element in native.theory_atom(self._id)[1]]

    @property
    def guard(self) -> tuple[str, TheoryTerm] | None:
        """The operator and the term after the elements, if there are any."""
        guard = self._native.theory_atom(self._id)[2]
        return None if guard is None else (guard[0], TheoryTerm(self._native, guard[1]))

    @property
    def literal(self) -> int:
        """The program atom that stands for it in rules, or 0 for a directive."""
        return self._native.theory_atom(self._id)[3]


def step_atoms(native: _native.Control) -> Iterator[TheoryAtom]:
    """The atoms that have been made since the last search ended."""
    return (TheoryAtom(native, id_) for id_ in range(*native.theory_atoms()))
