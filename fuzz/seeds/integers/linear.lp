{ a }.
&dom { 0..4; 7 } = x(1..2).
&dom { -3..3 } = y.
&sum { 2*x(I) : I = 1..2; -y } >= 5 :- a.
b :- &sum { x(1); y } = 2.
&distinct { x(1); x(2); y + 1 }.
&disjoint { x(1)@2; x(2)@1 }.
&minimize { x(1); 3*y }.
&show { x/1 }.
