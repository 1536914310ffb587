% SICStus Prolog 4's library(between).

exports([numlist/5]).

between(number, number, any) => between(any, any, int).
between(nat, number, any) => between(nat, any, nat).
gen_nat(?int) => gen_nat(nat).
gen_int(?int) => gen_int(int).
repeat(int) => repeat(int).
numlist(?int, any) => numlist(int, list(nat)).
numlist(?int, ?int, any) => numlist(int, int, list(int)).
