% A refutation long enough for restarts, simplification and deleted clauses.
1 { in(P,1..6) } 1 :- P = 1..7.
:- in(P,H), in(Q,H), P < Q.
