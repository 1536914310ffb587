% SWI-Prolog's library(random).

exports([getrand/1, setrand/1, random_subseq/3]).

random(any) => random(float).
random(nat, nat, any) => random(nat, nat, nat).
random(int, int, any) => random(int, int, int).
random(number, number, any) => random(any, any, number).
random(float, number, any) => random(any, any, float).
random(number, float, any) => random(any, any, float).
random_between(nat, int, any) => random_between(nat, nat, nat).
random_between(int, int, any) => random_between(int, int, int).
random_member(any, list(A)) => random_member(A, list(A)).
random_select(any, list(A), any) => random_select(A, list(A), list(A)).
random_select(A, any, list(A)) => random_select(A, list(A), list(A)).
random_permutation(list(A), any) => random_permutation(list(A), list(A)).
random_permutation(any, list(A)) => random_permutation(list(A), list(A)).
random_perm2(any, any, any, any) => random_perm2(any, any, any, any).
random_numlist(expr, int, int, any) => random_numlist(any, int, int, list(int)).
randseq(int, int, any) => randseq(int, int, list(int)).
randset(int, int, any) => randset(int, int, list(int)).
maybe => maybe.
maybe(number) => maybe(any).
maybe(int, int) => maybe(int, int).
