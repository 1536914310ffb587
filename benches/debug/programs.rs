//! Programs by other authors, read where Debian installs them, each with a query that exercises it.

use std::path::Path;

use telltale::syntax::{Dialect, Reader, Syntax, Term};

use crate::faults::{Fault, faults, predicate};

const SEED: u64 = 1;
const GNU_EXAMPLES: &str = "/usr/share/doc/gprolog-doc/examples/ExamplesPl";
const SWI_LIBRARY: &str = "/usr/lib/swi-prolog/library";

/// The two halves share no program. Only the first guided the weights of the search.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Half {
    Tuning,
    Unseen,
}

/// A folder, a file in it, and a query. Within each folder the halves take turns.
const PROGRAMS: [(&str, &str, &str); 20] = [
    (GNU_EXAMPLES, "qsort", "qsort([27,74,17,33,94,18,46,17,83,2], Sorted, [])"),
    (GNU_EXAMPLES, "queens", "queens(5, Queens)"),
    (GNU_EXAMPLES, "queensn", "q([1,2,3,4], Queens)"),
    (GNU_EXAMPLES, "tak", "tak(6, 4, 2, Value)"),
    (GNU_EXAMPLES, "poly_10", "test_poly(P), poly_exp(3, P, Cube)"),
    (GNU_EXAMPLES, "crypt", "mult([8,4,3], 6, Product), sum2(Product, [9,9,7], Sum)"),
    (GNU_EXAMPLES, "ham", "cycle_ham([a,b,c,j,l,k,t,d], Cycle) ; chain_ham([a,b,c,d], [], Cycle)"),
    (
        GNU_EXAMPLES,
        "cal",
        "day_of_week(1993, 4, 9, A), day_of_week(2000, 2, 29, B), day_of_week(1899, 12, 31, C)",
    ),
    (GNU_EXAMPLES, "reducer", "try(fac(2), Value)"),
    (GNU_EXAMPLES, "meta_qsort", "interpret(qsort([3,1,4,2], Sorted, []))"),
    (
        SWI_LIBRARY,
        "ordsets",
        "ord_union([a,c,e], [b,c,f], U), ord_subtract(U, [c,d,f], D), ord_add_element(D, c, A), ord_symdiff(A, [a,d,z], S)",
    ),
    (
        SWI_LIBRARY,
        "lists",
        "permutation([1,2,3], P), nth1(2, P, N), sum_list(P, S), max_list(P, M), last(P, L), subtract(P, [N], R)",
    ),
    (
        SWI_LIBRARY,
        "assoc",
        "list_to_assoc([c-3,a-1,e-5], A), put_assoc(d, A, 4, B), put_assoc(b, B, 2, C), put_assoc(f, C, 6, D), del_assoc(c, D, V, E), assoc_to_list(E, L)",
    ),
    (
        SWI_LIBRARY,
        "heaps",
        "list_to_heap([3-c,1-a,4-d,2-b,5-e], H), get_from_heap(H, P, K, I), add_to_heap(I, 0, z, J), heap_to_list(J, L), heap_size(J, N)",
    ),
    (
        SWI_LIBRARY,
        "ugraphs",
        "vertices_edges_to_ugraph([], [a-b,b-c,a-d,d-c], G), transitive_closure(G, C), top_sort(G, T), reachable(b, G, R)",
    ),
    (
        SWI_LIBRARY,
        "rbtrees",
        "list_to_rbtree([c-3,a-1], A), rb_insert(A, e, 5, B), rb_insert(B, d, 4, C), rb_insert(C, b, 2, D), rb_delete(D, a, E), rb_visit(E, L)",
    ),
    (
        SWI_LIBRARY,
        "pairs",
        "pairs_keys_values(P, [b,a,b,c], [1,2,3,2]), transpose_pairs(P, T), group_pairs_by_key(T, G), pairs_values(G, V)",
    ),
    (
        SWI_LIBRARY,
        "apply",
        "partition(<(2), [1,3,2,5], I, E), foldl(plus, I, 0, S), scanl(plus, E, 0, L), exclude(==(1), L, X), maplist(succ, X, Y)",
    ),
    (
        SWI_LIBRARY,
        "oset",
        "oset_union([a,c,e], [b,c], U), oset_diff(U, [c,d], D), oset_int(U, [a,b,z], I), oset_power(I, P)",
    ),
    (
        SWI_LIBRARY,
        "varnumbers",
        "max_var_number(f('$VAR'(1), g('$VAR'(0))), -1, M), varnumbers(f('$VAR'(1), g('$VAR'(0), '$VAR'(1))), T)",
    ),
];

pub struct Program {
    pub name: &'static str,
    pub half: Half,
    pub query: &'static str,
    pub text: String,
}

pub fn installed() -> anyhow::Result<Vec<Program>> {
    let read = |(index, (folder, name, query)): (usize, &(&str, &'static str, &'static str))| {
        let text = std::fs::read_to_string(Path::new(folder).join(format!("{name}.pl")))?;
        // The examples start themselves through `common`, and a module must not have the name of a loaded one.
        let text = text.replace(":- include(common).", "").replacen(":- module(", ":- module(copy_of_", 1);
        Ok(Program { name, half: if index % 2 == 0 { Half::Tuning } else { Half::Unseen }, query, text })
    };
    PROGRAMS.iter().enumerate().map(read).collect()
}

impl Program {
    pub fn faults(&self) -> Vec<Fault> {
        let names = self.reachable_names();
        faults(&self.text, SEED, |predicate| {
            predicate.rsplit_once('/').is_some_and(|(name, _)| names.contains(&name))
        })
    }

    /// The names of the predicates that the query may reach. An edit of any other cannot show.
    fn reachable_names(&self) -> Vec<&'static str> {
        let syntax = Syntax::new(Dialect::Swi);
        let names = |term: &Term| term.subterms().filter_map(|own| Some(own.parts()?.0)).collect::<Vec<_>>();
        let mut reader = Reader::new(&self.text);
        let clauses: Vec<Term> =
            std::iter::from_fn(|| reader.next_term(&syntax)).flatten().map(|read| read.term).collect();
        let mut reached = telltale::syntax::read_term(self.query, &syntax)
            .map(|read| names(&read.term))
            .unwrap_or_default();
        let mut next = 0;
        while let Some(name) = reached.get(next).copied() {
            let is_own = |clause: &&Term| {
                predicate(clause).is_some_and(|own| own.rsplit_once('/').is_some_and(|(own, _)| own == name))
            };
            for found in clauses.iter().filter(is_own).flat_map(names) {
                reached.extend((!reached.contains(&found)).then_some(found));
            }
            next += 1;
        }
        reached
    }
}
