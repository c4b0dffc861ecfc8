% Towers of Hanoi. Each step adds one move, until a plan exists.
#include <incmode>.
#const discs = 3.

peg(left; middle; right).
disc(1..discs).
on(D, left, 0) :- disc(D).

#program step(t).
{ move(D, P, t) : disc(D), peg(P), not on(D, P, t-1) } = 1.
on(D, P, t) :- move(D, P, t).
on(D, P, t) :- on(D, P, t-1), not move(D, _, t).

covered(D, P, t) :- on(Smaller, P, t-1), disc(D), Smaller < D.
:- move(D, _, t), on(D, P, t-1), covered(D, P, t).
:- move(D, P, t), covered(D, P, t).

#show move/3.

#program check(t).
#external query(t).
:- query(t), disc(D), not on(D, right, t).
