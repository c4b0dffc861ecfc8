% Formulas with variables beside rules.
n(1..4).
{ s(X) } :- n(X).
#formula (p(1) -> q(1)) | r(1).
#formula (s(1) & not not p(2)) -> (p(2) | q(2)).
#formula (p(1) <-> s(2)) & (not s(3) -> q(2) | r(2)).
#formula ((q(1) -> r(2)) -> p(1)) | s(4).
:- not p(_), not r(1).
#minimize { X,s : s(X); 1,X,p : p(X); 2,X,q : q(X); 3,X,r : r(X) }.
