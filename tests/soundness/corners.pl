% Each query reaches its `reached_` fact in SWI-Prolog, by a way that is easy for an analysis to rule out.

run(1) :- maplist({S}/[X]>>(S = X), [1]), nonvar(S), reached_past_free_variable.
run(2) :- call([_]>>(A = 1), A), A = a, reached_past_copied_variable.
run(3) :- maplist([X]>>( nonvar(A) -> reached_with_earlier_element ; X = 1 ), [A, _]).
run(4) :- include([_]>>( nonvar(T) -> true ; reached_with_open_tail ), [a|T], _).
run(5) :- exclude(improper, [a|b], _).
run(6) :- X = a, ( ( X == a, !, fail ; atom(X) ) -> true ; reached_past_cut_in_condition ).
run(7) :- G = (true -> fail), ( ignore_else(G) -> true ; reached_past_built_condition ).
run(8) :- shape([], Shape), Shape = other, reached_past_own_type_test.
run(9) :- twice([X, Y]>>( X == 2 -> reached_in_passed_lambda, Y = X ; Y is X + 1 ), 1, _).
run(10) :- ( X \= a -> true ; var(X), reached_with_unbound_subject ).
run(11) :- call_cleanup(true, Done = yes), nonvar(Done), reached_past_cleanup.
run(12) :- freeze(X, Y = 1), X = go, nonvar(Y), reached_past_woken_goal.
run(13) :- bagof(X, member(X-K, [1-a]), _), nonvar(K), reached_past_grouping.

improper(a) :- reached_in_improper_list.

ignore_else(G) :- call((G ; true)).

is_list(mine).

shape(X, list) :- is_list(X), !.
shape(_, other).

twice(G, X, Z) :- call(G, X, Y), call(G, Y, Z).

reached_past_free_variable.
reached_past_copied_variable.
reached_with_earlier_element.
reached_with_open_tail.
reached_in_improper_list.
reached_past_cut_in_condition.
reached_past_built_condition.
reached_past_own_type_test.
reached_in_passed_lambda.
reached_with_unbound_subject.
reached_past_cleanup.
reached_past_woken_goal.
reached_past_grouping.
