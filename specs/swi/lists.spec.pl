% SWI-Prolog's library(lists).

exports([max_member/3, min_member/3]).
:- meta_predicate max_member(2, -, +), min_member(2, -, +).

lenient([append/2, append/3, prefix/2, member/2, memberchk/2, select/3, selectchk/3, select/4, selectchk/4, nextto/3,
    delete/3, nth0/3, nth1/3, nth0/4, nth1/4, last/2, same_length/2, reverse/2, clumped/2, max_member/2, min_member/2,
    subset/2, subtract/3, intersection/3, union/3]).

member(any, list(A)) => member(A, list(A)).
member(any, open_list(any)) => member(any, any).
_ => member(any, any).
memberchk(any, list(A)) => memberchk(A, list(A)).
memberchk(any, open_list(any)) => memberchk(any, any).
_ => memberchk(any, any).
append(list(A), list(A), any) => append(list(A), list(A), list(A)).
append(any, any, list(A)) => append(list(A), list(A), list(A)).
append(open_list(any), open_list(any), open_list(any)) => append(list(any), any, any).
_ => append(list(any), any, any).
append(list(list(A)), any) => append(list(list(A)), list(A)).
append(list(any), list(A)) => append(list(list(A)), list(A)).
append(list(open_list(any)), open_list(any)) => append(list(list(any)), list(any)).
_ => append(list(list(any)), list(any)).
prefix(any, list(A)) => prefix(list(A), list(A)).
prefix(open_list(any), open_list(any)) => prefix(list(any), any).
_ => prefix(list(any), any).
select(any, list(A), any) => select(A, list(A), list(A)).
select(A, any, list(A)) => select(A, list(A), list(A)).
select(any, open_list(any), open_list(any)) => select(any, any, any).
_ => select(any, any, any).
selectchk(any, list(A), any) => selectchk(A, list(A), list(A)).
selectchk(A, any, list(A)) => selectchk(A, list(A), list(A)).
selectchk(any, open_list(any), open_list(any)) => selectchk(any, any, any).
_ => selectchk(any, any, any).
select(any, list(A), any, any) => select(A, list(A), any, list(any)).
select(any, list(A), A, any) => select(A, list(A), A, list(A)).
select(any, open_list(any), any, open_list(any)) => select(any, any, any, any).
_ => select(any, any, any, any).
selectchk(any, list(A), any, any) => selectchk(A, list(A), any, list(any)).
selectchk(any, list(A), A, any) => selectchk(A, list(A), A, list(A)).
selectchk(any, open_list(any), any, open_list(any)) => selectchk(any, any, any, any).
_ => selectchk(any, any, any, any).
nextto(any, any, list(A)) => nextto(A, A, list(A)).
nextto(any, any, open_list(any)) => nextto(any, any, any).
_ => nextto(any, any, any).
delete(list(A), any, any) => delete(list(A), any, list(A)).
delete(open_list(any), any, open_list(any)) => delete(list(any), any, list(any)).
_ => delete(list(any), any, list(any)).
nth0(any, list(A), any) => nth0(nat, list(A), A).
nth0(?int, open_list(any), any) => nth0(nat, any, any).
_ => nth0(nat, any, any).
nth1(any, list(A), any) => nth1(nat, list(A), A).
nth1(?int, open_list(any), any) => nth1(nat, any, any).
_ => nth1(nat, any, any).
nth0(any, list(A), any, any) => nth0(nat, list(A), A, list(A)).
nth0(any, any, A, list(A)) => nth0(nat, list(A), A, list(A)).
nth0(?int, open_list(any), any, open_list(any)) => nth0(nat, any, any, any).
_ => nth0(nat, any, any, any).
nth1(any, list(A), any, any) => nth1(nat, list(A), A, list(A)).
nth1(any, any, A, list(A)) => nth1(nat, list(A), A, list(A)).
nth1(?int, open_list(any), any, open_list(any)) => nth1(nat, any, any, any).
_ => nth1(nat, any, any, any).
last(list(A), any) => last(list(A), A).
last(open_list(any), any) => last(list(any), any).
_ => last(list(any), any).
proper_length(any, any) => proper_length(list(any), nat).
same_length(open_list(any), open_list(any)) => same_length(list(any), list(any)).
_ => same_length(list(any), list(any)).
reverse(list(A), any) => reverse(list(A), list(A)).
reverse(any, list(A)) => reverse(list(A), list(A)).
reverse(open_list(any), open_list(any)) => reverse(list(any), list(any)).
_ => reverse(list(any), list(any)).
permutation(list(A), any) => permutation(list(A), list(A)).
permutation(any, list(A)) => permutation(list(A), list(A)).
permutation(open_list(any), open_list(any)) => permutation(list(any), list(any)).
flatten(any, any) => flatten(any, list(any)).
flatten(list(list(int)), any) => flatten(any, list(int)).
flatten(list(list(anyfd)), any) => flatten(any, list(anyfd)).
flatten(list(list(atom)), any) => flatten(any, list(atom)).
clumped(list(A), any) => clumped(list(A), list(pair(A, nat))).
clumped(open_list(any), any) => clumped(any, list(pair(any, nat))).
_ => clumped(any, list(pair(any, nat))).

max_member(any, list(A)) => max_member(A, list(A)).
_ => max_member(any, any).
min_member(any, list(A)) => min_member(A, list(A)).
_ => min_member(any, any).
sum_list(list(nat), any) => sum_list(any, nat).
sum_list(list(int), any) => sum_list(any, int).
sum_list(list(expr), any) => sum_list(list(any), number).
% The only element of a list is returned as it is, not evaluated.
lenient([max_list/2, min_list/2]).
max_list(list(nat), any) => max_list(any, nat).
max_list(list(int), any) => max_list(any, int).
max_list(list(number), any) => max_list(any, number).
max_list(list(expr), any) => max_list(list(any), any).
_ => max_list(list(any), any).
min_list(list(nat), any) => min_list(any, nat).
min_list(list(int), any) => min_list(any, int).
min_list(list(number), any) => min_list(any, number).
min_list(list(expr), any) => min_list(list(any), any).
_ => min_list(list(any), any).
numlist(nat, int, any) => numlist(nat, nat, list(nat)).
numlist(int, int, any) => numlist(int, int, list(int)).

is_set(any) => is_set(list(any)).
list_to_set(list(A), any) => list_to_set(list(A), list(A)).
subset(list(any), open_list(any)) => subset(list(any), any).
_ => subset(list(any), any).
subtract(list(A), any, any) => subtract(list(A), any, list(A)).
_ => subtract(list(any), any, list(any)).
intersection(list(A), any, any) => intersection(list(A), any, list(A)).
_ => intersection(list(any), any, list(any)).
union(list(A), list(A), any) => union(list(A), list(A), list(A)).
union(list(any), open_list(any), any) => union(list(any), any, any).
_ => union(list(any), any, any).
