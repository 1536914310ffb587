% SWI-Prolog's library(ugraphs). A graph is a list of Vertex-Neighbours.

exports([complement/2, compose/3, connect_ugraph/3, top_sort/3]).

lenient([vertices_edges_to_ugraph/3, vertices/2, edges/2, add_vertices/3, del_vertices/3, add_edges/3, del_edges/3,
    neighbours/3, neighbors/3, reachable/3, top_sort/2, transitive_closure/2, transpose_ugraph/2, ugraph_union/3]).

vertices_edges_to_ugraph(list(V), list(pair(V, V)), any) => vertices_edges_to_ugraph(any, any, list(pair(V, list(V)))).
vertices_edges_to_ugraph(open_list(any), list(any), any) => vertices_edges_to_ugraph(any, any, list(any)).
_ => vertices_edges_to_ugraph(any, any, list(any)).
vertices(list(pair(V, any)), any) => vertices(any, list(V)).
_ => vertices(any, list(any)).
edges(list(pair(V, list(V))), any) => edges(any, list(pair(V, V))).
_ => edges(any, list(any)).
add_vertices(list(pair(V, list(V))), list(V), any) => add_vertices(any, any, list(pair(V, list(V)))).
_ => add_vertices(any, any, any).
del_vertices(list(pair(V, list(V))), list(any), any) => del_vertices(any, any, list(pair(V, list(V)))).
_ => del_vertices(any, any, any).
add_edges(list(pair(V, list(V))), list(pair(V, V)), any) => add_edges(any, any, list(pair(V, list(V)))).
_ => add_edges(any, any, any).
del_edges(list(pair(V, list(V))), list(pair(any, any)), any) => del_edges(any, any, list(pair(V, list(V)))).
_ => del_edges(any, any, any).
neighbours(any, list(pair(V, list(V))), any) => neighbours(V, any, list(V)).
_ => neighbours(any, any, any).
neighbors(any, list(pair(V, list(V))), any) => neighbors(V, any, list(V)).
_ => neighbors(any, any, any).
reachable(V, list(pair(V, list(V))), any) => reachable(any, any, list(V)).
_ => reachable(any, any, any).
top_sort(list(pair(V, list(V))), any) => top_sort(any, list(V)).
_ => top_sort(any, list(any)).
transitive_closure(list(pair(V, list(V))), any) => transitive_closure(any, list(pair(V, list(V)))).
_ => transitive_closure(any, any).
transpose_ugraph(list(pair(V, list(V))), any) => transpose_ugraph(any, list(pair(V, list(V)))).
_ => transpose_ugraph(any, any).
ugraph_union(list(pair(V, list(V))), list(pair(V, list(V))), any) => ugraph_union(any, any, list(pair(V, list(V)))).
_ => ugraph_union(any, any, any).
