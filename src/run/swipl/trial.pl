% Tries other clauses in the place of a predicate's own, without loading the program again.

:- dynamic forbidden_call/1.

replace(ModuleText, NameText, Arity, Text) :-
    atom_string(Module, ModuleText),
    atom_string(Name, NameText),
    functor(Head, Name, Arity),
    setup_call_cleanup('$set_source_module'(Old, Module),
                       outcome(( open_string(Text, Stream),
                                 read_clauses(Stream, Module, Clauses),
                                 dynamic(Module:Name/Arity),
                                 retractall(Module:Head),
                                 forall(member(Clause, Clauses), assertz(Module:Clause))
                               ), Outcome),
                       '$set_source_module'(Old)),
    (   Outcome == true -> emit("replaced~n", []) ; emit("unreplaced~n", []) ).

read_clauses(Stream, Module, Clauses) :-
    read_term(Stream, Term, [module(Module)]),
    (   Term == end_of_file
    ->  Clauses = []
    ;   expand_term(Term, Expanded),
        (   is_list(Expanded) -> exclude(is_directive, Expanded, Own) ; Own = [Expanded] ),
        maplist(assertable, Own, Ready),
        append(Ready, Rest, Clauses),
        read_clauses(Stream, Module, Rest)
    ).

is_directive((:- _)).

assertable(((Head, Guard) => Body), '?=>'(Head, (Guard, !, Body))) :- !.
assertable(Clause, Clause).

% Runs every case of one test, and leaves the database as it was.
try_test(Number, Limit) :-
    number_tests,
    numbered_test(Number, Unit, _, _, Options, Body),
    abolish_all_tables,
    set_random(seed(1)),
    statistics(inferences, Start),
    nb_setval(telltale_limited, true),
    outcome(snapshot(call_with_inference_limit(passes(Unit, Options, Body), Limit, Result)), Outcome),
    nb_setval(telltale_limited, false),
    statistics(inferences, End),
    Inferences is End - Start,
    (   Result == inference_limit_exceeded -> Verdict = endless ; Outcome == true -> Verdict = passed ; Verdict = failed ),
    emit("tried\t~w\t~d~n", [Verdict, Inferences]).

passes(Unit, Options, Module:Body) :-
    enter_unit(Unit, Module, State),
    (   case(State, Module, Options, _), case_result(State, Module:Body, Options, Result), Result = failed(_, _, _, _)
    ->  close_unit,
        fail
    ;   close_unit
    ).

% A unit sees its own helpers, and all that the program's module does.
query_in_unit(Unit) :-
    atom_concat(plunit_, Unit, Module),
    retractall(query_module(_)),
    assertz(query_module(Module)).

% From now on, a call like this one is counted.
forbid(Text) :-
    query_module(Module),
    (   catch(read_call(Module, Text, Goal, _), _, fail),
        is_defined(Module:Goal)
    ->  strip_module(Module:Goal, Context, Plain),
        predicate_property(Context:Plain, implementation_module(Home)),
        assertz(forbidden_call(Plain)),
        functor(Plain, Name, Arity),
        functor(Head, Name, Arity),
        wrap_predicate(Home:Head, telltale, Original, (telltale:note_call(Head), Original))
    ;   true
    ).

note_call(Goal) :-
    (   forbidden_call(Other), Other =@= Goal -> flag(telltale_forbidden, _, 1) ; true ).

% Whether there was such a call since the last time that this was asked.
was_forbidden :-
    flag(telltale_forbidden, Count, 0),
    emit("forbidden\t~d~n", [Count]).
