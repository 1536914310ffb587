% The types that the author of queens.pl meant.
entry nqueens(nat, any).
nqueens(nat, any) => nqueens(nat, list(int)).
constrain_queens(list(anyfd)) => constrain_queens(list(anyfd)).
safe(anyfd, list(anyfd), int) => safe(anyfd, list(anyfd), int).
noattack(anyfd, anyfd, int) => noattack(anyfd, anyfd, int).
