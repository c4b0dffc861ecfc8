% A timetable that cannot be made. `founded explain` says why.
slot(monday; tuesday).
talk(loops). talk(proofs). talk(grounding).
speaker(loops, chair).
speaker(proofs, chair).
speaker(grounding, guest).
away(chair, tuesday).
away(guest, monday).

{ at(T, S) : slot(S) } = 1 :- talk(T).
busy(P, S, T) :- at(T, S), speaker(T, P).

:- busy(P, S, T), busy(P, S, U), T < U.
:- busy(P, S, _), away(P, S).
:- slot(S), 3 { at(_, S) }.

#show at/2.
