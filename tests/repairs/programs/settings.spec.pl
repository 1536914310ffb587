typedef codes ---> [] ; [nat|codes].
typedef settings ---> [] ; [pair(atomic, int)|settings].
entry read_settings(atom, any, any).
read_settings(atom, any, any) => read_settings(atom, settings, int).
settings(any, codes, any) => settings(settings, codes, codes).
more_settings(any, codes, any) => more_settings(settings, codes, codes).
setting(any, codes, any) => setting(pair(atomic, int), codes, codes).
letters(any, codes, any) => letters(codes, codes, codes).
digits(int, any, codes, any) => digits(int, int, codes, codes).
