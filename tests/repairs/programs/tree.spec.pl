typedef tree ---> leaf ; node(tree, int, tree).
typedef report ---> report(list(int), int, int).
entry tree_report(list(int), any).
tree_report(list(int), any) => tree_report(list(int), report).
build(list(int), tree, any) => build(list(int), tree, tree).
insert(tree, int, any) => insert(tree, int, tree).
in_order(tree, any) => in_order(tree, list(int)).
height(tree, any) => height(tree, int).
total(list(int), int, any) => total(list(int), int, int).
