% SICStus Prolog 4's built-in predicates, where they add to those of ISO or accept more.

typedef format_text ---> @atom ; [char_or_code|list(char_or_code)].

never_succeeds([abort/0, raise_exception/1]).
lenient([member/2, memberchk/2, append/3]).

:- meta_predicate if(0, 0, 0), on_exception(?, 0, 0), call_residue_vars(0, ?).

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
nonmember(any, any) => nonmember(any, any).
length(open_list(any), ?int) => length(list(any), nat).
name(atomic, any) => name(any, list(nat)).
name(any, list(int)) => name(atomic, list(nat)).
dif(any, any) => dif(any, any).
simple(any) => simple(any).
copy_term(any, any, any) => copy_term(any, any, any).
numbervars(any, int, any) => numbervars(any, int, int).
assert(callable) => assert(any).
format(format_text, any) => format(any, any).
format(stream, format_text, any) => format(any, any, any).
print(any) => print(any).
print(stream, any) => print(any, any).
statistics(?atom, any) => statistics(atom, any).
