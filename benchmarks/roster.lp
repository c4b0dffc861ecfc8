% A ward's roster: n nurses, d days, three shifts. Large ones are never solved to the optimum.
#const n = 30.
#const d = 28.
#const seed = 1.

nurse(1..n). day(1..d). shift(early; late; night).
need(early, n*3/10). need(late, n/4). need(night, n*3/20).
saturday(D) :- day(D), D \ 7 = 6.

% Numbers from a linear congruential generator give the wishes.
random(0, seed).
random(I+1, (R*1103 + 4721) \ 65521) :- random(I,R), I < n*d.
wish(N, D, R/7 \ 16, 1 + R \ 3) :- nurse(N), day(D), random((N-1)*d + D, R).
avoids(N,D,S,W) :- wish(N,D,0..1,W), shift(S).
avoids(N,D,early,W) :- wish(N,D,2..3,W).
avoids(N,D,late,W) :- wish(N,D,4..5,W).
avoids(N,D,night,W) :- wish(N,D,6..7,W).

K { on(N,D,S) : nurse(N) } K :- day(D), need(S,K).
:- nurse(N), day(D), 2 { on(N,D,S) }.
works(N,D) :- on(N,D,_).

% Rest between shifts, and at most six days in a row.
:- on(N,D,late), on(N,D+1,early).
:- on(N,D,night), on(N,D+1,(early;late)).
:- nurse(N), day(D), works(N,E) : E = D..D+6.

:~ on(N,D,S), avoids(N,D,S,W). [W,wish,N,D]
:~ works(N,D), not works(N,D-1), not works(N,D+1), day(D-1), day(D+1). [3,lone_shift,N,D]
:~ not works(N,D), works(N,D-1), works(N,D+1). [2,lone_day_off,N,D]
:~ on(N,D,S), works(N,D+1), not on(N,D+1,S). [1,change,N,D]
:~ saturday(D), works(N,D), not works(N,D+1), day(D+1). [4,split_weekend,N,D]
:~ saturday(D), works(N,D+1), not works(N,D). [4,split_weekend,N,D]
:~ nurse(N), K = 1..4, d*7/10 + K { works(N,D) }. [3*K,overtime,N,K]
:~ nurse(N), K = 1..4, d/5 + K { on(N,D,night) }. [2*K,nights,N,K]

#show on/3.
