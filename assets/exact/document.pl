% Two rewriters of documents. One of them can make a document invalid.
%
%     telltale prove document.pl --predicate plain/2
%     telltale prove document.pl --predicate released/2

% Removes the bold markup, and keeps the text inside it.
plain(Document, Plain) :- plain(Document, [], Plain).

plain([], Rest, Rest).
plain([text(Text)|Nodes], Rest, [text(Text)|Plain]) :-
    plain(Nodes, Rest, Plain).
plain([element(Tag, Content)|Nodes], Rest, Plain) :-
    plain(Nodes, Rest, After),
    (   Tag == bold
    ->  plain(Content, After, Plain)
    ;   plain(Content, Inner),
        Plain = [element(Tag, Inner)|After]
    ).

% Removes the drafts, with all that is in them.
released([], []).
released([text(Text)|Nodes], [text(Text)|Kept]) :-
    released(Nodes, Kept).
released([element(draft, _)|Nodes], Kept) :-
    released(Nodes, Kept).
released([element(Tag, Content)|Nodes], [element(Tag, Inner)|Kept]) :-
    Tag \== draft,
    released(Content, Inner),
    released(Nodes, Kept).
