#theory t { t { + : 1, binary, left; ^ : 2, binary, right; - : 3, unary; not : 0, unary };
  &a/0 : t, {<=, =}, t, any; &h/1 : t, head; &b/0 : t, body; &d/0 : t, directive }.
{ p(1;2) }.
&a { X + 1 ^ -y, f([], {"s"}, (X,)) : p(X), not q; : } <= not 2 :- not not &b.
&h(X..2) { #inf } :- p(X), not &a { X }.
q :- &a { 1 : q }.
&d { (1, 2) }.
