% The transitive closure of a ring with chords: n * n atoms.
#const n = 3163.
arc(X, X \ n + 1; X, 3 * X \ n + 1) :- X = 1..n.
path(X, Y) :- arc(X, Y).
path(X, Z) :- path(X, Y), arc(Y, Z).
#show whole : path(n, 1).
#show.
