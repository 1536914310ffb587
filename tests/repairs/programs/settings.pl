% goal: read_settings('width=80;depth=3', Settings, Count)

read_settings(Text, Settings, Count) :-
    atom_codes(Text, Codes),
    phrase(settings(Settings), Codes),
    length(Settings, Count).

settings([Setting|Settings]) -->
    setting(Setting),
    more_settings(Settings).

more_settings(Settings) -->
    `;`,
    settings(Settings).
more_settings([]) -->
    [].

setting(Name-Value) -->
    letters(Letters),
    `=`,
    digits(0, Value),
    { atom_codes(Name, Letters) }.

letters([Letter|Letters]) -->
    [Letter],
    { Letter >= 0'a },
    letters(Letters).
letters([]) -->
    [].

digits(Value0, Value) -->
    [Digit],
    { between(0'0, 0'9, Digit) },
    { Value1 is Value0 * 10 + Digit - 0'0 },
    digits(Value1, Value).
digits(Value, Value) -->
    [].
