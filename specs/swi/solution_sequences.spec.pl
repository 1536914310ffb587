% SWI-Prolog's library(solution_sequences).

exports([call_nth/2, distinct/1, distinct/2, group_by/4, limit/2, offset/2, order_by/2, reduced/1, reduced/3]).

:- meta_predicate
    call_nth(0, ?), distinct(0), distinct(?, 0), group_by(?, ?, 0, -), limit(+, 0), offset(+, 0), order_by(+, 0),
    reduced(0), reduced(?, 0, +).
