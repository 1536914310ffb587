% SWI-Prolog's library(error).

exports([current_type/3]).

never_succeeds([type_error/2, domain_error/2, existence_error/2, existence_error/3, permission_error/3,
    instantiation_error/1, uninstantiation_error/1, representation_error/1, resource_error/1, syntax_error/1]).

must_be(any, any) => must_be(any, any).
is_of_type(any, any) => is_of_type(any, any).
