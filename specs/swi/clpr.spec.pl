% SWI-Prolog's library(clpr).

exports([bb_inf/3, bb_inf/5, clp_type/2, inf/4, sup/4, ordering/1]).

{compound} => {any}.
entailed(compound) => entailed(any).
inf(any, any) => inf(any, any).
sup(any, any) => sup(any, any).
minimize(any) => minimize(any).
maximize(any) => maximize(any).
dump(any, any, any) => dump(any, any, list(any)).
