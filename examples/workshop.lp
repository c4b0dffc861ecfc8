% A joinery makes four pieces. Each passes some machines in order, and a machine does one step at a time.
% step(Piece, Number, Machine, Minutes)
step(chair,1,saw,20).  step(chair,2,lathe,45).  step(chair,3,booth,30).
step(table,1,saw,40).  step(table,2,lathe,25).  step(table,3,booth,50).
step(shelf,1,booth,15).  step(shelf,2,saw,35).
step(stool,1,lathe,30).  step(stool,2,saw,10).  step(stool,3,booth,20).

% The integer variable (P,N) is the minute at which that step starts.
&diff{ (P,1) } >= 0 :- step(P,1,_,_).
&diff{ (P,N) + D } <= (P,N+1) :- step(P,N,_,D), step(P,N+1,_,_).
&diff{ (P,N) + D } <= end :- step(P,N,_,D).

% Of two steps on one machine, one comes first.
{ first((P,N),(Q,K)); first((Q,K),(P,N)) } = 1 :- step(P,N,M,_), step(Q,K,M,_), P < Q.
&diff{ (P,N) + D } <= Later :- first((P,N),Later), step(P,N,_,D).

#show.
