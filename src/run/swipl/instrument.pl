% Makes two copies of each predicate of the program, which itself stays as it was loaded.
% The counted copy only numbers its calls, and keeps last-call optimisation. The traced copy reports each goal.

:- dynamic source_clause/6, copies/6, recorded/3.

% The hook fails, so it only looks. It is in `system` so that it sees what the program's own hooks make.
watch_clauses :-
    assertz((system:term_expansion(Term, Layout, _, _) :- telltale:capture(Term, Layout), fail)).

capture(Term, Layout) :-
    loading,
    load_position(File, Line),
    callable(Term),
    \+ memberchk(Term, [(:- _), (?- _), begin_of_file, end_of_file]),
    prolog_load_context(module, Module),
    (   prolog_load_context(term, Read), Read == Term -> Root = [] ; Root = [0] ),
    copy_term_nat(Term, Copy),
    catch(clause_parts(Copy, Root, Head, Neck, Body, Path), _, fail),
    callable(Head),
    Head \= _:_,
    next_number(telltale_clauses, Clause),
    functor(Head, Name, Arity),
    emit("clause\t~d\t~d\t~d\t~d\t~k~n", [Clause, File, Line, Arity, Name]),
    catch(lower(Body, Path, no_cut, in(Layout, Clause, Head-Body), Lowered), _, fail),
    assertz(source_clause(Head, Module, Clause, Line, Neck, Lowered)).

% A path holds the argument positions from the clause to a goal, innermost first. A 0 makes it lead nowhere.
clause_parts((Head --> Body), Root, NewHead, if, NewBody, translated) :-
    !,
    mark_grammar(Body, [2|Root], Marked),
    dcg_translate_rule((Head --> Marked), (NewHead :- NewBody)).
clause_parts((Left => Body), Root, Head, guarded(Guard), Body, [2|Root]) :-
    !,
    (   Left = (Head, Guard) -> true ; Head = Left, Guard = true ).
clause_parts((Head :- Body), Root, Head, if, Body, [2|Root]) :- !.
clause_parts(Head, _, Head, if, true, translated).

% Each part of a grammar body takes its path through swipl's own translation.
mark_grammar(Body, Path, Marked) :-
    (   var(Body)
    ->  Marked = '$nonterminal'(Path, Body)
    ;   Body == !
    ->  Marked = !
    ;   Body = {Goal}
    ->  Marked = {'$goal'([1|Path], Goal)}
    ;   Body = (\+ Inner)
    ->  mark_grammar(Inner, [1|Path], MarkedInner),
        Marked = (\+ MarkedInner)
    ;   compound(Body),
        compound_name_arguments(Body, Name, [Left, Right]),
        memberchk(Name, [',', ;, '|', ->, *->])
    ->  mark_grammar(Left, [1|Path], MarkedLeft),
        mark_grammar(Right, [2|Path], MarkedRight),
        Marked =.. [Name, MarkedLeft, MarkedRight]
    ;   Marked = '$nonterminal'(Path, Body)
    ).

below(translated, _, translated) :- !.
below(Path, Position, [Position|Path]).

%!  lower(+Body, +Path, +Cut, +Context, -Lowered)
%   Gives each goal a numbered site. Cut is before_cut if a cut may follow Body in its clause.
lower(Goal, Path, Cut, In, Lowered) :-
    var(Goal),
    !,
    lower(call(Goal), Path, Cut, In, Lowered).
lower('$goal'(Path, Goal), _, Cut, In, Lowered) :-
    !,
    lower(Goal, Path, Cut, In, Lowered).
lower('$nonterminal'(Path, Part, Before, After), _, Cut, In, Lowered) :-
    !,
    grammar_goal(Part, Before, After, Goal),
    lower_goal(Goal, Path, Cut, In, Lowered).
lower((Left, Right), Path, Cut, In, and(First, Second)) :-
    !,
    cut_before(Right, Cut, LeftCut),
    lower_argument(1, Left, Path, LeftCut, In, First),
    lower_argument(2, Right, Path, Cut, In, Second).
lower((Left ; Right), Path, Cut, In, Lowered) :-
    !,
    lower_argument(1, Left, Path, Cut, In, First),
    lower_argument(2, Right, Path, Cut, In, Second),
    (   First = if(Arrow, Site, Shown, Condition, Then, inline(fail)), functor(Left, Arrow, 2)
    ->  Lowered = if(Arrow, Site, Shown, Condition, Then, Second)
    ;   Lowered = or(First, Second)
    ).
lower('|'(Left, Right), Path, Cut, In, Lowered) :-
    !,
    lower((Left ; Right), Path, Cut, In, Lowered).
lower(Goal, Path, Cut, In, if(Arrow, Site, Shown, Condition, Then, inline(fail))) :-
    compound(Goal),
    compound_name_arguments(Goal, Arrow, [Left, Right]),
    memberchk(Arrow, [->, *->]),
    !,
    below(Path, 1, LeftPath),
    site(condition, LeftPath, Cut, In, Site),
    unmarked(Left, Shown),
    % A soft condition is not reported as one goal, but its failure counts as one before a cut does.
    (   Arrow == (*->) -> LeftCut = before_cut ; LeftCut = no_cut ),
    lower(Left, LeftPath, LeftCut, In, Condition),
    lower_argument(2, Right, Path, Cut, In, Then).
lower(Goal, Path, Cut, In, meta(Site, Shown, Call, Holes)) :-
    goal_arguments(Goal, Call, Arguments),
    !,
    site(goal, Path, Cut, In, Site),
    unmarked(Goal, Shown),
    lower_holes(Arguments, Goal, Path, In, Holes).
lower(Goal, Path, _, _, inline(Goal)) :-
    ( Path == translated ; Goal == ! ; Goal == true ; Goal == ($) ),
    !.
lower(Goal, Path, Cut, In, Lowered) :-
    lower_goal(Goal, Path, Cut, In, Lowered).

lower_argument(Position, Goal, Path, Cut, In, Lowered) :-
    below(Path, Position, Inner),
    lower(Goal, Inner, Cut, In, Lowered).

lower_holes([], _, _, _, []).
lower_holes([Position-Hole|Arguments], Goal, Path, In, [Hole-Lowered|Holes]) :-
    arg(Position, Goal, Inner),
    lower_argument(Position, Inner, Path, no_cut, In, Lowered),
    lower_holes(Arguments, Goal, Path, In, Holes).

% The first goal tells goal expansion that the clause's variables may be bound already.
lower_goal(Goal, Path, Cut, In, Lowered) :-
    In = in(ClauseLayout, _, Clause),
    term_variables(Clause, Variables),
    (   layout_at(Path, ClauseLayout, Layout), Layout = parentheses_term_position(_, _, _)
    ->  % swipl leaves some goals unexpanded if they stand in parentheses, and so must the copy.
        expand_goal(('$seen'(Variables), Goal), term_position(0, 0, 0, 0, [_, Layout]), Both, _)
    ;   expand_goal(('$seen'(Variables), Goal), Both)
    ),
    (   Both = (_, Expanded) -> true ; Expanded = true ),
    (   has_cut(Expanded)
    ->  Lowered = inline(Expanded)
    ;   site(goal, Path, Cut, In, Site),
        Lowered = goal(Site, Goal, Expanded)
    ).

layout_at([], Layout, Layout) :- nonvar(Layout).
layout_at([Position|Path], Whole, Layout) :-
    layout_at(Path, Whole, Outer),
    argument_layout(Outer, Position, Layout),
    nonvar(Layout).

argument_layout(parentheses_term_position(_, _, Inner), Position, Layout) :- nonvar(Inner), argument_layout(Inner, Position, Layout).
argument_layout(term_position(_, _, _, _, Arguments), Position, Layout) :- is_list(Arguments), nth1(Position, Arguments, Layout).

% The built-ins whose goals are followed where they are written. Others call the program through its wrappers.
goal_arguments(\+ _, \+ G, [1-G]).
goal_arguments(not(_), not(G), [1-G]).
goal_arguments(once(_), once(G), [1-G]).
goal_arguments(ignore(_), ignore(G), [1-G]).
goal_arguments(forall(_, _), forall(G, H), [1-G, 2-H]).
goal_arguments(findall(T, _, L), findall(T, G, L), [2-G]).
goal_arguments(catch(_, B, _), catch(G, B, H), [1-G, 3-H]).

grammar_goal(Part, Before, After, Goal) :-
    dcg_translate_rule((part --> Part), Clause),
    (   Clause = (part(From, To) :- Body) -> true ; Clause = part(From, To), Body = true ),
    (   Body == true
    ->  To = After,
        Goal = (Before = From)
    ;   From-To = Before-After,
        Goal = Body
    ).

unmarked(Goal, Goal) :- var(Goal), !.
unmarked('$goal'(_, Goal), Goal) :- !.
unmarked('$nonterminal'(_, Part, Before, After), Goal) :- !, grammar_goal(Part, Before, After, Goal).
unmarked(\+ Marked, \+ Goal) :- !, unmarked(Marked, Goal).
unmarked((A, B), (C, D)) :- !, unmarked(A, C), unmarked(B, D).
unmarked((A ; B), (C ; D)) :- !, unmarked(A, C), unmarked(B, D).
unmarked((A -> B), (C -> D)) :- !, unmarked(A, C), unmarked(B, D).
unmarked(Goal, Goal).

cut_before(Rest, _, before_cut) :- has_cut(Rest), !.
cut_before(_, Cut, Cut).

has_cut(Goal) :- var(Goal), !, fail.
has_cut(!).
has_cut($).
has_cut(_:Goal) :- has_cut(Goal).
has_cut('$goal'(_, Goal)) :- has_cut(Goal).
has_cut((A, B)) :- ( has_cut(A) ; has_cut(B) ).
has_cut((A ; B)) :- ( has_cut(A) ; has_cut(B) ).
has_cut('|'(A, B)) :- ( has_cut(A) ; has_cut(B) ).
has_cut((_ -> B)) :- has_cut(B).
has_cut((_ *-> B)) :- has_cut(B).

site(Kind, Path, Cut, in(_, Clause, _), Site) :-
    next_number(telltale_sites, Site),
    (   Path == translated -> Written = [0] ; Written = Path ),
    emit("site\t~d\t~d\t~w\t~w\t~w~n", [Site, Clause, Kind, Cut, Written]).

%!  instrument
%   Makes the copies, and wraps the originals so that a meta-call reaches them too.
instrument :-
    recorded(_, _, _),
    !.
instrument :-
    findall(Module:Head, own_predicate(Module, Head), Predicates),
    forall(member(Predicate, Predicates), declare(Predicate)),
    forall(copies(Head, Module, _, _, _, _), copy_clauses(Module:Head)),
    forall(recorded(Head, Module, Kind),
           wrap_predicate(Module:Head, telltale, Original, telltale:wrapped(Kind, Module:Head, Original))).

own_predicate(Module, Head) :-
    findall(M:Name/Arity, (source_clause(H, M, _, _, _, _), functor(H, Name, Arity)), All),
    sort(All, Distinct),
    member(Module:Name/Arity, Distinct),
    functor(Head, Name, Arity),
    current_predicate(Module:Name/Arity),
    predicate_property(Module:Head, implementation_module(Module)),
    \+ predicate_property(Module:Head, multifile).

declare(Module:Head) :-
    (   predicate_property(Module:Head, tabled)
    ->  Kind = tabled
    ;   can_be_copied(Module:Head)
    ->  Kind = copied,
        copy_head(counted, Head, [Number], Counted),
        copy_head(traced, Head, [Number, Node], Traced),
        assertz(copies(Head, Module, Number, Node, Counted, Traced))
    ;   Kind = original
    ),
    assertz(recorded(Head, Module, Kind)).

% The clauses that were seen must be the ones that were loaded. Functions on dicts are expanded in heads too.
can_be_copied(Module:Head) :-
    \+ predicate_property(Module:Head, dynamic),
    \+ predicate_property(Module:Head, det),
    (   predicate_property(Module:Head, transparent) -> predicate_property(Module:Head, meta_predicate(_)) ; true ),
    findall(Line, source_clause(Head, Module, _, Line, _, _), Lines),
    findall(Line, (nth_clause(Module:Head, _, Reference), clause_property(Reference, line_count(Line))), Lines),
    \+ ( source_clause(Head, Module, _, _, Neck, _), has_dict_function(Head-Neck) ).

has_dict_function(Term) :-
    compound(Term),
    (   compound_name_arity(Term, '.', 2) -> true ; arg(_, Term, Argument), has_dict_function(Argument) -> true ).

copy_head(Copy, Head, Extra, NewHead) :-
    Head =.. [Name|Arguments],
    atomic_list_concat([Name, Copy], ' ', NewName),
    append(Arguments, Extra, NewArguments),
    NewHead =.. [NewName|NewArguments].

copy_clauses(Module:General) :-
    forall(( copies(General, Module, Number, Node, Counted, Traced),
             source_clause(General, Module, Clause, _, Neck, Lowered)
           ),
           ( body(Lowered, counted, Module, Number, CountedBody),
             add_clause(Neck, Module, Counted, CountedBody),
             body(Lowered, traced, Module, Number, TracedBody),
             add_clause(Neck, Module, Traced, (telltale:entered(Node, Clause), TracedBody))
           )),
    copies(General, Module, _, _, Counted, Traced),
    forall(member(Copy, [Counted, Traced]), close_copy(Module:General, Copy)).

add_clause(if, Module, Head, Body) :- assertz(Module:(Head :- Body)).
add_clause(guarded(true), Module, Head, Body) :- !, assertz(Module:(Head => Body)).
add_clause(guarded(Guard), Module, Head, Body) :- assertz(Module:'?=>'(Head, (Guard, !, Body))).

% When no `=>` rule matches, the error must name the program's predicate and not its copy.
close_copy(Module:General, Copy) :-
    (   predicate_property(Module:General, ssu)
    ->  unqualified(Module:General, Culprit),
        assertz(Module:(Copy => throw(error(existence_error(matching_rule, Culprit), _))))
    ;   true
    ),
    functor(Copy, Name, Arity),
    compile_predicates([Module:Name/Arity]).

unqualified(user:Goal, Goal) :- !.
unqualified(Goal, Goal).

%!  body(+Lowered, +Copy, +Module, ?Caller, -Body)
%   Caller will hold the number of the call that runs the clause.
body(inline(Goal), _, _, _, Goal).
body(and(A, B), Copy, Module, Caller, (First, Second)) :-
    body(A, Copy, Module, Caller, First),
    body(B, Copy, Module, Caller, Second).
body(or(A, B), Copy, Module, Caller, (First ; Second)) :-
    body(A, Copy, Module, Caller, Left),
    % Without this, a counted call on the left would read as the condition of an if-then-else.
    First = (true, Left),
    body(B, Copy, Module, Caller, Second).
body(if(Arrow, Site, Shown, C, T, E), Copy, Module, Caller, Body) :-
    body(C, Copy, Module, Caller, Condition),
    body(T, Copy, Module, Caller, Then),
    body(E, Copy, Module, Caller, Else),
    (   Copy-Arrow == traced-(->)
    ->  Test = (Condition -> Holds = true ; Holds = false),
        Body = (telltale:built_in(Site, Caller, Shown, Module:Test), (Holds == true -> Then ; Else))
    ;   Branch =.. [Arrow, Condition, Then],
        Body = (Branch ; Else)
    ).
body(meta(Site, Shown, Template, Holes), Copy, Module, Caller, Body) :-
    fill_holes(Holes, Template, Copy, Module, Caller, Call),
    (   Copy == traced -> Body = telltale:built_in(Site, Caller, Shown, Module:Call) ; Body = Call ).
body(goal(Site, Shown, Goal), Copy, Module, Caller, Body) :-
    (   copied_callee(Module:Goal, Home, Number, Counted)
    ->  Visit = telltale:visit(Site, Caller, Home:Goal, copied),
        (   Copy == traced
        ->  Body = Visit
        ;   Body = (telltale:count(Site, Caller, Number) -> Home:Counted ; Visit)
        )
    ;   Copy == traced, \+ recorded_callee(Module:Goal, _)
    ->  Body = telltale:built_in(Site, Caller, Shown, Module:Goal)
    ;   calls_nothing(Goal)
    ->  Body = Goal
    ;   Body = (b_setval(telltale_caller, Site-Caller), Goal)
    ).

% The template is shared by both copies, so it is rebuilt and not bound.
fill_holes([], Call, _, _, _, Call).
fill_holes([Hole-Lowered|Holes], Template, Copy, Module, Caller, Call) :-
    body(Lowered, Copy, Module, Caller, Body),
    Template =.. [Name|Arguments],
    replace_variable(Arguments, Hole, Body, Filled),
    Next =.. [Name|Filled],
    fill_holes(Holes, Next, Copy, Module, Caller, Call).

replace_variable([Argument|Rest], Hole, Body, [Body|Rest]) :- Argument == Hole, !.
replace_variable([Argument|Rest], Hole, Body, [Argument|Filled]) :- replace_variable(Rest, Hole, Body, Filled).

recorded_callee(Module:Goal, Home) :-
    callable(Goal),
    Goal \= _:_,
    \+ \+ recorded(Goal, _, _),
    predicate_property(Module:Goal, implementation_module(Home)),
    \+ \+ recorded(Goal, Home, _).

% A meta-predicate is called through its wrapper, where swipl has put the module before its goals.
copied_callee(Module:Goal, Home, Number, Counted) :-
    recorded_callee(Module:Goal, Home),
    \+ predicate_property(Home:Goal, transparent),
    copies(Goal, Home, Number, _, Counted, _).

calls_nothing(Goal) :-
    callable(Goal),
    Goal \= _:_,
    functor(Goal, Name, Arity),
    current_predicate(system:Name/Arity),
    \+ recorded(Goal, _, _),
    \+ predicate_property(system:Goal, meta_predicate(_)).
