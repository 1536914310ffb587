% Loads a file of plunit tests after the program. plunit itself reads them, and plunit.pl runs them.

:- use_module(library(plunit), []).

:- dynamic tests_file/1, reference_file/1, written_test/5, replaced_bytes/2, really_loaded/1.

% The program is loaded with these bytes in the place of that file's.
replace_file(Path, Bytes) :-
    atom_string(File, Path),
    assertz(replaced_bytes(File, Bytes)).

% To be called before the program is loaded. The program's own tests count only if it is a file of tests.
expect_tests(Paths, Root, References) :-
    forall(( member(Path, Paths), atom_string(File, Path) ), assertz(tests_file(File))),
    forall(member(Reference, References), assertz(reference_file(Reference))),
    (   tests_file(File), same_file(File, Root) -> true ; plunit:set_test_options([load(never)]) ),
    assertz((system:term_expansion(Term, _, _, _) :- telltale:remember_test(Term), fail)),
    % A file may start its tests as it is loaded, where one that loops would end them all.
    forall(( current_predicate(plunit:run_tests/Arity), functor(Head, run_tests, Arity) ),
           wrap_predicate(plunit:Head, telltale, Original, (telltale:loading -> true ; Original))).

load_tests :-
    plunit:set_test_options([load(always)]),
    once(own_file(Root, 0)),
    setup_call_cleanup(( assertz(loading), assertz(loading_tests) ),
                       forall(( tests_file(File), \+ same_file(File, Root) ), load_test_file(File)),
                       ( retractall(loading), retractall(loading_tests) )).

% As load_test_files/1 does it, a .plt file goes into the program's module.
load_test_file(File) :-
    (   file_name_extension(_, plt, File) -> query_module(Module) ; Module = user ),
    (   replaced_bytes(File, Bytes)
    ->  open_bytes(File, Bytes, Stream),
        load_files(Module:File, [stream(Stream)])
    ;   load_files(Module:File, [])
    ).

% plunit keeps neither the names of a test's variables nor its file.
remember_test((Head :- Body)) :-
    nonvar(Head),
    ( Head = test(Name), Options = [] ; Head = test(Name, Options) ),
    prolog_load_context(module, Module),
    source_location(File, Line),
    (   prolog_load_context(variable_names, Names) -> true ; Names = [] ),
    copy_term_nat(written(Options, Body, Names), Written),
    assertz(written_test(Line, Module, Name, File, Written)).

user:message_hook(Message, Kind, _) :-
    loading_tests,
    (   Kind == error -> \+ is_halt(Message), Event = refused ; redefines_rules(Message), Event = redefined ),
    source_location(File, Line),
    load_error_text(Message, Text),
    format(string(Path), "~w", [File]),
    emit("~w\t~k\t~d\t~k~n", [Event, Path, Line, Text]).

% Tests may well bring their own facts. If they replace rules of the program, they no longer test it.
redefines_rules(redefined_procedure(_, Indicator)) :-
    strip_module(user:Indicator, Module, Name/Arity),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, number_of_rules(Rules)),
    Rules > 0,
    source_file(Module:Head, File),
    own_file(Own, _),
    same_file(Own, File),
    !.

% Tests often load the program under a fixed name. That file may be absent, or be another solution, which would
% then be tested in this one's place.
:- multifile user:prolog_load_file/2, prolog:open_source_hook/3.
user:prolog_load_file(Module:Spec, Options) :-
    is_loaded_by_tests,
    \+ ( compound(Spec), compound_name_arity(Spec, _, 1) ),
    (   absolute_file_name(Spec, File, [file_type(prolog), access(read), file_errors(fail)])
    ->  \+ really_loaded(File),
        (   prolog_load_context(module, Module), stands_for_program(File)
        ->  load_beside_program(Module, File, Options)
        ;   assertz(really_loaded(File)),
            fail
        )
    ;   true
    ),
    query_module(Own),
    forall(( Own \== Module, module_property(Own, exports(Exports)), member(Export, Exports) ),
           Module:import(Own:Export)).

% A module of another name replaces nothing, and tests may compare with it. Only what they rename is imported.
load_beside_program(Module, File, Options) :-
    first_term(File, (:- module(Name, _))),
    \+ module_property(Name, file(_)),
    !,
    findall(Import, ( memberchk(imports(Imports), Options), is_list(Imports), member(Import, Imports), Import = (_ as _) ), Renamed),
    assertz(really_loaded(File)),
    load_files(Module:File, [if(not_loaded), imports(Renamed)]).
load_beside_program(_, File, _) :-
    (   is_known(File) -> true ; format(string(Path), "~w", [File]), emit("passed_over\t~k~n", [Path]) ).

first_term(File, Term) :-
    setup_call_cleanup(open(File, read, Stream),
                       once(( next_term(Stream, First), First \= (:- encoding(_)) )),
                       close(Stream)),
    Term = First.

prolog:open_source_hook(File, Stream, _) :-
    (   replaced_bytes(Replaced, Bytes), same_file(Replaced, File)
    ->  true
    ;   is_loaded_by_tests, \+ really_loaded(File), stands_for_program(File), Bytes = ""
    ),
    open_bytes(File, Bytes, Stream).

% As open/3 would, so that a byte order mark and encoding/1 mean the same. Each character of Whole is one byte.
open_bytes(File, Whole, Stream) :-
    (   byte_order_mark(Mark, Encoding), string_concat(Mark, Bytes, Whole)
    ->  true
    ;   current_prolog_flag(encoding, Encoding), Bytes = Whole
    ),
    new_memory_file(Memory),
    setup_call_cleanup(open_memory_file(Memory, write, Out, [encoding(octet)]), write(Out, Bytes), close(Out)),
    open_memory_file(Memory, read, Stream, [encoding(octet), free_on_close(true)]),
    set_stream(Stream, encoding(Encoding)),
    set_stream(Stream, file_name(File)).

byte_order_mark("\xEF\\xBB\\xBF\", utf8).
byte_order_mark("\xFF\\xFE\", unicode_le).
byte_order_mark("\xFE\\xFF\", unicode_be).

is_loaded_by_tests :-
    loading_tests,
    prolog_load_context(source, Source),
    tests_file(File),
    same_file(Source, File),
    !.

is_known(File) :-
    ( own_file(Known, 0) ; reference_file(Known) ),
    same_file(Known, File),
    !.

stands_for_program(File) :-
    is_known(File),
    !.
stands_for_program(File) :-
    \+ source_file(File),
    \+ ( own_file(Own, _), same_file(Own, File) ),
    current_prolog_flag(home, Home),
    \+ sub_atom(File, 0, _, _, Home),
    findall(Name/Arity, ( own_file(Own, _), source_file(_:Head, Own), functor(Head, Name, Arity) ), All),
    sort(All, Ours),
    defined_in(File, Theirs),
    ord_intersection(Ours, Theirs, Shared),
    maplist(length, [Ours, Theirs, Shared], [OurCount, TheirCount, SharedCount]),
    % A file of helpers may share a name or two with the program by chance.
    3 * SharedCount >= max(1, min(OurCount, TheirCount)).

% Only those with rules: a file of facts is data for the tests.
defined_in(File, Indicators) :-
    setup_call_cleanup(open(File, read, Stream),
                       findall(Indicator, ( next_term(Stream, Term), rule_of(Term, Indicator) ), All),
                       close(Stream)),
    sort(All, Indicators).

next_term(Stream, Term) :-
    repeat,
    read_term(Stream, Term, [module(user), syntax_errors(quiet)]),
    (   Term == end_of_file -> !, fail ; callable(Term) ).

rule_of(Term, Name/Arity) :-
    memberchk(Term-Extra, [(Head :- _)-0, (Head => _)-0, (Head --> _)-2]),
    callable(Head),
    functor(Head, Name, Written),
    Arity is Written + Extra.
