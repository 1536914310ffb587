% The start of what telltale loads into swipl: the channel, the limits, and loading the user's program.
% Requests arrive on standard input, as goals of this module. Events leave as lines.

:- module(telltale, []).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).

:- dynamic channel/1, own_file/2, loading/0, loading_tests/0, query_module/1.

serve :-
    take_standard_streams(Requests),
    limit_memory,
    thread_create(listen(Requests), _, [detached(true), alias(telltale)]),
    repeat,
    thread_get_message(main, telltale(Request)),
    catch(once(Request), Ball, (message_text(Ball, Text), finish(broken, Text))),
    channel(Channel),
    flush_output(Channel),
    fail.

% The program gets no keyboard, and all that it prints goes to standard error.
take_standard_streams(Requests) :-
    stream_property(Requests, alias(user_input)),
    set_stream(Requests, encoding(utf8)),
    open('/dev/fd/1', append, Channel, [encoding(utf8)]),
    assertz(channel(Channel)),
    unix:dup(2, 1),
    forall(member(Stream, [user_output, user_error]), set_stream(Stream, encoding(utf8))),
    set_stream(user_output, buffer(line)),
    open_prolog_stream(telltale, read, Keyboard, []),
    set_stream(Keyboard, alias(user_input)),
    set_input(Keyboard),
    wrap_predicate(system:get_single_char(_), telltale, _, telltale:interrupt(input, "")),
    wrap_predicate(system:halt(Status), telltale, _, telltale:halted(Status)).

:- use_module(library(unix), []).
:- use_module(library(prolog_stream), [open_prolog_stream/4]).

stream_read(_, _) :- interrupt(input, "").
stream_close(_).

halted(Status) :- format(string(Text), "~w", [Status]), interrupt(halt, Text).

% A script's `initialization` goal often reads input or halts. That ends the goal, and the query still runs.
interrupt(_, _) :- loading, !, throw(error(telltale_halted, _)).
interrupt(Ending, Detail) :- finish(Ending, Detail).

% The stacks keep swipl's own limit of 1 GB. This one stops a loop that fills the database.
limit_memory :-
    catch((use_module(library(rlimit), []), rlimit:rlimit(data, _, 4_000_000_000)), _, true).

% Standard input closes when telltale ends, even if it is killed.
listen(Requests) :-
    catch(read_term(Requests, Request, [module(telltale)]), _, Request = end_of_file),
    (   Request == end_of_file
    ->  die
    ;   Request == stop
    ->  thread_signal(main, finish(time, ""))
    ;   thread_send_message(main, telltale(Request))
    ),
    listen(Requests).

% Process 0 is the process group, which holds whatever the program has started.
die :- unix:kill(0, kill).

% It ends the process on the spot, since the program could catch an exception.
% The first line end closes an event that a signal has interrupted.
finish(Ending, Detail) :-
    report_ending(end, Ending, Detail),
    channel(Channel),
    forall(member(Stream, [user_output, Channel]), catch(flush_output(Stream), _, true)),
    die.

report_ending(Event, Ending, Detail) :-
    (   current_predicate(progress/2), progress(Calls, Current) -> true ; Calls-Current = 0-0 ),
    emit("~n~w\t~w\t~d\t~d\t~k~n", [Event, Ending, Calls, Current, Detail]).

next_number(Counter, Number) :-
    flag(Counter, Last, Last + 1),
    Number is Last + 1.

emit(Format, Arguments) :-
    channel(Channel),
    format(Channel, Format, Arguments).

load(Files, Flags) :-
    forall(nth0(Index, Files, File), (atom_string(Path, File), assertz(own_file(Path, Index)))),
    once(own_file(Root, 0)),
    forall(member(Flag-Value, Flags), set_prolog_flag(user:Flag, Value)),
    set_random(seed(1)),
    setup_call_cleanup(assertz(loading), load_files(user:Root, []), retractall(loading)),
    (   source_file_property(Root, module(Module)), \+ module_property(Module, class(test))
    ->  assertz(query_module(Module))
    ;   assertz(query_module(user))
    ),
    emit("loaded~n", []).

% The place being loaded, if it is in one of the user's files.
load_position(Index, Line) :-
    source_location(File, Line),
    (   own_file(File, Index)
    ->  true
    ;   own_file(Own, Index),
        same_file(Own, File)
    ->  true
    ).

:- multifile user:message_hook/3.
user:message_hook(Message, Kind, _) :-
    loading,
    \+ loading_tests,
    memberchk(Kind, [error, warning]),
    load_message(Message, Kind).

load_message(Message, _) :-
    is_halt(Message),
    !.
load_message(Message, Kind) :-
    load_position(File, Line),
    (   Message = singletons(_, _) -> Class = singleton ; Class = Kind ),
    load_error_text(Message, Text),
    emit("message\t~w\t~d\t~d\t~k~n", [Class, File, Line, Text]).

is_halt(Message) :-
    ( Message = error(Formal, _) ; Message = initialization_error(_, error(Formal, _), _) ),
    Formal == telltale_halted.

load_error_text(Message, Text) :-
    (   Message = error(Formal, _) -> message_text(error(Formal, _), Text) ; message_text(Message, Text) ).

ball_text(Ball, Text) :-
    (   subsumes_term(error(_, _), Ball)
    ->  Ball = error(Formal, Context),
        (   subsumes_term(context(_, _), Context) -> Context = context(_, Why) ; true ),
        message_text(error(Formal, context(_, Why)), Text)
    ;   format(string(Text), "Uncaught exception: ~W", [Ball, [quoted(true), max_depth(10)]])
    ).

message_text(Message, Text) :-
    catch(( phrase(prolog:translate_message(Message), Lines),
            with_output_to(string(Text), print_message_lines(current_output, '', Lines))
          ), _, fail),
    !.
message_text(Message, Text) :-
    format(string(Text), "~W", [Message, [quoted(true), max_depth(10)]]).

% Instance is a list of Term and the goals that restore its constraints and cycles, and can be written.
instance_of(Term, [Term]) :-
    term_attvars(Term, []),
    acyclic_term(Term),
    !.
instance_of(Term, [Plain|Goals]) :-
    % A program's own attribute_goals//1 is no part of the run.
    b_setval(telltale_caller, none),
    copy_term(Term, Copy, Residuals),
    (   acyclic_term(Copy-Residuals)
    ->  Plain-Goals = Copy-Residuals
    ;   term_factorized(Copy-Residuals, Plain-Constraints, Equations),
        append(Equations, Constraints, Goals)
    ).

% The context of an error names frames, which differ between a plain and a recorded run.
without_context(Ball, error(Formal)) :- subsumes_term(error(_, _), Ball), !, Ball = error(Formal, _).
without_context(Ball, Ball).

is_overflow(Ball) :- subsumes_term(error(resource_error(_), _), Ball).
