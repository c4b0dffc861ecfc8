% Switch on links so that power reaches every node of each ring of ten, and colour the nodes. It
% grows linearly with n and needs little backtracking, so it shows what a ground rule costs.
#const n = 30000.
node(0..n - 1).
link(X, X - X \ 10 + (X + (1; 3)) \ 10) :- node(X).
{ on(X, Y) } :- link(X, Y).
powered(X) :- node(X), X \ 10 = 0.
powered(Y) :- powered(X), on(X, Y).
:- node(X), not powered(X).
1 { colour(X, 1..5) } 1 :- node(X).
:- link(X, Y), colour(X, C), colour(Y, C).
#show.
