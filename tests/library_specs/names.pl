% Prints the lines of names.txt for the system that runs it, unsorted. See specs/README.md.

names :-
    forall(provides(Name, Arity, Library), format('~w/~w ~w~n', [Name, Arity, Library])),
    halt.

:- if(current_prolog_flag(dialect, swi)).

provides(Name, Arity, system) :-
    built_in(Name, Arity).
provides(Name, Arity, Library) :-
    '$in_library'(Name, Arity, File),
    \+ built_in(Name, Arity),
    once('$find_library'(user, Name, Arity, _, File)),
    file_name_on_path(File, library(Path)),
    file_name_extension(Library, _, Path).

built_in(Name, Arity) :-
    ( Module = system ; Module = user ),
    '$c_current_predicate'(Name, Module:Head),
    once(( '$get_predicate_attribute'(Module:Head, defined, 1) ; '$get_predicate_attribute'(Module:Head, multifile, 1) )),
    \+ ( source_file(Module:Head, File), source_file(names, File) ),
    functor(Head, Name, Arity).

:- else.

provides(Name, Arity, system) :-
    predicate_property(Head, built_in),
    functor(Head, Name, Arity).

:- endif.
