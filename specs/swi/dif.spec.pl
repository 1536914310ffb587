% SWI-Prolog's library(dif).

dif(any, any) => dif(any, any).
