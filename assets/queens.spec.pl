% How queens.pl is called. A session asks for the rest.
entry nqueens(nat, any).
