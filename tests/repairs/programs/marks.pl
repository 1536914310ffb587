% goal: results([pupil(ann, [70, 80]), pupil(bob, [30, 40]), pupil(cyd, [90, 96])], Passed, Best)

results(Pupils, Passed, Best) :-
    maplist(average, Pupils, Averages),
    merge_sort(Averages, Ranked),
    Ranked = [_-Best|_],
    passed(Ranked, 50, Passed).

average(pupil(Name, Marks), Mean-Name) :-
    sum_list(Marks, Sum),
    length(Marks, Count),
    Mean is Sum // Count.

passed([], _, []).
passed([Mean-Name|Ranked], Limit, Names) :-
    passed(Ranked, Limit, Others),
    (   Mean >= Limit
    ->  Names = [Name|Others]
    ;   Names = Others
    ).

merge_sort([], []).
merge_sort([Item], [Item]).
merge_sort([First, Second|Items], Sorted) :-
    deal(Items, Odd, Even),
    merge_sort([First|Odd], Left),
    merge_sort([Second|Even], Right),
    combine(Left, Right, Sorted).

deal([], [], []).
deal([Item|Items], [Item|Odd], Even) :-
    deal(Items, Even, Odd).

combine([], Right, Right).
combine([Item|Left], [], [Item|Left]).
combine([High-Name|Left], [Low-Other|Right], [High-Name|Merged]) :-
    High >= Low,
    combine(Left, [Low-Other|Right], Merged).
combine([Low-Other|Left], [High-Name|Right], [High-Name|Merged]) :-
    High > Low,
    combine([Low-Other|Left], Right, Merged).
