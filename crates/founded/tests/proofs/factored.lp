% Rules with so many instances that their bodies are factored.
value(1..160).
1 { a(X,T) : value(X) } :- T = 1..2.
1 { b(X,T) : value(X) } :- T = 1..2.
below(T) :- a(X,T), b(Y,T), X < Y.
:- a(X,T), a(Y,T), X != Y.
both(T) :- a(X,T), not b(X,T), b(Y,T), not a(Y,T).
:- T = 1..2, not below(T).
:- not both(2).
:- a(X,T), X < 150 + T.
:- b(X,T), X > 153 - T/2.
