% Positive loops, strata of facts, negation through recursion, and projection of `_`.
city(1..7).
road(X,Y,(3*X + 5*Y*Y) \ 11 + 1) :- city(X), city(Y), X != Y, (X + 2*Y) \ 5 != 0.
path(X,Y) :- road(X,Y,_).
path(X,Z) :- path(X,Y), path(Y,Z).
take(X,Y) :- road(X,Y,_), not skip(X,Y).
skip(X,Y) :- road(X,Y,_), not take(X,Y).
:- city(X), not take(X,_).
:- take(X,Y), take(X,Z), Y < Z.
:- take(X,Z), take(Y,Z), X != Y.
seen(Y) :- take(1,Y).
seen(Y) :- seen(X), take(X,Y).
:- path(1,X), not seen(X).
#minimize { W,X,Y : take(X,Y), road(X,Y,W) }.
