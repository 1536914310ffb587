typedef formula ---> num(int) ; name(atom) ; neg(formula) ; add(formula, formula) ; mul(formula, formula).
typedef order ---> push(int) ; load(atom) ; negate ; plus ; times.
typedef bindings ---> [] ; [pair(atom, int)|bindings].
entry evaluate(formula, bindings, any).
evaluate(formula, bindings, any) => evaluate(formula, bindings, int).
compile(formula, list(order), any) => compile(formula, list(order), list(order)).
run(list(order), bindings, list(int), any) => run(list(order), bindings, list(int), list(int)).
step(order, bindings, list(int), any) => step(order, bindings, list(int), list(int)).
look_up(bindings, atom, any) => look_up(bindings, atom, int).
