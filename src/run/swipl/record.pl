% Runs the query, and reports calls and what came of them.
%
% Every call of the program's predicates gets a number, which is the same in each run of the query.
% Built-in goals get negative numbers, and the query has 0. A node is the state of one reported call:
%     node(Number, Detail, Proof, Clause, Answers, Flags)
% Detail says what is reported below it: deep (all), children, ports (nothing), or silent (not even itself).
% Proof lists, as Number-Ordinal and latest first, the answers that its current clause has used so far.

:- dynamic wanted/3, option/1.

run(Text, Options) :-
    prepare(Text, Options, Query, Body),
    record(Query, Body, Ending, Detail),
    finish(Ending, Detail).

% One of several queries in the same process. Each finds the database as it was loaded.
sample(Text, Options) :-
    emit("sample~n", []),
    retractall(option(_)),
    retractall(wanted(_, _, _)),
    abolish_all_tables,
    prepare(Text, Options, Query, Body),
    snapshot(record(Query, Body, Ending, Detail)),
    report_ending(sampled, Ending, Detail).

prepare(Text, Options, Query, Module:Body) :-
    forall(member(Option, Options), assertz(option(Option))),
    forall(option(want(Number, Detail, Ordinal)), assertz(wanted(Number, Detail, Ordinal))),
    (   option(unit(Unit)) -> atom_concat(plunit_, Unit, Module) ; query_module(Module) ),
    catch(read_query(Text, Module, Query), Error, unreadable(Error)),
    query_body(Module, Query, Body).

record(Query, Body, Ending, Text) :-
    start_counting,
    set_random(seed(1)),
    (   wanted(0, Detail, _) -> true ; Detail = ports ),
    Root = node(0, Detail, [], 0, 0, whole),
    b_setval(telltale_node, Root),
    b_setval(telltale_caller, 0-0),
    b_setval(telltale_in_table, false),
    report_call(Root, Root, 0, Query),
    option(answers(Limit)),
    (   catch(answers_of(Root, Query, Body), Ball, true),
        (   nonvar(Ball)
        ->  query_raised(Ball, Ending, Text)
        ;   option(first)
        ->  Ending-Text = done-""
        ;   arg(5, Root, Limit),
            Ending-Text = answers-""
        )
    ->  true
    ;   Ending-Text = done-""
    ).

read_query(Text, Module, Query) :-
    string_concat(Text, "\n.", Whole),
    open_string(Whole, Stream),
    read_term(Stream, Query, [module(Module)]),
    (   at_end_of_stream(Stream) -> true ; finish(unreadable, "there is more text after its full stop") ).

unreadable(error(Formal, _)) :-
    message_text(error(Formal, _), Text),
    finish(unreadable, Text).

query_body(Module, Query, Body) :-
    '$set_source_module'(Module),
    (   option(record)
    ->  instrument,
        lower(Query, [], no_cut, in(_, 0, Query), Lowered),
        body(Lowered, traced, Module, 0, Body)
    ;   expand_goal(Query, Body)
    ),
    '$set_source_module'(user).

query_raised(Ball, Ending, Text) :-
    (   is_overflow(Ball) -> Ending-Text = overflow-"" ; Ending = error, ball_text(Ball, Text) ).

% counter(Calls, Next, Link, Budget, BuiltIns): Next is the next number that needs more than counting, Link the
% site of the last call and the distance to its parent (or none), and Budget the bytes left for optional reports.
start_counting :-
    (   option(parents) -> Link = 0 ; Link = none ),
    option(budget(Budget)),
    nb_setval(telltale_counter, counter(0, 0, Link, Budget, 0)),
    findall(Number, (wanted(Number, _, _), Number > 0), Numbers),
    option(calls(Limit)),
    msort([Limit|Numbers], Stops),
    nb_setval(telltale_stops, [0|Stops]),
    next_stop.

next_stop :-
    nb_getval(telltale_stops, [_|Stops]),
    nb_linkval(telltale_stops, Stops),
    Stops = [Next|_],
    nb_getval(telltale_counter, Counter),
    nb_setarg(2, Counter, Next).

% The fast path. It fails, without counting, at a call that needs more.
% A link is written only when it changes, and as one integer, because writing takes most of the time.
count(Site, Caller, Number) :-
    nb_getval(telltale_counter, Counter),
    Counter = counter(Last, Next, LastLink, _, _),
    Number is Last + 1,
    Number < Next,
    nb_setarg(1, Counter, Number),
    (   LastLink == none
    ->  true
    ;   Link is Site << 25 \/ (Number - Caller),
        (   Link == LastLink
        ->  true
        ;   nb_setarg(3, Counter, Link),
            Line is Link << 25 \/ Number,
            channel(Channel),
            write(Channel, Line),
            nl(Channel)
        )
    ).

number_call(Site, Caller, Number) :-
    (   count(Site, Caller, Number)
    ->  true
    ;   nb_getval(telltale_counter, counter(_, Next, _, _, _)),
        option(calls(Next))
    ->  finish(calls, "")
    ;   next_stop,
        number_call(Site, Caller, Number)
    ).

% Threads and engines have no caller, and run unrecorded.
wrapped(Kind, Goal, Original) :-
    (   nb_current(telltale_caller, Site-Caller)
    ->  through_wrapper(Kind, Site, Caller, Goal, Original),
        b_setval(telltale_caller, Site-Caller)
    ;   call(Original)
    ).

through_wrapper(copied, Site, Caller, Goal, _) :-
    visit(Site, Caller, Goal, copied).
through_wrapper(original, Site, Caller, Goal, Original) :-
    visit(Site, Caller, Goal, original(Original)).
through_wrapper(tabled, Site, Caller, Goal, Original) :-
    (   b_getval(telltale_in_table, true)
    ->  % The call may be suspended, so the calls around it seem to fail and then answer after all.
        b_getval(telltale_node, Node),
        mark(Node, suspended),
        call(Original)
    ;   b_setval(telltale_in_table, true),
        visit(Site, Caller, Goal, original(Original)),
        b_setval(telltale_in_table, false)
    ).

% One call of a predicate of the program.
visit(Site, Caller, Home:Goal, Code) :-
    number_call(Site, Caller, Number),
    b_getval(telltale_node, Outer),
    (   detail(Number, Outer, Detail)
    ->  Node = node(Number, Detail, [], 0, 0, whole),
        code(Code, Detail, Home:Goal, Number, Node, Body),
        (   query_module(Home) -> Shown = Goal ; Shown = Home:Goal ),
        nested(Node, Outer, Site, Shown, Body)
    ;   code(Code, ports, Home:Goal, Number, _, Body),
        call(Body)
    ).

detail(Number, _, Detail) :-
    wanted(Number, Detail, _),
    !.
detail(_, Outer, Detail) :-
    arg(2, Outer, Above),
    inner_detail(Above, Inner),
    (   has_budget -> Detail = Inner ; Detail = silent, mark(Outer, partial) ).

inner_detail(deep, deep).
inner_detail(children, ports).

code(original(Original), _, _, Number, _, (b_setval(telltale_caller, 0-Number), Original)).
code(copied, Detail, Home:Goal, Number, Node, Home:Body) :-
    copies(Goal, Home, Number, Node, Counted, Traced),
    !,
    (   inner_detail(Detail, _) -> Body = Traced ; Body = Counted ).

% One goal that is no predicate of the program. Calls that it makes are reported as its clause's would be.
built_in(Site, Caller, Shown, Goal) :-
    b_getval(telltale_node, Outer),
    b_setval(telltale_caller, Site-Caller),
    (   has_budget
    ->  nb_getval(telltale_counter, Counter),
        arg(5, Counter, Last),
        Number is Last - 1,
        nb_setarg(5, Counter, Number),
        arg(2, Outer, Detail),
        nested(node(Number, Detail, [], 0, 0, whole), Outer, Site, Shown, Goal)
    ;   mark(Outer, partial),
        call(Goal)
    ).

nested(Node, Outer, Site, Shown, Body) :-
    b_setval(telltale_node, Node),
    (   arg(2, Node, silent)
    ->  call(Body),
        next_answer(Node, _)
    ;   report_call(Node, Outer, Site, Shown),
        answers_of(Node, Shown, Body)
    ),
    Node = node(Number, _, _, _, Ordinal, _),
    arg(3, Outer, Proof),
    setarg(3, Outer, [Number-Ordinal|Proof]),
    b_setval(telltale_node, Outer).

% An answer that leaves no choice point is known to be the last, and leaves none here either.
answers_of(Node, Shown, Body) :-
    prolog_current_choice(Before),
    catch(Body, Ball, raised(Node, Ball)),
    prolog_current_choice(After),
    report_answer(Node, Shown),
    (   Before == After -> !, exhausted(Node) ; true ).
answers_of(Node, _, _) :-
    exhausted(Node),
    fail.

next_answer(Node, Ordinal) :-
    arg(5, Node, Last),
    Ordinal is Last + 1,
    nb_setarg(5, Node, Ordinal).

entered(Node, Clause) :-
    setarg(4, Node, Clause),
    arg(1, Node, Number),
    (   has_budget -> emit("enter\t~d\t~d~n", [Number, Clause]) ; mark(Node, partial) ).

exhausted(Node) :-
    arg(1, Node, Number),
    emit("exhausted\t~d~n", [Number]).

raised(Node, Ball) :-
    (   is_overflow(Ball)
    ->  true
    ;   arg(1, Node, Number),
        without_context(Ball, Shown),
        \+ \+ ( instance_of(Shown, Instance), emit("raised\t~d\t~k~n", [Number, Instance]) )
    ),
    throw(Ball).

% A list of goals such as maplist's would make the proofs so far quadratic, so only a clause's are written.
report_call(Node, Outer, Site, Shown) :-
    Node = node(Number, Detail, _, _, _, _),
    Outer = node(Parent, _, Proof, _, _, _),
    (   length(Proof, Length), Length > 100 -> Before = [] ; Before = Proof ),
    plain_functor(Shown, Name, Arity),
    Fields = [Number, Parent, Site, Detail, Before, Arity, Name],
    report(Number, "call\t~d\t~d\t~d\t~w\t~w\t~d\t~k\t~k~n", Fields, Shown).

plain_functor(Goal, Name, Arity) :-
    strip_module(Goal, _, Plain),
    (   compound(Plain) -> compound_name_arity(Plain, Name, Arity) ; atom(Plain) -> Name/Arity = Plain/0 ; Name/Arity = call/1 ).

report_answer(Node, Shown) :-
    next_answer(Node, Ordinal),
    Node = node(Number, _, Proof, Clause, _, _),
    (   ( has_budget ; Number =:= 0 ; Number > 0, Ordinal =:= 1 ; wanted(Number, _, Last), is_among(Ordinal, Last) )
    ->  report(Number, "answer\t~d\t~d\t~d\t~w\t~k~n", [Number, Ordinal, Clause, Proof], Shown)
    ;   mark(Node, unreported)
    ).

is_among(Ordinal, Wanted) :-
    ( Ordinal =:= Wanted ; Wanted =:= 0, option(answers(Limit)), Ordinal =< Limit ),
    !.

% Residual goals are slow to find, so a built-in goes without, and each costs as much as 200 bytes.
report(Number, Format, Fields, Shown) :-
    channel(Channel),
    byte_count(Channel, Start),
    \+ \+ (   (   Number < 0 -> copy_term_nat(Shown, Term) ; Term = Shown ),
              instance_of(Term, Instance),
              append(Fields, [Instance], Arguments),
              format(Channel, Format, Arguments),
              byte_count(Channel, End),
              length(Instance, Goals),
              nb_getval(telltale_counter, Counter),
              arg(4, Counter, Budget),
              Left is Budget - (End - Start) - 200 * (Goals - 1),
              (   wanted(Number, _, _) -> true ; nb_setarg(4, Counter, Left) )
          ),
    % The query's own answers must arrive even if the process has to be killed.
    (   Number =:= 0 -> flush_output(Channel) ; true ).

has_budget :-
    nb_getval(telltale_counter, counter(_, _, _, Budget, _)),
    Budget > 0.

% How far the run has come, for its last event.
progress(Calls, Current) :-
    nb_current(telltale_counter, counter(Calls, _, _, _, _)),
    nb_current(telltale_node, node(Current, _, _, _, _, _)).

% Says something of a node once.
mark(Node, Mark) :-
    Node = node(Number, Detail, _, _, _, Marks),
    (   ( Detail == silent ; has_mark(Marks, Mark) )
    ->  true
    ;   nb_setarg(6, Node, Mark+Marks),
        emit("~w\t~d~n", [Mark, Number])
    ).

has_mark(First+Others, Mark) :-
    ( First == Mark -> true ; has_mark(Others, Mark) ).
