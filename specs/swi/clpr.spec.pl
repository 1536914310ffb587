% SWI-Prolog's library(clpr).

typedef clpr_constraint ---> (clpr_constraint, clpr_constraint) ; (clpr_constraint ; clpr_constraint)
  ; any=any ; any=:=any ; any=\=any ; any<any ; any>any ; any=<any ; any>=any ; <=(any, any).

exports([bb_inf/3, bb_inf/5, clp_type/2, inf/4, sup/4, ordering/1]).

{clpr_constraint} => {any}.
entailed(clpr_constraint) => entailed(any).
inf(any, any) => inf(any, any).
sup(any, any) => sup(any, any).
minimize(any) => minimize(any).
maximize(any) => maximize(any).
dump(list(any), any, any) => dump(any, any, list(any)).
