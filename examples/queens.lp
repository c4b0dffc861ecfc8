% Place n queens so that none attacks another. `0 -q` counts the ways.
#const n = 8.

{ queen(Row, 1..n) } = 1 :- Row = 1..n.
:- Column = 1..n, not { queen(_, Column) } = 1.
:- D = 2..2*n, 2 { queen(Row, D - Row) }.
:- D = 1-n..n-1, 2 { queen(Row, Row - D) }.
