% goal: shortest(mill, quay, Route, Miles)

shortest(From, To, Route, Miles) :-
    findall(Length-Stops, route(From, To, [From], Stops, Length), Found),
    keysort(Found, [Miles-Backwards|_]),
    reverse(Backwards, Route).

route(Town, Town, Visited, Visited, 0).
route(From, To, Visited, Stops, Miles) :-
    linked(From, Next, First),
    \+ memberchk(Next, Visited),
    route(Next, To, [Next|Visited], Stops, Others),
    Miles is First + Others.

linked(From, To, Miles) :-
    road(From, To, Miles).
linked(From, To, Miles) :-
    road(To, From, Miles).

road(mill, church, 2).
road(market, church, 3).
road(market, quay, 1).
road(mill, quay, 9).
