% goal: evaluate(add(mul(num(3), name(x)), neg(name(y))), [x-4, y-5], Value)

evaluate(Formula, Bindings, Value) :-
    compile(Formula, [], Code),
    run(Code, Bindings, [], [Value]).

compile(num(Number), Rest, [push(Number)|Rest]).
compile(name(Name), Rest, [load(Name)|Rest]).
compile(neg(Inner), Rest, Code) :-
    compile(Inner, [negate|Rest], Code).
compile(add(Left, Right), Rest, Code) :-
    compile(Right, [plus|Rest], Later),
    compile(Left, Later, Code).
compile(mul(Left, Right), Rest, Code) :-
    compile(Right, [times|Rest], Later),
    compile(Left, Later, Code).

run([], _, Stack, Stack).
run([Order|Orders], Bindings, Stack0, Stack) :-
    step(Order, Bindings, Stack0, Stack1),
    run(Orders, Bindings, Stack1, Stack).

step(push(Number), _, Stack, [Number|Stack]).
step(load(Name), Bindings, Stack, [Value|Stack]) :-
    look_up(Bindings, Name, Value).
step(negate, _, [Top|Stack], [Result|Stack]) :-
    Result is -Top.
step(plus, _, [Top, Next|Stack], [Result|Stack]) :-
    Result is Next + Top.
step(times, _, [Top, Next|Stack], [Result|Stack]) :-
    Result is Next * Top.

look_up([Name-Value|_], Name, Value).
look_up([Other-_|Bindings], Name, Value) :-
    Other \== Name,
    look_up(Bindings, Name, Value).
