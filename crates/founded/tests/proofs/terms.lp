% Constants, an include, parts, pools, intervals, strings, tuples, classical negation, externals,
% and the directives that add no rule.
#include "terms.included".
#const last = size + 1.
#external open(1..2). [true]
#external open(3).
#external open(4). [free]
slot(1..last).
1 { put(T,S) : slot(S) } 1 :- thing(T).
:- put(T,S), put(U,S), T < U.
-near(T) :- put(T,S), S > 2.
near(T) :- put(T,S), open(S).
near(f(N,-g)) :- put("b",N+1), thing(f(N,_)).
:~ put(T,S), -near(T). [S,T]
:~ open(4). [-1]
#heuristic put(T,1) : thing(T). [1,true]
#project near/1.
#show put/2.
#show far(T) : -near(T).
#program unused.
:- slot(1).
