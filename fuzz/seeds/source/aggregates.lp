1 { a; b; c } 2. s(N) :- N = #sum { -1 : a; 2,x : b }. a :- 1 != #count { 1 : b; 2 : not c }.
#min { 1 : a : b } < 2 :- #max { 2 : c } > 1. b :- #sum+ { 1 : a } >= 1.
