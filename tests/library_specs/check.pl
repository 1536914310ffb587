% Holds the files under specs/ against the rules of their language and against real runs.
%
%     swipl tests/library_specs/check.pl [SEED [CALLS]]

:- use_module(library(clpfd), []).
:- use_module(library(process)).
:- use_module(exceptions).
:- use_module(reader).
:- use_module(rules).
:- use_module(runnable).
:- use_module(samples).
:- use_module(types).
:- include(observe).

:- initialization(main, main).

main([]) :- main(['1']).
main([Seed]) :- main([Seed, '1200']).
main([SeedText, CallsText]) :-
    maplist(atom_number, [SeedText, CallsText], [Seed, Calls]),
    set_random(seed(Seed)),
    read_specs,
    findall(Problem, ( broken_rule(Problem) ; failed_run(Calls, Problem) ), Problems),
    forall(member(Problem, Problems), \+ \+ ( numbervars(Problem), print(Problem), nl )),
    forall(( member(System, [swi, gnu]), maplist(count(System), [predicates, calls, answers], Counts) ),
           format('~w: ~d predicates, ~d calls, ~d answers~n', [System|Counts])),
    Problems == [],
    forall(member(System, [swi, gnu]), \+ count(System, answers, 0)).

count(System, What, Count) :- add(System, What, 0, Count).

add(System, What, More, Before) :-
    atom_concat(System, What, Key),
    flag(Key, Before, Before + More).

% At most one problem of each kind for a predicate.
failed_run(Calls, Problem) :-
    runnable(System, File, Module, Indicator),
    nb_setval(system, System),
    ( System == gnu -> Count is Calls // 6 ; Count = Calls ),
    sample_calls(File, Indicator, Count, Samples),
    run(System, Module, Samples, Runs),
    findall(Sample-Answer, ( member(Sample-Answers, Runs), member(Answer, Answers) ), Successes),
    add(System, predicates, 1, _),
    length(Runs, RunCount), add(System, calls, RunCount, _),
    length(Successes, AnswerCount), add(System, answers, AnswerCount, _),
    ( Successes == [] -> format('no sample call of ~q in ~w succeeded~n', [Indicator, File]) ; true ),
    distinct(Kind, ( member(Sample-Answer, Successes),
                     broken_promise(File, Indicator, Sample, Answer, Problem),
                     \+ excluded_on_purpose(Sample),
                     functor(Problem, Kind, _) )).

run(swi, Module, Samples, Runs) :-
    with_output_to(string(_),
                   findall(Sample-Answers, ( member(Sample, Samples), answers(Module, Sample, Answers) ), Runs)).
run(gnu, _, Samples, Runs) :-
    source_file(main(_), Here),
    absolute_file_name('observe.pl', Observer, [relative_to(Here)]),
    format(atom(Goal), 'consult(~q), serve', [Observer]),
    run_gprolog(Samples, Goal, Runs).

% GNU Prolog has no inference limit: a call that runs away overflows a small stack and ends the process.
run_gprolog([], _, []).
run_gprolog([Sample|Samples], Goal, Runs) :-
    process_create(path(gprolog), ['--init-goal', Goal],
                   [stdin(pipe(In)), stdout(pipe(Out)), stderr(null), process(Process), environment(['GLOBALSZ'=256])]),
    exchange([Sample|Samples], In, Out, Runs, MoreRuns, Rest),
    close(In, [force(true)]),
    close(Out),
    process_wait(Process, _),
    run_gprolog(Rest, Goal, MoreRuns).

exchange([], _, _, Runs, Runs, []).
exchange([Sample|Samples], In, Out, Runs, MoreRuns, Rest) :-
    format(In, '~k .~n', [Sample]),
    flush_output(In),
    (   read_answers(Out, Answers)
    ->  Runs = [Sample-Answers|Others],
        exchange(Samples, In, Out, Others, MoreRuns, Rest)
    ;   Runs = MoreRuns,
        Rest = Samples
    ).

% Skips GNU Prolog's own messages, and fails if it has ended.
read_answers(Out, Answers) :-
    read_line_to_string(Out, Line),
    Line \== end_of_file,
    (   string_concat("answers(", _, Line)
    ->  term_string(answers(Answers), Line, [dotlists(true)])
    ;   read_answers(Out, Answers)
    ).

broken_promise(File, Indicator, Sample, Answer, success_outside(File, Sample, Answer, Success)) :-
    line(File, Indicator, Call, Success),
    copy_term(Call-Success, CallType-SuccessType),
    ( var(Call) -> true ; fits(File, Sample, CallType) ),
    \+ holds(File, Answer, SuccessType).
broken_promise(File, Indicator, Sample, _, call_outside(File, Sample)) :-
    \+ declared(File, lenient, Indicator),
    \+ fits_a_line(File, Indicator, Sample).
broken_promise(File, Indicator, Sample, Answer, no_domain(File, Sample, Answer)) :-
    declared(File, makes_domain_variables, Indicator),
    fits_a_line(File, Indicator, Sample),
    has_plain_variable(Answer).

fits_a_line(File, Indicator, Sample) :-
    \+ \+ ( line(File, Indicator, Call, _), nonvar(Call), fits(File, Sample, Call) ).

has_plain_variable(Term), var(Term) => true.
has_plain_variable('$fd'(_)) => fail.
has_plain_variable(Term) => compound(Term), arg(_, Term, Argument), has_plain_variable(Argument), !.
