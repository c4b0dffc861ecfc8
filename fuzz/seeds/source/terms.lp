#const k = 2. %* nested %* comment *% *%
d(1..k; f("a\n"), (1,); #inf). e(X, |X| ** 2 \ 3 & ~1 ? 0x2 ^ -X) :- d(X), 0 < X <= 9223372036854775807.
-p(X) :- d(2*X+1), not e(X,_). #show -p/1. #show t(X) : d(X). #defined q/0.
