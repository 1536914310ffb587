% SWI-Prolog's library(clpb).

:- op(300, fy, ~).
:- op(500, yfx, #).

typedef sat_expr ---> @var ; @int ; @atom ; v(?int) ; ~sat_expr ; sat_expr+sat_expr ; sat_expr*sat_expr
  ; sat_expr#sat_expr ; sat_expr=:=sat_expr ; sat_expr=\=sat_expr ; sat_expr=<sat_expr ; sat_expr>=sat_expr
  ; sat_expr<sat_expr ; sat_expr>sat_expr ; any^sat_expr ; +(list(sat_expr)) ; *(list(sat_expr))
  ; card(list(any), list(sat_expr)).

sat(sat_expr) => sat(any).
taut(sat_expr, any) => taut(any, nat).
sat_count(sat_expr, any) => sat_count(any, nat).
labeling(list(?int)) => labeling(list(nat)).
random_labeling(any, list(any)) => random_labeling(any, list(any)).
weighted_maximum(list(int), list(?int), any) => weighted_maximum(list(int), list(nat), int).
