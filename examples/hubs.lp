% Every site faces east or west, and one that faces both is a hub. A hub makes the next site on its
% link a hub too. Route one chain of links from the first site through every third one.
%
% Nearly all sites lie in one component, which has a head cycle at each. Yet the program is
% head-elementary-loop-free: the only rule that uses east(X) also needs west(X). Scale it with -c n=N.
#const n = 30.
site(1..n).
near(X, X \ n + 1; X, (X + 1) \ n + 1; X, 7 * X \ n + 1) :- site(X).

east(X) ; west(X) :- site(X).
hub(X) :- east(X), west(X).
east(X) :- hub(X).
west(X) :- hub(X).

{ link(X, Y) : near(X, Y) } 1 :- site(X).
hub(1).
hub(Y) :- hub(X), link(X, Y).

:- link(X, _), not hub(X).
:- site(X), X \ 3 = 0, not hub(X).
#show link/2.
