% Scales a drawing: a list of circles, boxes and groups of further shapes.
%
% scale_all(2, [group([circle(1)])], Big) should give [group([circle(2)])],
% but the circle comes back in one list too many.

scale_all(_, [], []).
scale_all(Factor, [Shape|Shapes], [Big|Bigs]) :-
    scale(Factor, Shape, Big),
    scale_all(Factor, Shapes, Bigs).

scale(Factor, circle(Radius), circle(NewRadius)) :-
    NewRadius is Factor * Radius.
scale(Factor, box(Width, Height), box(NewWidth, NewHeight)) :-
    NewWidth is Factor * Width,
    NewHeight is Factor * Height.
scale(Factor, group(Parts), group([NewParts])) :-
    scale_all(Factor, Parts, NewParts).
