% Place k queens on an n by n board, none attacking another.
#const n = 10.
#const k = 6.
{ queen(R, 1..n) } 1 :- R = 1..n.
used(R) :- queen(R, _).
:- not k { used(1..n) } k.
:- 2 { queen(_, C) }, C = 1..n.
:- 2 { queen(R, D - R) }, D = 2..2 * n.
:- 2 { queen(R, R - D) }, D = 1 - n..n - 1.
#show queen/2.
