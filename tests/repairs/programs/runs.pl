% goal: squeeze(aaabccdd, Runs, Longest, Again)

squeeze(Word, Runs, Longest, Again) :-
    atom_chars(Word, Letters),
    encode(Letters, Runs),
    longest(Runs, 0, Longest),
    decode(Runs, Decoded),
    atom_chars(Again, Decoded).

encode([], []).
encode([Letter|Letters], [run(Letter, Count)|Runs]) :-
    count_same(Letters, Letter, 1, Count, Others),
    encode(Others, Runs).

count_same([Letter|Letters], Letter, Count0, Count, Others) :-
    !,
    Count1 is Count0 + 1,
    count_same(Letters, Letter, Count1, Count, Others).
count_same(Letters, _, Count, Count, Letters).

longest([], Most, Most).
longest([run(_, Count)|Runs], Most0, Most) :-
    Most1 is max(Most0, Count),
    longest(Runs, Most1, Most).

decode([], []).
decode([run(Letter, Count)|Runs], Letters) :-
    copies(Count, Letter, Front),
    decode(Runs, Back),
    append(Front, Back, Letters).

copies(0, _, []).
copies(Count, Letter, [Letter|Letters]) :-
    Count > 0,
    Fewer is Count - 1,
    copies(Fewer, Letter, Letters).
