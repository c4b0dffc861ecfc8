% Each aggregate with each kind of guard, assignments, and an aggregate in a head.
item(I,(7*I) \ 10 - 3) :- I = 1..8.
3 #sum { 1,I : in(I) : item(I,_) } 6.
total(S) :- S = #sum { W,I : in(I), item(I,W) }.
gain(S) :- S = #sum+ { W,I : in(I), item(I,W) }.
least(M) :- M = #min { W : in(I), item(I,W) }.
most(M) :- M = #max { W : in(I), item(I,W) }.
odd :- #count { I : in(I), I \ 2 = 1 } != 2.
narrow :- -1 < #min { W : in(I), item(I,W) } <= 2.
wide :- not #max { W : in(I), item(I,W); 0 : odd } < 4.
:- odd, narrow.
:- total(S), S \ 3 = 0.
:- not wide, gain(S), S < 5.
:~ least(L), most(M), L != #sup, M != #inf. [M-L@2]
#maximize { S@1 : total(S) }.
:~ odd. [2@1]
