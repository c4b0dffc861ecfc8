% Colour the Petersen graph so that neighbours differ. Try `-c colours=2`.
#const colours = 3.

% An outer ring, an inner star, and the spokes between them.
edge(outer(I), outer((I+1) \ 5)) :- I = 0..4.
edge(inner(I), inner((I+2) \ 5)) :- I = 0..4.
edge(outer(I), inner(I)) :- I = 0..4.
node(X; Y) :- edge(X, Y).

{ colour(X, 1..colours) } = 1 :- node(X).
:- edge(X, Y), colour(X, C), colour(Y, C).

#show colour/2.
