% A triangle through a hub, whose instances a detour would find in another order.
e(0,1..60). e(61-X,0) :- X = 1..60. e(X,X+1) :- X = 1..59. e(X,X+2) :- X = 1..58.
{ on(X,Y) } :- e(X,Y).
cycle(X,Y,Z) :- on(X,Y), on(Y,Z), on(Z,X).
:- X = 1..58, not cycle(0,X,X+1), not cycle(X+2,0,X).
:~ on(X,Y), X > 0, Y > 0. [1,X,Y]
