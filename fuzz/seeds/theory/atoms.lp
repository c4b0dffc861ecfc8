{ p(1;2) }.
&a { X + 1 ^ -y, f([], {"s"}, (X,)) : p(X), not q; : } <= 2 :- not not &b.
&h(X..2) { #inf } :- p(X), not &a { X }.
q :- &a { 1 : q }.
&d { (1, 2) }.
