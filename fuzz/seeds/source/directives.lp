{ p(1..2) }. #external x. [free] #minimize { X@1,X : p(X) }. :~ x. [-2@0] #project p/1.
#edge (1,2;2,1) : p(1). #heuristic p(X) : p(X). [1@2,sign] #program s(t). q(t) :- @f(t) = 1.
