% Prints a plunit test for each goal, which expects what the loaded program gives.
% The arguments are the program, its query, and the other goals. The query's test checks all its answers.

:- initialization(main, main).

main([Program, Query|Goals]) :-
    load_files(user:Program, []),
    format(":- begin_tests(bench).~n"),
    forall(nth1(Number, Goals, Goal), write_test(Number, Goal, first)),
    write_test(query, Query, all),
    format(":- end_tests(bench).~n").

write_test(Name, Text, Scope) :-
    term_string(Goal, Text, [variable_names(Names)]),
    findall(Label, ( member(Label = _, Names), \+ sub_atom(Label, 0, _, _, '_') ), Labels),
    maplist(named(Names), Labels, Variables),
    (   Variables = [Template] -> true ; Template = Variables ),
    findall(Template, user:Goal, Answers),
    (   ground(Answers) -> Operator = (==) ; Operator = (=@=) ),
    (   Answers == []
    ->  Option = fail
    ;   Answers = [Answer], Scope == first
    ->  Comparison =.. [Operator, Template, Answer],
        Option = true(Comparison)
    ;   Comparison =.. [Operator, Template, Answers],
        Option = all(Comparison)
    ),
    format("~W.~n", [(test(Name, Option) :- Goal), [quoted(true), variable_names(Names), spacing(next_argument)]]).

named(Names, Label, Variable) :- memberchk(Label = Variable, Names).
