% goal: tree_report([5, 2, 8, 1, 9, 3], Report)

tree_report(Keys, report(Sorted, Height, Total)) :-
    build(Keys, leaf, Tree),
    in_order(Tree, Sorted),
    height(Tree, Height),
    total(Sorted, 0, Total).

build([], Tree, Tree).
build([Key|Keys], Tree0, Tree) :-
    insert(Tree0, Key, Tree1),
    build(Keys, Tree1, Tree).

insert(leaf, Key, node(leaf, Key, leaf)).
insert(node(Left, Root, Right), Key, node(NewLeft, Root, Right)) :-
    Key < Root,
    insert(Left, Key, NewLeft).
insert(node(Left, Root, Right), Key, node(Left, Root, NewRight)) :-
    Key >= Root,
    insert(Right, Key, NewRight).

in_order(leaf, []).
in_order(node(Left, Root, Right), Keys) :-
    in_order(Left, Smaller),
    in_order(Right, Larger),
    append(Smaller, [Root|Larger], Keys).

height(leaf, 0).
height(node(Left, _, Right), Height) :-
    height(Left, LeftHeight),
    height(Right, RightHeight),
    Height is max(LeftHeight, RightHeight) + 1.

total([], Sum, Sum).
total([Key|Keys], Sum0, Sum) :-
    Sum1 is Sum0 + Key,
    total(Keys, Sum1, Sum).
