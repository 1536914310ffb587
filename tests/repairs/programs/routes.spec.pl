entry shortest(atom, atom, any, any).
shortest(atom, atom, any, any) => shortest(atom, atom, list(atom), int).
route(atom, atom, list(atom), any, any) => route(atom, atom, list(atom), list(atom), int).
linked(atom, any, any) => linked(atom, atom, int).
road(any, any, any) => road(atom, atom, int).
