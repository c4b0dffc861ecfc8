% Switch on links so that power reaches every node, and colour the nodes. It grows linearly with n
% and needs almost no backtracking, so it shows what each phase costs for a ground rule.
#const n = 30000.
node(1..n).
link(X, X + (1; 2)) :- node(X), X < n - 1.
link(X + 1, X) :- node(X), X < n.
link(n - 1, n).
{ on(X, Y) } :- link(X, Y).
powered(1).
powered(Y) :- powered(X), on(X, Y).
:- node(X), not powered(X).
1 { colour(X, 1..5) } 1 :- node(X).
:- link(X, Y), colour(X, C), colour(Y, C).
#show.
