% Join order, indexes, arithmetic, comparisons, and a constraint that is symmetric in two variables.
node(1..9).
edge(X,Y) :- node(X), node(Y), X < Y, (X*Y + X + 2*Y) \ 3 != 1.
linked(X,Y) :- edge(X,Y).
linked(Y,X) :- edge(X,Y).
triangle(X,Y,Z) :- edge(X,Y), edge(Y,Z), edge(X,Z).
1 { colour(X,1..5) } 1 :- node(X).
:- colour(X,C), colour(Y,C), linked(X,Y), X != Y.
:- colour(X,5), colour(Y,5), X != Y.
low(X,Y,Z) :- triangle(X,Y,Z), colour(X,A), colour(Y,B), colour(Z,C), A + B + C < 8.
:~ low(X,Y,Z). [1@2,X,Y,Z]
:~ colour(X,C). [|X-2*C|@1,X]
