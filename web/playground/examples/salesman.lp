% A longer round trip, whose cost falls as you watch.
% Proving it the shortest takes long, so press Stop when you like.
#const n = 22.

% Towns are scattered over a square, and roads follow its grid.
town(1..n).
at(T, T * T * 37 \ 101, T * T * T * 59 \ 103) :- town(T).
road(A, B, |XA - XB| + |YA - YB|) :- at(A, XA, YA), at(B, XB, YB), A != B.

{ go(A, B) : road(A, B, _) } = 1 :- town(A).
{ go(A, B) : road(A, B, _) } = 1 :- town(B).

reached(B) :- go(1, B).
reached(B) :- reached(A), go(A, B).
:- town(A), not reached(A).

#minimize { Length, A : go(A, B), road(A, B, Length) }.
#show go/2.
