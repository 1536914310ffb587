% Runs the tests as plunit's run_tests/0 would, and says of each failure what was expected.
% A case is one run of a test: a test with `forall` has one for each answer of its generator.

:- dynamic numbered_test/6, open_unit/2, first_state/1.
:- thread_local failed_assertion/1.

max_cases(100_000).

number_tests :-
    numbered_test(_, _, _, _, _, _),
    !.
number_tests :-
    forall(plunit:current_test(Unit, Name, Line, Body, Options),
           ( next_number(telltale_tests, Number),
             assertz(numbered_test(Number, Unit, Name, Line, Options, Body))
           )),
    asserta((prolog:assertion_failed(_, Goal) :- telltale:note_assertion(Goal))).

% As under plunit, a test goes on after an assertion that does not hold.
note_assertion(Goal) :-
    thread_self(main),
    strip_module(Goal, _, Plain),
    format(string(Text), "the assertion ~@ does not hold", [brief(Plain)]),
    assertz(failed_assertion(Text)).

% A test that ended the process is passed over by starting at the case after it.
run_tests_from(First, FirstCase) :-
    number_tests,
    database_state(State),
    assertz(first_state(State)),
    forall(( numbered_test(Number, Unit, Name, Line, Options, Body), Number >= First ),
           (   Number == First
           ->  report_test(Number, Unit, Name, Line, Options, Body, FirstCase)
           ;   report_test(Number, Unit, Name, Line, Options, Body, 1)
           )),
    close_unit,
    emit("tested~n", []).

report_test(Number, Unit, Name, Line, Options, Module:Body, FirstCase) :-
    (   written_test(Line, Module, Name, File, Written) -> true ; once(tests_file(File)), Written = written(Options, Body, []) ),
    format(string(Title), "~w: ~W", [Unit, Name, [max_depth(8), spacing(next_argument)]]),
    maplist(term_to_string, [Unit, File], [UnitText, FileText]),
    emit_now("test\t~d\t~k\t~k\t~k\t~d~n", [Number, UnitText, Title, FileText, Line]),
    enter_unit(Unit, Module, State),
    (   \+ memberchk(setup(_), Options), has_other_state(Unit) -> emit("changed~n", []) ; true ),
    Count = count(0),
    catch(forall(( case(State, Module, Options, Values), next_case(Count, Case), Case >= FirstCase ),
                 report_case(Case, Values, State, Unit, Module:Body, Options, Written)),
          Ball,
          ( raised_result(Ball, Result), report_result(0, Result, _) )).

% Whether earlier tests have left the program's database as the test's query, run by itself, will not find it.
has_other_state(Unit) :-
    database_state(State),
    (   plunit:current_test_unit(Unit, Options), memberchk(setup(_), Options)
    ->  (   first_state(Unit-First) -> State \== First ; assertz(first_state(Unit-State)), fail )
    ;   \+ first_state(State)
    ).

% A checksum of the facts. A large table counts by its size alone.
database_state(Checksum) :-
    query_module(Module),
    findall(Entry,
            ( current_predicate(Module:Name/Arity),
              functor(Head, Name, Arity),
              predicate_property(Module:Head, dynamic),
              \+ predicate_property(Module:Head, multifile),
              \+ predicate_property(Module:Head, imported_from(_)),
              predicate_property(Module:Head, number_of_clauses(Count)),
              (   Count > 1000 -> Entry = Name/Arity-Count ; clause(Module:Head, true), Entry = Head )
            ),
            Entries),
    msort(Entries, Sorted),
    variant_hash(Sorted, Checksum).

term_to_string(Term, Text) :- format(string(Text), "~w", [Term]).

emit_now(Format, Arguments) :-
    emit(Format, Arguments),
    channel(Channel),
    flush_output(Channel).

next_case(Count, Case) :-
    arg(1, Count, Last),
    Case is Last + 1,
    (   max_cases(Last) -> finish(time, "") ; nb_setarg(1, Count, Case) ).

case(ready, Module, Options, Values) :-
    memberchk(forall(Generator), Options),
    !,
    term_variables(Generator, Values),
    Module:Generator.
case(_, _, _, []).

report_case(Case, Values, State, Unit, Module:Body, Options, Written) :-
    once(plunit:current_test_unit(Unit, UnitOptions)),
    as_query(Written, UnitOptions, Options, Query),
    query_fields(Query, Module, Fields),
    (   Values == [] -> Label = "" ; format(string(Label), "~@", [brief(Values)]) ),
    emit_now("case\t~d\t~k\t~w\t~k\t~k~n", [Case, Label|Fields]),
    statistics(inferences, Start),
    case_result(State, Module:Body, Options, Result),
    statistics(inferences, End),
    Inferences is End - Start,
    report_result(Inferences, Result, Query).

report_result(Inferences, passed, _) :-
    emit_now("passed\t~d~n", [Inferences]).
report_result(_, skipped, _) :-
    emit_now("skipped~n", []).
report_result(Inferences, failed(Kind, Answer, Expected, Text), Query) :-
    (   Expected = value(Value) -> expected_answer(Query, Value, Instance) ; Instance = [] ),
    emit_now("failed\t~d\t~w\t~d\t~k\t~k~n", [Inferences, Kind, Answer, Instance, Text]).

enter_unit(Unit, _, State) :-
    open_unit(Unit, State-_),
    !.
enter_unit(Unit, Module, State) :-
    close_unit,
    once(plunit:current_test_unit(Unit, Options)),
    set_up(Module, Options, State),
    assertz(open_unit(Unit, State-clean_up(Module, Options))).

close_unit :-
    forall(retract(open_unit(_, State-CleanUp)), ( State == ready -> CleanUp ; true )).

% State is `ready`, or the result of every case that needs this setup.
set_up(_, Options, skipped) :-
    memberchk(blocked(_), Options),
    !.
set_up(Module, Options, State) :-
    (   memberchk(condition(Condition), Options) -> outcome(expanded(Module, Condition), Holds) ; Holds = true ),
    (   Holds == true -> run_setup(Module, Options, State) ; State = skipped ).

run_setup(Module, Options, State) :-
    (   memberchk(setup(Setup), Options) -> outcome(expanded(Module, Setup), Outcome) ; Outcome = true ),
    (   Outcome == true
    ->  State = ready
    ;   Outcome = raised(Ball)
    ->  ball_text(Ball, Why),
        string_concat("its setup raises an error: ", Why, Text),
        State = failed(setup, 0, none, Text)
    ;   State = failed(setup, 0, none, "its setup fails")
    ).

clean_up(Module, Options) :-
    (   memberchk(cleanup(Goal), Options) -> outcome(expanded(Module, Goal), _) ; true ).

expanded(Module, Goal) :- Module:(expand_goal(Goal, Expanded), Expanded).

% Outcome is true, false or raised(Ball).
outcome(Goal, Outcome) :-
    (   catch(Goal, Ball, ( Ball == inference_limit_exceeded, nb_current(telltale_limited, true) -> throw(Ball) ; true ))
    ->  ( var(Ball) -> Found = true ; Found = raised(Ball) )
    ;   Found = false
    ),
    Outcome = Found.

case_result(ready, Module:Body, Options, Result) :-
    !,
    set_up(Module, Options, State),
    (   State == ready
    ->  retractall(failed_assertion(_)),
        test_mode(Options, Mode),
        result(Mode, Module, Body, Own),
        clean_up(Module, Options),
        (   memberchk(fixme(_), Options)
        ->  Result = skipped
        ;   Own == passed, failed_assertion(Text)
        ->  Result = failed(assertion, 0, none, Text)
        ;   Result = Own
        )
    ;   Result = State
    ).
case_result(State, _, _, State).

% Later versions of plunit allow several comparisons, and keep them in a list.
test_mode(Options, Mode) :-
    (   member(Mode, [all(_), set(_), fail, throws(_)]), memberchk(Mode, Options)
    ->  true
    ;   memberchk(true(Given), Options)
    ->  ( is_list(Given) -> conjunction(Given, Comparison) ; Comparison = Given ),
        Mode = true(Comparison)
    ;   Mode = true(true)
    ).

result(Mode, Module, Body, Result) :-
    (   ( Mode = all(Comparison) ; Mode = set(Comparison) )
    ->  arg(1, Comparison, Template),
        outcome(findall(Template, Module:Body, Found), Outcome)
    ;   outcome(Module:Body, Outcome)
    ),
    once(judged(Mode, Outcome, Module, Found, Result)).

judged(throws(Expected), raised(Ball), _, _, passed) :- subsumes_term(Expected, Ball).
judged(_, raised(Ball), _, _, Result) :- raised_result(Ball, Result).
judged(fail, false, _, _, passed).
judged(fail, true, _, _, failed(wrong, 0, none, "it succeeds, and should fail")).
judged(throws(_), false, _, _, failed(fails, 0, none, "it fails, and should raise an error")).
judged(throws(_), true, _, _, failed(wrong, 0, none, "it succeeds, and should raise an error")).
judged(_, false, _, _, failed(fails, 0, none, "it fails")).
judged(true(Comparison), true, Module, _, Result) :-
    (   outcome(Module:Comparison, true)
    ->  Result = passed
    ;   format(string(Text), "~@ does not hold", [brief(Comparison)]),
        Result = failed(wrong, 0, none, Text)
    ).
judged(Mode, true, _, Found, passed) :-
    Mode =.. [Kind, Comparison],
    Comparison =.. [Operator, _, Expected],
    (   Kind == set -> sort(Expected, Left), sort(Found, Right) ; Left-Right = Expected-Found ),
    outcome(maplist(Operator, Left, Right), true).
judged(Mode, true, _, Found, Result) :-
    Mode =.. [Kind, Comparison],
    Comparison =.. [Operator, _, Expected],
    is_list(Expected),
    difference(Kind, Operator, Expected, Found, Result).
judged(_, true, _, _, failed(order, 0, none, "its answers are not the listed ones in their order")).

difference(_, Operator, Expected, Found, failed(wrong, Index, Lacking, Text)) :-
    nth0(Index, Found, Value),
    occurrences(Operator, Value, Expected, 0),
    (   lacking(Operator, Expected, Found, Other) -> Lacking = value(Other) ; Lacking = none ),
    format(string(Text), "~@ should not be an answer", [brief(Value)]).
difference(_, Operator, Expected, Found, failed(missing, 0, value(Value), Text)) :-
    lacking(Operator, Expected, Found, Value),
    format(string(Text), "the answer ~@ is missing", [brief(Value)]).
difference(all, Operator, Expected, Found, failed(repeated, Index, none, Text)) :-
    append(Before, [Value|_], Found),
    occurrences(Operator, Value, Expected, Allowed),
    occurrences(Operator, Value, Before, Allowed),
    length(Before, Index),
    format(string(Text), "the answer ~@ comes too often", [brief(Value)]).

lacking(Operator, Expected, Found, Value) :-
    member(Value, Expected),
    occurrences(Operator, Value, Found, 0).

occurrences(Operator, Value, Values, Count) :-
    aggregate_all(count, ( member(Other, Values), catch(call(Operator, Value, Other), error(_, _), fail) ), Found),
    Count = Found.

raised_result(Ball, failed(overflow, 0, none, "it uses up its stack")) :-
    is_overflow(Ball),
    !.
raised_result(Ball, failed(raises, 0, none, Text)) :-
    ball_text(Ball, Why),
    string_concat("it raises an error: ", Why, Text).

brief(Term) :-
    \+ \+ ( copy_term_nat(Term, Copy),
            numbervars(Copy, 0, _, [singletons(true), attvar(bind)]),
            write_term(Copy, [quoted(true), numbervars(true), max_depth(12), spacing(next_argument), portray(false)])
          ).
