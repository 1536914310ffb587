% Transformations of XHTML. A node is el(Tag, Nodes) or text(Atom); attributes are left out.

% 1. Removes the b elements and keeps their content.
drop_b(el(Tag, In), el(Tag, Out)) :- no_b(In, [], Out).

no_b([], Rest, Rest).
no_b([text(T)|Ns], Rest, [text(T)|Out]) :- no_b(Ns, Rest, Out).
no_b([el(b, In)|Ns], Rest, Out) :- no_b(Ns, Rest, After), no_b(In, After, Out).
no_b([el(Tag, In)|Ns], Rest, [E|Out]) :- Tag \== b, drop_b(el(Tag, In), E), no_b(Ns, Rest, Out).

% 1, mended. Leaves alone the three elements that allow less than b does.
drop_b_safely(el(Tag, In), el(Tag, Out)) :-
    (   ( Tag == a ; Tag == pre ; Tag == button )
    ->  Out = In
    ;   fewer_b(In, [], Out)
    ).

fewer_b([], Rest, Rest).
fewer_b([text(T)|Ns], Rest, [text(T)|Out]) :- fewer_b(Ns, Rest, Out).
fewer_b([el(b, In)|Ns], Rest, Out) :- fewer_b(Ns, Rest, After), fewer_b(In, After, Out).
fewer_b([el(Tag, In)|Ns], Rest, [E|Out]) :- Tag \== b, drop_b_safely(el(Tag, In), E), fewer_b(Ns, Rest, Out).

% 2. Removes the div elements and keeps their content.
drop_div(el(Tag, In), el(Tag, Out)) :- no_div(In, [], Out).

no_div([], Rest, Rest).
no_div([text(T)|Ns], Rest, [text(T)|Out]) :- no_div(Ns, Rest, Out).
no_div([el(div, In)|Ns], Rest, Out) :- no_div(Ns, Rest, After), no_div(In, After, Out).
no_div([el(Tag, In)|Ns], Rest, [E|Out]) :- Tag \== (div), drop_div(el(Tag, In), E), no_div(Ns, Rest, Out).

% 3. Copies every link into a div at the start of the body.
gather_links(el(html, [Head, el(body, Body)]), el(html, [Head, el(body, [el(div, Links)|Body])])) :-
    links(Body, [], Links).

links([], Rest, Rest).
links([text(_)|Ns], Rest, Out) :- links(Ns, Rest, Out).
links([el(Tag, In)|Ns], Rest, Out) :-
    links(Ns, Rest, After),
    links(In, After, Inner),
    ( Tag == a -> Out = [el(a, In)|Inner] ; Out = Inner ).

% 4. Joins adjacent b elements into one.
join_b(el(Tag, In), el(Tag, Out)) :- joined(In, [], Out).

joined([], Rest, Rest).
joined([text(T)|Ns], Rest, [text(T)|Out]) :- joined(Ns, Rest, Out).
joined([el(b, In)|Ns], Rest, [el(b, Run)|Out]) :- run([el(b, In)|Ns], Run), after_run(Ns, Rest, Out).
joined([el(Tag, In)|Ns], Rest, [E|Out]) :- Tag \== b, join_b(el(Tag, In), E), joined(Ns, Rest, Out).

run([el(b, In)|Ns], Out) :- !, run(Ns, More), joined(In, More, Out).
run(_, []).

after_run(Nodes, Rest, Out) :-
    ( Nodes = [el(b, _)|Ns] -> after_run(Ns, Rest, Out) ; joined(Nodes, Rest, Out) ).

% 5. Nests each h2 under the h1 before it. The result is an outline, not XHTML.
outline(el(html, [_, el(body, Body)]), Sections) :- sections(Body, Sections).

sections([], []).
sections([Node|Ns], Out) :-
    sections(Ns, Later),
    (   Node = el(h1, Title)
    ->  subsections(Ns, Subsections), Out = [section(Title, Subsections)|Later]
    ;   Out = Later
    ).

subsections([], []).
subsections([Node|Ns], Out) :-
    (   Node = el(h1, _) -> Out = []
    ;   Node = el(h2, Title) -> subsections(Ns, Later), Out = [subsection(Title)|Later]
    ;   subsections(Ns, Out)
    ).

% 6. Puts a numbered table of contents at the start of the body. A number is a row of strokes.
add_contents(el(html, [Head, el(body, Body)]), el(html, [Head, el(body, [Contents|Body])])) :-
    contents(Body, Contents).

% 7. Keeps only the table of contents.
only_contents(el(html, [Head, el(body, Body)]), el(html, [Head, el(body, [Contents])])) :-
    contents(Body, Contents).

contents(Body, el(div, Lines)) :- lines(Body, [], [], Lines).

lines([], _, _, []).
lines([el(h1, Title)|Ns], Major, _, Out) :- !,
    Next = [text(i)|Major],
    Out = [el(p, [el(b, Next)|Title])|Lines],
    lines(Ns, Next, [], Lines).
lines([el(h2, Title)|Ns], Major, Minor, Out) :- !,
    Next = [text(i)|Minor],
    Out = [el(blockquote, [el(p, [el(b, Major), text('.'), el(b, Next)|Title])])|Lines],
    lines(Ns, Major, Next, Lines).
lines([_|Ns], Major, Minor, Lines) :- lines(Ns, Major, Minor, Lines).
