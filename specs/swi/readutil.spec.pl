% SWI-Prolog's library(readutil).

% A line or end_of_file. Programs rule the latter out in too many ways for it to count as a definite value.
read_line_to_codes(stream, any) => read_line_to_codes(any, any).
read_line_to_codes(stream, any, any) => read_line_to_codes(any, any, any).
read_line_to_string(stream, any) => read_line_to_string(any, any).
read_stream_to_codes(stream, any) => read_stream_to_codes(any, list(nat)).
read_stream_to_codes(stream, any, any) => read_stream_to_codes(any, any, any).
read_file_to_string(nonvar, any, list(any)) => read_file_to_string(any, any, any).
read_file_to_string(nonvar, var, list(any)) => read_file_to_string(any, string, any).
% The option tail(T) leaves the list open.
read_file_to_codes(nonvar, any, list(any)) => read_file_to_codes(any, any, any).
read_file_to_codes(nonvar, any, empty_list) => read_file_to_codes(any, list(nat), any).
read_file_to_terms(nonvar, any, list(any)) => read_file_to_terms(any, any, any).
read_file_to_terms(nonvar, any, empty_list) => read_file_to_terms(any, list(any), any).
