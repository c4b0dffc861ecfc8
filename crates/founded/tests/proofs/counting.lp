% A counting argument, for which the search turns a weight constraint into a decision diagram.
#const n = 11.
{ a(1..n); b(1..n) }.
:- X = 1..n, not a(X), not b(X).
:- n { a(X); b(X) }.
