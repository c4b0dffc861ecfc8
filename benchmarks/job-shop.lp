% A square job shop: each of n jobs visits each of n machines once. Minimise the variable `end`.
#const n = 10.
#const seed = 1.

% Numbers from a linear congruential generator give the routes and the durations.
random(0, seed).
random(I+1, (R*1103 + 4721) \ 65521) :- random(I,R), I < 2*n*n.
key(J,M,R) :- J = 0..n-1, M = 0..n-1, random(1 + J*n + M, R).
step((J,N), M, 1 + R \ 99) :- key(J,M,K), N = #count{ O : key(J,O,L), (L,O) < (K,M) }, random(1 + (n+J)*n + M, R).

&diff{ 0 - (J,0) } <= 0 :- step((J,0),_,_).
&diff{ (J,N) - (J,N+1) } <= -D :- step((J,N),_,D), N < n-1.
&diff{ (J,n-1) - end } <= -D :- step((J,n-1),_,D).

{ first(A,B) } :- step(A,M,_), step(B,M,_), A < B.
first(B,A) :- step(A,M,_), step(B,M,_), A < B, not first(A,B).
&diff{ A - B } <= -D :- first(A,B), step(A,_,D).

#show.
