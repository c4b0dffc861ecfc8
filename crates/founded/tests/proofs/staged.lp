% Recursive aggregates: monotone ones that gain elements in stages, and one that is not convex.
firm(1..6).
share(X,Y,(X*Y*7 + X) \ 5 * 10 + 10) :- firm(X), firm(Y), X != Y, (X + Y) \ 4 != 0.
{ owns(X,Y,S) } :- share(X,Y,S).
controls(X,Y) :- firm(X), firm(Y), X != Y, X < 3,
    #sum { S,0 : owns(X,Y,S); S,Z : controls(X,Z), owns(Z,Y,S) } > 20.
:- #count { Y : controls(1,Y) } < 2.
{ seed }.
p :- #sum { 1,p : p; -1,q : q; 1,s : seed } >= 0.
q :- p, controls(1,2).
p :- q.
r :- #count { 1 : r; 2 : q; 3 : seed; 4 : p } != 1.
:- not r.
#minimize { S/10,X,Y : owns(X,Y,S); 1,seed : seed }.
