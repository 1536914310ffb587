% SWI-Prolog's library(readutil).

typedef line_codes ---> end_of_file ; @list(nat).
typedef line_string ---> end_of_file ; @string.

read_line_to_codes(stream, any) => read_line_to_codes(any, line_codes).
read_line_to_codes(stream, any, any) => read_line_to_codes(any, any, any).
read_line_to_string(stream, any) => read_line_to_string(any, line_string).
read_stream_to_codes(stream, any) => read_stream_to_codes(any, list(nat)).
read_stream_to_codes(stream, any, any) => read_stream_to_codes(any, any, any).
read_file_to_string(nonvar, any, list(any)) => read_file_to_string(any, any, any).
read_file_to_string(nonvar, var, list(any)) => read_file_to_string(any, string, any).
% The option tail(T) leaves the list open.
read_file_to_codes(nonvar, any, list(any)) => read_file_to_codes(any, any, any).
read_file_to_codes(nonvar, any, empty_list) => read_file_to_codes(any, list(nat), any).
read_file_to_terms(nonvar, any, list(any)) => read_file_to_terms(any, any, any).
read_file_to_terms(nonvar, any, empty_list) => read_file_to_terms(any, list(any), any).
