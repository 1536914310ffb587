% SWI-Prolog's library(ordsets). Most of it stops at the end of one set without a look at the rest of the other.

lenient([ord_add_element/3, ord_del_element/3, ord_selectchk/3, ord_memberchk/2, ord_seteq/2, ord_subset/2,
    ord_disjoint/2, ord_intersect/2, ord_intersect/3, ord_intersection/2, ord_intersection/3, ord_intersection/4,
    ord_subtract/3, ord_symdiff/3, ord_union/2, ord_union/3, ord_union/4]).

is_ordset(any) => is_ordset(list(any)).
ord_empty(any) => ord_empty(empty_list).
list_to_ord_set(list(A), any) => list_to_ord_set(list(A), list(A)).
ord_add_element(list(A), A, any) => ord_add_element(any, any, list(A)).
_ => ord_add_element(any, any, any).
ord_del_element(list(A), any, any) => ord_del_element(any, any, list(A)).
_ => ord_del_element(any, any, any).
ord_selectchk(any, list(A), any) => ord_selectchk(A, any, list(A)).
ord_selectchk(A, any, list(A)) => ord_selectchk(any, list(A), any).
_ => ord_selectchk(any, any, any).
ord_memberchk(any, list(A)) => ord_memberchk(A, any).
_ => ord_memberchk(any, any).
ord_seteq(list(any), list(any)) => ord_seteq(any, any).
_ => ord_seteq(any, any).
ord_subset(list(any), list(any)) => ord_subset(any, any).
_ => ord_subset(any, any).
ord_disjoint(list(any), list(any)) => ord_disjoint(any, any).
_ => ord_disjoint(any, any).
ord_intersect(list(any), list(any)) => ord_intersect(any, any).
_ => ord_intersect(any, any).
ord_intersect(list(A), list(any), any) => ord_intersect(any, any, list(A)).
_ => ord_intersect(any, any, list(any)).
ord_intersection(list(list(A)), any) => ord_intersection(any, list(A)).
_ => ord_intersection(any, any).
ord_intersection(list(A), list(any), any) => ord_intersection(any, any, list(A)).
_ => ord_intersection(any, any, list(any)).
ord_intersection(list(A), list(B), any, any) => ord_intersection(any, any, list(A), list(B)).
_ => ord_intersection(any, any, list(any), any).
ord_subtract(list(A), list(any), any) => ord_subtract(any, any, list(A)).
_ => ord_subtract(any, any, any).
ord_symdiff(list(A), list(A), any) => ord_symdiff(any, any, list(A)).
_ => ord_symdiff(any, any, any).
ord_union(list(list(A)), any) => ord_union(any, list(A)).
_ => ord_union(any, any).
ord_union(list(A), list(A), any) => ord_union(any, any, list(A)).
_ => ord_union(any, any, any).
ord_union(list(A), list(A), any, any) => ord_union(any, any, list(A), list(A)).
_ => ord_union(any, any, any, any).
