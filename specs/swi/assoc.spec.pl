% SWI-Prolog's library(assoc). A tree is taken to be one that this library built.

typedef assoc(K, V) ---> t ; t(K, V, atom, assoc(K, V), assoc(K, V)).

exports([map_assoc/2, map_assoc/3]).
:- meta_predicate map_assoc(1, ?), map_assoc(2, ?, ?).

empty_assoc(any) => empty_assoc(assoc(none, none)).
is_assoc(any) => is_assoc(any).
list_to_assoc(list(pair(K, V)), any) => list_to_assoc(list(pair(K, V)), assoc(K, V)).
ord_list_to_assoc(list(pair(K, V)), any) => ord_list_to_assoc(list(pair(K, V)), assoc(K, V)).
assoc_to_list(assoc(K, V), any) => assoc_to_list(any, list(pair(K, V))).
assoc_to_keys(assoc(K, V), any) => assoc_to_keys(assoc(K, V), list(K)).
assoc_to_values(assoc(K, V), any) => assoc_to_values(assoc(K, V), list(V)).
get_assoc(any, assoc(K, V), any) => get_assoc(K, any, V).
gen_assoc(any, assoc(K, V), any) => gen_assoc(K, any, V).
get_assoc(any, assoc(K, V), any, any, V) => get_assoc(K, any, V, assoc(K, V), V).
put_assoc(K, assoc(K, V), V, any) => put_assoc(any, any, any, assoc(K, V)).
del_assoc(any, assoc(K, V), any, any) => del_assoc(K, any, V, assoc(K, V)).
min_assoc(assoc(K, V), any, any) => min_assoc(any, K, V).
max_assoc(assoc(K, V), any, any) => max_assoc(any, K, V).
del_min_assoc(assoc(K, V), any, any, any) => del_min_assoc(any, K, V, assoc(K, V)).
del_max_assoc(assoc(K, V), any, any, any) => del_max_assoc(any, K, V, assoc(K, V)).
