% Aggregates whose elements find the instances of their rule, and bounds that make variables safe.
v(X) :- 0 < X < 9.
{ e(X,Y) } :- v(X), v(Y), X < Y, Y - X < 4.
h(X,Y) :- v(X), v(Y), 2 { e(X,Z) : e(Z,Y) }.
busy(X) :- v(X), #count { Y : e(X,Y); Y : e(Y,X) } > 3.
:- #count { X,Y : h(X,Y) } < 4.
#minimize { 1@2,X : busy(X); 1@1,X,Y : e(X,Y) }.
