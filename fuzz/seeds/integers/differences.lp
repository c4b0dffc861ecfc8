{ a; b }.
&diff { x - y } <= -2 :- a.
&diff { y - z(1) } < 3 :- not b.
c :- &diff { z(1) - x } != 1.
&diff { 0 - x } <= 0.
:~ c. [1]
