% Find the smallest subgraph that has no 2-colouring.
% "No colouring exists" is checked by saturation, which needs disjunction with head cycles.
edge(1, 2). edge(2, 3). edge(3, 4). edge(4, 5). edge(5, 1). edge(2, 6). edge(6, 4). edge(3, 6).
node(X; Y) :- edge(X, Y).

{ keep(X, Y) } :- edge(X, Y).

colour(X, black) ; colour(X, white) :- node(X).
clash :- keep(X, Y), colour(X, C), colour(Y, C).
colour(X, (black; white)) :- clash, node(X).
:- not clash.

#minimize { 1, X, Y : keep(X, Y) }.
#show keep/2.
