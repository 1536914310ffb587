% SWI-Prolog's library(pairs).

typedef open_pairs ---> @var ; [] ; [?pair(any, any)|open_pairs].

exports([map_list_to_pairs/3]).
:- meta_predicate map_list_to_pairs(2, +, -).

lenient([pairs_keys_values/3, pairs_keys/2, pairs_values/2, group_pairs_by_key/2, transpose_pairs/2]).

pairs_keys_values(list(pair(K, V)), any, any) => pairs_keys_values(list(pair(K, V)), list(K), list(V)).
pairs_keys_values(any, list(K), list(V)) => pairs_keys_values(list(pair(K, V)), list(K), list(V)).
pairs_keys_values(any, list(K), any) => pairs_keys_values(list(pair(K, any)), list(K), list(any)).
pairs_keys_values(any, any, list(V)) => pairs_keys_values(list(pair(any, V)), list(any), list(V)).
pairs_keys_values(open_pairs, open_list(any), open_list(any)) =>
    pairs_keys_values(list(pair(any, any)), list(any), list(any)).
_ => pairs_keys_values(list(pair(any, any)), list(any), list(any)).
pairs_keys(list(pair(K, V)), any) => pairs_keys(list(pair(K, V)), list(K)).
pairs_keys(any, list(K)) => pairs_keys(list(pair(K, any)), list(K)).
pairs_keys(open_pairs, open_list(any)) => pairs_keys(list(pair(any, any)), list(any)).
_ => pairs_keys(list(pair(any, any)), list(any)).
pairs_values(list(pair(K, V)), any) => pairs_values(list(pair(K, V)), list(V)).
pairs_values(any, list(V)) => pairs_values(list(pair(any, V)), list(V)).
pairs_values(open_pairs, open_list(any)) => pairs_values(list(pair(any, any)), list(any)).
_ => pairs_values(list(pair(any, any)), list(any)).
group_pairs_by_key(list(pair(K, V)), any) => group_pairs_by_key(list(pair(K, V)), list(pair(K, list(V)))).
group_pairs_by_key(open_pairs, any) => group_pairs_by_key(list(pair(any, any)), list(pair(any, list(any)))).
_ => group_pairs_by_key(list(pair(any, any)), list(pair(any, list(any)))).
transpose_pairs(list(pair(K, V)), any) => transpose_pairs(list(pair(K, V)), list(pair(V, K))).
transpose_pairs(open_pairs, any) => transpose_pairs(list(pair(any, any)), list(pair(any, any))).
_ => transpose_pairs(list(pair(any, any)), list(pair(any, any))).
