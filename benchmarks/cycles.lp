% The Hamiltonian cycles of a complete directed graph: (n - 1)! of them.
#const n = 11.
node(1..n).
1 { next(X, Y) : node(Y), Y != X } 1 :- node(X).
:- node(Y), not 1 { next(_, Y) } 1.
reached(Y) :- next(1, Y).
reached(Y) :- reached(X), next(X, Y).
:- node(X), not reached(X).
#show next/2.
