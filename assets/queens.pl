% N queens: the I-th element of Rows is the row of the queen in column I.
%
% nqueens(4, Rows) should give [2, 4, 1, 3], but it only fails.
% One clause is to blame. Can you find it before telltale does?

:- use_module(library(clpfd)).

nqueens(N, Rows) :-
    length(Rows, N),
    Rows ins 1..N,
    constrain_queens(Rows),
    labeling([ff], Rows).

constrain_queens([]).
constrain_queens([Queen|Others]) :-
    safe(Queen, Others, 1),
    constrain_queens(Others).

% safe(Queen, Others, Distance): Queen attacks none of Others,
% the first of which is Distance columns away.
safe(_, [], _).
safe(Queen, [Next|Rest], Distance) :-
    noattack(Queen, Next, Distance),
    Further is Distance + 1,
    safe(Rest, Queen, Further).

noattack(Queen, Other, Distance) :-
    Queen #\= Other,
    Queen #\= Other + Distance,
    Queen #\= Other - Distance.
