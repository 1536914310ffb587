typedef run ---> run(atom, int).
entry squeeze(atom, any, any, any).
squeeze(atom, any, any, any) => squeeze(atom, list(run), int, atomic).
encode(list(atom), any) => encode(list(atom), list(run)).
count_same(list(atom), atom, int, any, any) => count_same(list(atom), atom, int, int, list(atom)).
longest(list(run), int, any) => longest(list(run), int, int).
decode(list(run), any) => decode(list(run), list(atom)).
copies(int, atom, any) => copies(int, atom, list(atom)).
