% A passing and a failing test of every kind, for comparison with plunit itself.

:- dynamic seen/1.
colour(red).
colour(green).
colour(red).
double(X, Y) :- Y is 2 * X.

:- begin_tests(modes).
test(plain) :- colour(red).
test(plain) :- colour(blue).
test(true, true(Y == 4)) :- double(2, Y).
test(true, true(Y == 5)) :- double(2, Y).
test(short, Y =:= 4.0) :- double(2, Y).
test(short, Y == 4.0) :- double(2, Y).
test(variant, X =@= f(_, _)) :- X = f(_, _).
test(variant, X =@= f(A, A)) :- X = f(_, _).
test(first_only, X == green) :- colour(X).
test(in_body, nondet) :- colour(X), X == green.
test(comparison_raises, true(X > 0)) :- colour(X).
test(all, all(X == [red, green, red])) :- colour(X).
test(all, all(X == [red, green])) :- colour(X).
test(all, all(X == [green, red, red])) :- colour(X).
test(all, all(X == [red, green, red, blue])) :- colour(X).
test(all, all(X == [])) :- colour(X), X == blue.
test(set, set(X == [red, green])) :- colour(X).
test(set, set(X == [red])) :- colour(X).
test(fail, fail) :- colour(blue).
test(fail, fail) :- colour(_).
test(fail, fail) :- double(_, _).
test(throws, throws(oops(_))) :- throw(oops(1)).
test(throws, throws(oops(1))) :- throw(oops(_)).
test(throws, throws(_)) :- colour(blue).
test(error, error(instantiation_error)) :- double(_, _).
test(error, error(type_error(_, _), _)) :- double(_, _).
test(error, exception(_)) :- double(1, _).
test(forall, [forall(member(X-Z, [1-2, 2-5, 3-6, a-0])), Y == Z]) :- double(X, Y).
test(forall, forall(fail)) :- fail.
test(setup, [setup(assertz(user:seen(1))), cleanup(retractall(user:seen(_))), X == 1]) :- seen(X).
test(cleaned, fail) :- seen(_).
test(setup_binds, [setup(X = 3), Y == 6]) :- double(X, Y).
test(leaves_state) :- assertz(user:seen(2)).
test(finds_state) :- seen(2).
test(condition, condition(colour(blue))) :- fail.
test(condition, condition(colour(red))) :- fail.
test(condition, condition(double(_, _))) :- fail.
test(blocked, blocked(later)) :- fail.
test(fixme, fixme(later)) :- fail.
test(assertion) :- double(1, Y), assertion(Y == 2).
test(assertion) :- double(1, Y), assertion(Y == 3), true.
test(unknown) :- absent(1).
:- end_tests(modes).

:- begin_tests(blocked, [blocked(later)]).
test(never) :- fail.
:- end_tests(blocked).

:- begin_tests(unit_setup, [setup(assertz(user:seen(3))), cleanup(retract(user:seen(3)))]).
test(once) :- findall(x, seen(3), [x]).
test(still_once) :- findall(x, seen(3), [x]).
:- end_tests(unit_setup).

:- begin_tests(unit_condition, [condition(seen(3))]).
test(never) :- fail.
:- end_tests(unit_condition).
