% SWI-Prolog's library(gensym).

gensym(atomic, any) => gensym(any, atomic).
gensym(atomic, var) => gensym(any, atom).
reset_gensym => reset_gensym.
reset_gensym(atomic) => reset_gensym(any).
