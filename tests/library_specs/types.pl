% Whether a term is of a type. Terms are plain: a domain variable stands as '$fd'(_).
:- module(types, [base_type/1, fits/3, holds/3]).

:- use_module(reader).

base_type(Type) :-
    memberchk(Type, [any, none, nat, neg, int, float, rational, atom, string, anyfd, var, nonvar, compound, blob]).

%!  fits(+File, +Goal, +CallType) is semidet.
%   Binds each parameter to '$values'(Terms), an open list of what arrives at its places.
fits(File, Goal, CallType) :-
    term_variables(CallType, Parameters),
    maplist([Parameter]>>(Parameter = '$values'(_)), Parameters),
    arguments(collect, File, Goal, CallType).

%!  holds(+File, +Goal, +SuccessType) is semidet.
holds(File, Goal, SuccessType) :-
    arguments(compare, File, Goal, SuccessType).

arguments(Mode, File, Term, Pattern) :-
    Term =.. [Name|Terms],
    Pattern =.. [Name|Types],
    maplist(of_type(Mode, File), Types, Terms).

of_type(collect, _, '$values'(Values), Term) =>
    add_value(Values, Term).
of_type(compare, _, '$values'(Values), Term) =>
    has_value(Values, Term).
of_type(Mode, File, ?(Type), Term) =>
    ( unbound(Term) -> true ; of_type(Mode, File, Type, Term) ).
of_type(_, _, Type, Term), base_type(Type) =>
    once(of_base_type(Type, Term)).
of_type(Mode, File, Type, Term) =>
    typedef(File, Type, Alternatives),
    once(( member(Alternative, Alternatives), of_alternative(Mode, File, Alternative, Term) )).

of_alternative(Mode, File, @(Type), Term) =>
    of_type(Mode, File, Type, Term).
of_alternative(Mode, File, Constructor, Term) =>
    nonvar(Term),
    arguments(Mode, File, Term, Constructor).

of_base_type(any, _).
of_base_type(nat, Term) :- integer(Term), Term >= 0.
of_base_type(neg, Term) :- integer(Term), Term < 0.
of_base_type(int, Term) :- integer(Term).
of_base_type(float, Term) :- float(Term).
of_base_type(rational, Term) :- rational(Term).
of_base_type(atom, Term) :- atom(Term).
of_base_type(atom, Term) :- Term == [], nb_current(system, gnu).
of_base_type(string, Term) :- string(Term).
of_base_type(anyfd, Term) :- ( integer(Term) ; subsumes_term('$fd'(_), Term) ).
of_base_type(var, Term) :- unbound(Term).
of_base_type(nonvar, Term) :- \+ unbound(Term).
of_base_type(compound, Term) :- compound(Term), \+ unbound(Term).
of_base_type(blob, Term) :- blob(Term, _), \+ atom(Term), Term \== [].

unbound(Term) :- ( var(Term) -> true ; Term = '$fd'(_) ).

add_value(Values, Term), var(Values) => Values = [Term|_].
add_value([_|Values], Term) => add_value(Values, Term).

has_value(Values, Term) :-
    nonvar(Values),
    Values = [Value|Others],
    ( instance_of(Value, Term) -> true ; has_value(Others, Term) ).

% In the least type of a term, an unbound variable stands for any term and a domain variable for any integer.
instance_of(Value, _), var(Value) => true.
instance_of('$fd'(_), Term) => once(of_base_type(anyfd, Term)).
instance_of(Value, Term) =>
    nonvar(Term),
    Value =.. [Name|Values],
    Term =.. [Name|Terms],
    maplist(instance_of, Values, Terms).
