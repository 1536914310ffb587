% SWI-Prolog's library(option). Options come as a list or a dict, each as Name(Value) or Name=Value.

exports([meta_options/3]).
:- meta_predicate meta_options(1, :, -).

option(nonvar, any) => option(any, any).
option(nonvar, any, any) => option(any, any, any).
select_option(nonvar, any, any) => select_option(any, any, any).
select_option(nonvar, any, any, any) => select_option(any, any, any, any).
merge_options(any, any, any) => merge_options(any, any, any).
dict_options(any, any) => dict_options(any, any).
