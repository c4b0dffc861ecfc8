% Conditional literals in bodies and heads, disjunction with a head cycle, and double negation.
x(1..3). y(4..6).
term(1,(1;-4;5)). term(2,(-1;4;6)). term(3,(2;-5)). term(4,(-2;-6;4)). term(5,(3;-4;-5)).
term(6,(-3;5;4)). term(7,(1;-6)). term(8,(2;6;5)). term(9,(2;-4;-6)).
{ holds(X) } :- x(X).
holds(-X) :- x(X), not holds(X).
holds(Y) ; holds(-Y) :- y(Y).
valid :- term(T,_), holds(L) : term(T,L).
holds(Y;-Y) :- y(Y), valid.
:- not not fails.
fails :- not valid.
mark(X) : x(X), holds(X) ; none :- valid.
all :- mark(X) : x(X), holds(X).
:- not all.
#minimize { X : mark(X); 5 : none; 1,X : holds(X), x(X) }.
