% SWI-Prolog's library(when).

exports([when/2]).
:- meta_predicate when(+, 0).
