% Runs a sample call, in SWI-Prolog or GNU Prolog, and gives its first answers as plain terms.

answers(Module, Sample, Answers) :-
    findall(Answer, answer(Module, Sample, Answer), Answers).

answer(Module, Sample, Answer) :-
    with_domains(Sample, Goal),
    Count = count(0),
    catch(limited(Module, Goal), _, fail),
    acyclic_term(Goal),
    plain(Goal, Answer),
    ( enough(Count) -> ! ; true ).

with_domains(Term, Term) :- var(Term), !.
with_domains('$fd'(_), Variable) :- !, give_domain(Variable).
with_domains(Term, Result) :-
    Term =.. [Name|Arguments],
    maplist(with_domains, Arguments, Results),
    Result =.. [Name|Results].

plain(Term, '$fd'(_)) :- has_domain(Term), !.
plain(Term, _) :- var(Term), !.
plain(Term, Term) :- ( atomic(Term) ; \+ has_arguments(Term) ), !.
plain(Term, Result) :-
    Term =.. [Name|Arguments],
    maplist(plain, Arguments, Results),
    Result =.. [Name|Results].

:- if(current_prolog_flag(dialect, swi)).

give_domain(Variable) :- clpfd:in(Variable, '..'(0, 3)).
has_domain(Term) :- clpfd:fd_var(Term).
has_arguments(Term) :- arg(_, Term, _), !.

limited(Module, Goal) :-
    call_with_inference_limit(Module:Goal, 3000, Result),
    Result \== inference_limit_exceeded.

enough(Count) :-
    arg(1, Count, Before),
    After is Before + 1,
    nb_setarg(1, Count, After),
    After >= 3.

:- else.

give_domain(Variable) :- fd_domain(Variable, 0, 3).
has_domain(Term) :- fd_var(Term).
has_arguments(_).

limited(_, Goal) :- call(Goal).

enough(Count) :-
    arg(1, Count, Before),
    After is Before + 1,
    setarg(1, Count, After, false),
    After >= 3.

% Reads sample calls from standard input, and writes a line with the answers of each.
serve :-
    repeat,
    read(Sample),
    (   Sample == end_of_file
    ->  halt
    ;   answers(user, Sample, Answers),
        write_canonical(answers(Answers)), nl, flush_output,
        fail
    ).

:- endif.
