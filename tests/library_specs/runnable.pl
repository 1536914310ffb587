% Which predicates are run. Nothing is, unless it is named here as free of effects outside the process.
:- module(runnable, [runnable/4]).

:- use_module(reader).
:- use_module(rules).

%!  runnable(-System, -File, -Module, -Indicator) is nondet.
runnable(swi, File, Module, Indicator) :-
    member(Library, [lists, pairs, assoc, ordsets, random, option, strings, gensym, dif, ugraphs, 'dcg/basics',
                     clpfd, clpb, clpr, clpq]),
    atom_concat('swi/', Library, File),
    library_module(File, Module),
    has_lines(File, Indicator).
runnable(swi, File, system, Name/Arity) :-
    built_in('swi/builtins', File, Name/Arity),
    ( pure(Name) -> true ; writes_current_output(Name/Arity) ).
runnable(gnu, File, user, Name/Arity) :-
    built_in('gnu/builtins', File, Name/Arity),
    once(( pure(Name) ; constraint(Name) )).

built_in(Own, Own, Indicator) :-
    has_lines(Own, Indicator).
built_in(Own, iso, Indicator) :-
    has_lines(iso, Indicator),
    \+ line(Own, Indicator, _, _).

has_lines(File, Indicator) :-
    distinct(Indicator, line(File, Indicator, _, _)).

pure(Name) :-
    memberchk(Name,
              [ is, =:=, =\=, <, >, =<, >=, @<, @>, @=<, @>=, =@=, \=@=, ?=, compare, sort, msort, keysort, length,
                memberchk, between, succ, plus, divmod, nth_integer_root_and_remainder, rational,
                unify_with_occurs_check, subsumes_term, acyclic_term, functor, arg, =.., copy_term, copy_term_nat,
                duplicate_term, term_variables, term_attvars, same_term, unifiable, compound_name_arity,
                compound_name_arguments, numbervars, term_hash, variant_sha1, strip_module,
                atom_length, atom_concat, sub_atom, atom_chars, atom_codes, char_code, number_chars, number_codes, name,
                atom_number, number_string, atom_string, string_codes, string_chars, text_to_string, term_to_atom,
                term_string, atom_to_term, string_length, string_code, string_concat, atomic_list_concat,
                atomics_to_string, sub_string, sub_atom_icasechk, split_string, upcase_atom, downcase_atom, string_upper,
                string_lower, normalize_space, char_type, code_type, file_base_name, file_directory_name, get_time,
                member, append, prefix, suffix, sublist, select, delete, last, reverse, nth, nth0, nth1, subtract,
                permutation, flatten, sum_list, max_list, min_list, list, for, random, number_atom, lower_upper,
                write_to_atom, writeq_to_atom, format_to_atom, read_from_atom
              ]).

constraint(Name) :-
    ( sub_atom(Name, 0, _, _, #) ; sub_atom(Name, 0, _, _, fd_) ),
    Name \== fd_set_vector_max.

writes_current_output(Indicator) :-
    memberchk(Indicator, [write/1, writeq/1, writeln/1, print/1, write_canonical/1, write_term/2, format/1, format/2,
                          nl/0, tab/1, put/1, put_char/1, put_code/1]).
