% The built-in predicates of ISO Prolog. A dialect's builtins.spec.pl replaces the lines of those that it specifies.

never_succeeds([throw/1, halt/0, halt/1]).

% Arithmetic
any is expr => number is expr.
expr =:= expr => any =:= any.
expr =\= expr => any =\= any.
expr < expr => any < any.
expr > expr => any > any.
expr =< expr => any =< any.
expr >= expr => any >= any.

% Comparing and sorting
any @< any => any @< any.
any @> any => any @> any.
any @=< any => any @=< any.
any @>= any => any @>= any.
compare(?comparison, any, any) => compare(comparison, any, any).
sort(list(A), any) => sort(list(A), list(A)).
keysort(list(pair(K, V)), any) => keysort(list(pair(K, V)), list(pair(K, V))).

% Terms
unify_with_occurs_check(any, any) => unify_with_occurs_check(any, any).
subsumes_term(any, any) => subsumes_term(any, any).
acyclic_term(any) => acyclic_term(any).
functor(nonvar, any, any) => functor(any, atomic, nat).
functor(var, atomic, int) => functor(any, any, nat).
arg(int, compound, any) => arg(nat, any, any).
nonvar =.. any => any =.. list(any).
any =.. list(any) => any =.. list(any).
copy_term(any, any) => copy_term(any, any).
term_variables(any, open_list(any)) => term_variables(any, list(any)).

% Atoms
atom_length(atom, ?int) => atom_length(atom, nat).
atom_concat(atom, atom, ?atom) => atom_concat(atom, atom, atom).
atom_concat(?atom, ?atom, atom) => atom_concat(atom, atom, atom).
sub_atom(atom, ?int, ?int, ?int, ?atom) => sub_atom(atom, nat, nat, nat, atom).
atom_chars(atom, any) => atom_chars(atom, list(atom)).
atom_chars(?atom, list(atom)) => atom_chars(atom, list(atom)).
atom_codes(atom, any) => atom_codes(atom, list(nat)).
atom_codes(?atom, list(int)) => atom_codes(atom, list(nat)).
char_code(atom, ?int) => char_code(atom, nat).
char_code(?atom, int) => char_code(atom, nat).
number_chars(number, any) => number_chars(number, list(atom)).
number_chars(?number, list(atom)) => number_chars(number, list(atom)).
number_codes(number, any) => number_codes(number, list(nat)).
number_codes(?number, list(int)) => number_codes(number, list(nat)).

% The database
asserta(callable) => asserta(any).
assertz(callable) => assertz(any).
retract(callable) => retract(any).
retractall(callable) => retractall(any).
abolish(compound) => abolish(any).
clause(callable, any) => clause(any, any).
current_predicate(any) => current_predicate(any).

% Streams
open(nonvar, atom, var) => open(any, atom, stream).
open(nonvar, atom, var, list(any)) => open(any, atom, stream, list(any)).
close(stream) => close(any).
close(stream, list(any)) => close(any, list(any)).
current_input(?stream) => current_input(stream).
current_output(?stream) => current_output(stream).
set_input(stream) => set_input(any).
set_output(stream) => set_output(any).
flush_output => flush_output.
flush_output(stream) => flush_output(any).
stream_property(?stream, any) => stream_property(any, any).
set_stream_position(stream, nonvar) => set_stream_position(any, any).
at_end_of_stream => at_end_of_stream.
at_end_of_stream(stream) => at_end_of_stream(any).

% Characters and bytes
get_char(?atom) => get_char(atom).
get_char(stream, ?atom) => get_char(any, atom).
peek_char(?atom) => peek_char(atom).
peek_char(stream, ?atom) => peek_char(any, atom).
put_char(atom) => put_char(atom).
put_char(stream, atom) => put_char(any, atom).
get_code(?int) => get_code(int).
get_code(stream, ?int) => get_code(any, int).
peek_code(?int) => peek_code(int).
peek_code(stream, ?int) => peek_code(any, int).
put_code(int) => put_code(nat).
put_code(stream, int) => put_code(any, nat).
get_byte(?int) => get_byte(int).
get_byte(stream, ?int) => get_byte(any, int).
peek_byte(?int) => peek_byte(int).
peek_byte(stream, ?int) => peek_byte(any, int).
put_byte(int) => put_byte(nat).
put_byte(stream, int) => put_byte(any, nat).
nl => nl.
nl(stream) => nl(any).

% Reading and writing terms
read(any) => read(any).
read(stream, any) => read(any, any).
read_term(any, list(any)) => read_term(any, any).
read_term(stream, any, list(any)) => read_term(any, any, any).
write(any) => write(any).
write(stream, any) => write(any, any).
writeq(any) => writeq(any).
writeq(stream, any) => writeq(any, any).
write_canonical(any) => write_canonical(any).
write_canonical(stream, any) => write_canonical(any, any).
write_term(any, list(any)) => write_term(any, any).
write_term(stream, any, list(any)) => write_term(any, any, any).
op(int, atom, nonvar) => op(nat, atom, any).
current_op(?int, ?atom, any) => current_op(nat, atom, any).
char_conversion(atom, atom) => char_conversion(any, any).
current_char_conversion(?atom, ?atom) => current_char_conversion(any, any).

% Flags and control
set_prolog_flag(atom, nonvar) => set_prolog_flag(any, any).
current_prolog_flag(?atom, any) => current_prolog_flag(any, any).
repeat => repeat.
