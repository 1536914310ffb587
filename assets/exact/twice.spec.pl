typedef numeral ---> z ; s(numeral).
typedef even    ---> z ; s(odd).
typedef odd     ---> s(even).

twice(numeral, any) => twice(numeral, even).
