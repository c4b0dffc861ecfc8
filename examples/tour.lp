% The shortest round trip through six towns. Reachability makes this a program with loops.
road(alder, birch, 4).  road(alder, cedar, 7).  road(alder, fir, 3).
road(birch, cedar, 2).  road(birch, elm, 6).    road(birch, fir, 5).
road(cedar, damson, 5). road(cedar, elm, 8).    road(damson, elm, 3).
road(damson, fir, 9).   road(elm, fir, 4).
road(B, A, Length) :- road(A, B, Length).
town(A) :- road(A, _, _).

{ go(A, B) : road(A, B, _) } = 1 :- town(A).
:- town(B), 2 { go(_, B) }.

reached(B) :- go(alder, B).
reached(B) :- reached(A), go(A, B).
:- town(A), not reached(A).

#minimize { Length, A : go(A, B), road(A, B, Length) }.
#show go/2.
