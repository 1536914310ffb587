% SWI-Prolog's library(strings).

exports([dedent_lines/3, indent_lines/3, indent_lines/4, interpolate_string/4, string/4]).
:- meta_predicate indent_lines(1, +, +, -), interpolate_string(:, -, +, +).

string_lines(text, any) => string_lines(any, list(string)).
string_lines(var, list(atomic)) => string_lines(string, any).
