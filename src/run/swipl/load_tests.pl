% Loads a file of plunit tests after the program. plunit itself reads them, and plunit.pl runs them.

:- use_module(library(plunit), []).

:- dynamic tests_file/1, reference_file/1, written_test/5, replaced_bytes/2.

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

user:message_hook(Message, error, _) :-
    loading_tests,
    \+ is_halt(Message),
    source_location(File, Line),
    load_error_text(Message, Text),
    format(string(Path), "~w", [File]),
    emit("refused\t~k\t~d\t~k~n", [Path, Line, Text]).

% Tests often load the program under a fixed name. That file may be absent, or be another solution, which would
% then be tested in this one's place.
:- multifile user:prolog_load_file/2, prolog:open_source_hook/3.
user:prolog_load_file(Module:Spec, _) :-
    is_loaded_by_tests,
    \+ ( compound(Spec), compound_name_arity(Spec, _, 1) ),
    (   absolute_file_name(Spec, File, [file_type(prolog), access(read), file_errors(fail)])
    ->  stands_for_program(File)
    ;   true
    ),
    query_module(Own),
    forall(( Own \== Module, module_property(Own, exports(Exports)), member(Export, Exports) ),
           Module:import(Own:Export)).

prolog:open_source_hook(File, Stream, _) :-
    (   replaced_bytes(Replaced, Bytes), same_file(Replaced, File)
    ->  true
    ;   is_loaded_by_tests, stands_for_program(File), Bytes = ""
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

stands_for_program(File) :-
    ( own_file(Known, 0) ; reference_file(Known) ),
    same_file(Known, File),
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

defined_in(File, Indicators) :-
    setup_call_cleanup(open(File, read, Stream), findall(Indicator, next_definition(Stream, Indicator), All), close(Stream)),
    sort(All, Indicators).

next_definition(Stream, Name/Arity) :-
    repeat,
    read_term(Stream, Term, [module(user), syntax_errors(quiet)]),
    (   Term == end_of_file -> !, fail ; callable(Term) ),
    (   Term = (Head --> _) -> Extra = 2 ; ( Term = (Head :- _) ; Term = (Head => _) ) -> Extra = 0 ; Head-Extra = Term-0 ),
    callable(Head),
    functor(Head, Name, Written),
    Arity is Written + Extra.
