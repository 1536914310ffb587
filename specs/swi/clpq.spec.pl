% SWI-Prolog's library(clpq).

typedef clpq_constraint ---> (clpq_constraint, clpq_constraint) ; (clpq_constraint ; clpq_constraint)
  ; any=any ; any=:=any ; any=\=any ; any<any ; any>any ; any=<any ; any>=any ; <=(any, any).

exports([bb_inf/3, bb_inf/4, clp_type/2, inf/4, sup/4, ordering/1]).

{clpq_constraint} => {any}.
entailed(clpq_constraint) => entailed(any).
inf(any, any) => inf(any, any).
sup(any, any) => sup(any, any).
minimize(any) => minimize(any).
maximize(any) => maximize(any).
dump(list(any), any, any) => dump(any, any, list(any)).
