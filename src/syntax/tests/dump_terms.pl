% Prints what SWI-Prolog reads from the files named on the command line, a record on each line:
%
%     file Path
%     declare Goal     an op/3 or set_prolog_flag/2 goal that holds from here on
%     term Nodes       the next term, outside in, with each name as its character codes
%     error            the next clause has a syntax error

:- use_module(library(prolog_xref)).
:- initialization(main, main).

main(Files) :-
    set_stream(user_output, encoding(utf8)),
    set_stream(user_output, buffer(full)),
    maplist(dump_file, Files).

dump_file(File) :-
    format("file ~w~n", [File]),
    gensym(file, Module),
    setup_call_cleanup(open(File, read, In, [encoding(utf8)]), dump_stream(In, File, Module), close(In)).

dump_stream(In, File, Module) :-
    ( peek_string(In, 2, "#!") -> skip(In, 0'\n) ; true ),
    repeat,
    Options = [module(Module), variable_names(Names), quasi_quotations(Quotations)],
    catch(read_term(In, Term, Options), error(syntax_error(_), _), (writeln(error), fail)),
    (   Term == end_of_file
    ->  !
    ;   \+ \+ dump_term(Term, Names, Quotations),
        forall(declares(Term, File, Goal), declare(Goal, Module)),
        fail
    ).

dump_term(Term, Names, Quotations) :-
    maplist([Name=Var]>>put_attr(Var, name, Name), Names),
    maplist([quasi_quotation(_, _, _, Var)]>>put_attr(Var, name, quotation), Quotations),
    write(term), dump(Term), nl.

dump(T) :- var(T), !, ( get_attr(T, name, Name) -> node(v, Name) ; node(v, '_') ).
dump([]) :- !, write(' nil').
dump(T) :- float(T), !, format(" f~w", [T]).
dump(T) :- number(T), !, format(" n~w", [T]).
dump(T) :- string(T), !, node(s, T).
dump(T) :- atomic(T), !, node(a, T).
dump(T) :- is_dict(T), !,
    dict_pairs(T, Tag, Pairs), write(' dict'), dump(Tag),
    forall(member(Key-Value, Pairs), (dump(Key), dump(Value))).
dump(T) :- compound_name_arguments(T, Name, Args), length(Args, Arity), node(Arity, Name), maplist(dump, Args).

node(Tag, Name) :- ( Name == [] -> Codes = `[]` ; atom_codes(Name, Codes) ), format(" ~w~w", [Tag, Codes]).

declares(Term, File, Goal) :-
    nonvar(Term), ( Term = (:- Directive) ; Term = (?- Directive) ),
    directive(Directive, File, Goal).

directive(Directive, _, _) :- var(Directive), !, fail.
directive((A, B), File, Goal) :- ( directive(A, File, Goal) ; directive(B, File, Goal) ).
directive(op(P, T, Names), _, op(P, T, Names)).
directive(set_prolog_flag(Flag, Value), _, set_prolog_flag(Flag, Value)) :-
    memberchk(Flag, [double_quotes, back_quotes, var_prefix, character_escapes, rational_syntax]).
directive(module(_, Exports), _, Op) :- operator(Exports, Op).
directive(use_module(library(pce)), _, Op) :- xpce_operator(Op).
directive(Load, File, Op) :-
    compound(Load), compound_name_arguments(Load, Name, [Specs|_]),
    memberchk(Name, [use_module, reexport, ensure_loaded, autoload]),
    ( is_list(Specs) -> member(Spec, Specs) ; Spec = Specs ),
    catch(xref_public_list(Spec, File, [exports(Exports), silent(true)]), _, fail),
    operator(Exports, Op).

operator(Exports, op(P, T, Names)) :- is_list(Exports), member(op(P, T, Names), Exports).

% One library file needs XPCE, the graphics library, which is packaged apart.
xpce_operator(op(P, T, Name)) :-
    member(P-T-Name, [ 1200-xfx-(:->), 1200-xfx-(:<-), 910-xfy-(::), 250-yfx-(?), 200-fy-(@),
                       150-xf-(...), 125-xf-(?), 100-xf-(*), 100-xfx-(..) ]).

declare(Goal, Module) :-
    ( catch(obey(Goal, Module), _, fail) -> format("declare ~k~n", [Goal]) ; true ).

obey(op(P, T, Qualified), Module) :- strip_module(Qualified, _, Names), op(P, T, Module:Names).
obey(set_prolog_flag(Flag, Value), Module) :- set_prolog_flag(Module:Flag, Value).
