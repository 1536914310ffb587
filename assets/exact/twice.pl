% Doubles a numeral: z, s(z), s(s(z)), ...
%
% The result is always even, but no type for add/3 says why: its accumulator
% is odd half of the time. Try
%
%     telltale prove twice.pl --predicate twice/2
%
% Then start the accumulator at s(z), and try again.

twice(N, R) :- add(N, z, A), add(N, A, R).

add(z, A, A).
add(s(N), A, R) :- add(N, s(A), R).
