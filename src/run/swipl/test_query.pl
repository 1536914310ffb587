% Turns one case of a test into a query that can be diagnosed like any other.
%
% A query is query(Goals, Names, Scope, Check). Goals are the setup and then the body, without the comparisons
% at its end: those say what the answer should be. Scope says which answers the test looks at:
%   first  only the first;   all  every one;   one  every one, but the test expects only one.
% Check is compares(Comparisons), or collects(Template) for `all` and `set`.

as_query(Written, UnitOptions, Options, query(Goals, Names, Scope, Check)) :-
    copy_term(Written, written(Given, Body, Names)),
    (   is_list(Given) -> WrittenOptions = Given ; WrittenOptions = [Given] ),
    ignore(( memberchk(forall(Generator), Options), copy_term_nat(Generator, Case), memberchk(forall(Case), WrittenOptions) )),
    phrase(( setup_goals(UnitOptions), setup_goals(WrittenOptions) ), Setup),
    phrase(conjuncts(Body), Whole),
    once(expectation(WrittenOptions, Whole, Own, Scope, Check)),
    append(Setup, Own, Goals).

setup_goals(Options) -->
    (   { memberchk(condition(Condition), Options), \+ ground(Condition) } -> [once(Condition)] ; [] ),
    (   { memberchk(setup(Setup), Options) } -> [once(Setup)] ; [] ).

conjuncts(Goal) --> { nonvar(Goal), Goal = (Left, Right) }, !, conjuncts(Left), conjuncts(Right).
conjuncts(Goal) --> [Goal].

conjunction([], true).
conjunction([Goal|Goals], Conjunction) :-
    (   Goals == [] -> Conjunction = Goal ; Conjunction = (Goal, Rest), conjunction(Goals, Rest) ).

expectation(Options, Goals, Goals, all, collects(Template)) :-
    ( memberchk(all(Comparison), Options) ; memberchk(set(Comparison), Options) ),
    arg(1, Comparison, Template).
expectation(Options, Goals, Goals, first, compares([])) :-
    member(Mode, [fail, throws(_), error(_), error(_, _), exception(_)]),
    memberchk(Mode, Options).
expectation(Options, Whole, Goals, Scope, compares(Comparisons)) :-
    findall(Options-Comparison, ( member(Option, Options), option_comparison(Option, Comparison) ), Pairs),
    maplist(paired_with(Options), Pairs, Given),
    append(Goals, Last, Whole),
    Goals \== [],
    maplist(closing_goal, Last, Closing),
    append(Given, Closing, Comparisons),
    (   member(Goal, Last), is_comparison(Goal), \+ Last = [!|_]
    ->  ( memberchk(nondet, Options) -> Scope = all ; memberchk(!, Last) -> Scope = all ; Scope = one )
    ;   Scope = first
    ).

paired_with(Key, Key-Value, Value).

option_comparison(true(Given), Comparison) :- phrase(conjuncts(Given), All), member(Comparison, All).
option_comparison(Option, Option) :- is_comparison(Option).

closing_goal(Goal, Comparison) :-
    nonvar(Goal),
    (   Goal = assertion(Comparison) -> is_comparison(Comparison) ; Goal == ! -> Comparison = ! ; is_comparison(Goal), Comparison = Goal ).

% Only a comparison of a variable with a value says what an answer should be.
is_comparison(Goal) :- compared(Goal, _, _).

compared(Goal, Variable, Value) :-
    compound(Goal),
    compound_name_arguments(Goal, Operator, [Left, Right]),
    memberchk(Operator, [==, =, =@=, =:=]),
    (   var(Left), ground(Right) -> Variable-Given = Left-Right ; var(Right), ground(Left), Variable-Given = Right-Left ),
    (   Operator == (=:=) -> number(Given) ; true ),
    Value = Given.

% The scope, the text of the query, and the answer that is expected or [].
query_fields(query(Goals, Names, Scope, Check), Module, [Scope, Text, Expected]) :-
    all_names(Goals, Names, All),
    Options = [quoted(true), variable_names(All), module(Module), spacing(next_argument), priority(999), portray(false), cycles(true)],
    findall(Part, ( member(Goal, Goals), format(string(Part), "~W", [Goal, Options]) ), Parts),
    atomic_list_concat(Parts, ', ', Atom),
    atom_string(Atom, Text),
    (   Check = compares(Comparisons),
        include(is_comparison, Comparisons, [First|Others]),
        findall(Instance, ( maplist(satisfy, [First|Others]), answer_instance(Goals, Instance) ), [Expected])
    ->  true
    ;   Expected = []
    ).

satisfy(Comparison) :- ( compared(Comparison, Value, Value) -> true ; true ).

expected_answer(query(Goals, _, _, collects(Template)), Value, Instance) :-
    copy_term_nat(Value, Plain),
    findall(Found, ( Template = Plain, answer_instance(Goals, Found) ), [Instance]),
    !.
expected_answer(_, _, []).

answer_instance(Goals, Instance) :-
    conjunction(Goals, Query),
    instance_of(Query, Instance).

% A variable that the test does not name would be written with its address.
all_names(Goals, Names, All) :-
    term_variables(Goals, Variables),
    term_singletons(Goals, Singletons),
    foldl(name_variable(Names, Singletons), Variables, All, 1, _).

name_variable(Names, Singletons, Variable, Name = Variable, Number, Next) :-
    Next is Number + 1,
    (   member(Name = Named, Names), Named == Variable
    ->  true
    ;   member(Single, Singletons), Single == Variable
    ->  Name = '_'
    ;   atom_concat('Value_', Number, Name)
    ).
