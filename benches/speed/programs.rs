//! Generated programs that grow in one direction.

use std::fmt::Write;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).fold(String::new(), |mut text, n| {
        let _ = writeln!(text, "{}", line(n));
        text
    })
}

/// A binary tree of list predicates, with two clauses each.
pub fn predicates(clauses: usize) -> String {
    let count = clauses / 2;
    let predicate = |n: usize| {
        let calls: String = [2 * n + 1, 2 * n + 2]
            .iter()
            .filter(|child| **child < count)
            .map(|child| format!("p{child}(Xs, _), "))
            .collect();
        format!("p{n}([], 0).\np{n}([X|Xs], S) :- {calls}p{n}(Xs, T), S is T + X.")
    };
    ":- entry p0(list(int), any).\n".to_owned() + &lines(count, predicate)
}

pub fn facts(count: usize) -> String {
    fact_lines(count).map(|line| line + "\n").collect()
}

/// A table and one rule over it.
pub fn fact_lines(count: usize) -> impl Iterator<Item = String> {
    let table = (0..count).map(move |n| format!("road(town{n}, town{}, {n}).", (n * 7 + 1) % count));
    table.chain(["far(A, B) :- road(A, B, D), D > 100.".to_owned()])
}

pub fn list(length: usize) -> String {
    let items: Vec<String> = (0..length).map(|n| format!("key{n}-{n}")).collect();
    format!("data([{}]).\ntotal(S) :- data(D), pairs_values(D, Vs), sum_list(Vs, S).\n", items.join(", "))
}

pub fn body(length: usize) -> String {
    let goals = lines(length, |n| match n % 3 {
        0 => format!("X{} is X{n} + 1,", n + 1),
        1 => format!("step(X{n}, X{}),", n + 1),
        _ => format!("( X{n} > 5 -> X{0} = X{n} ; X{0} = 0 ),", n + 1),
    });
    format!(":- entry long(int, any).\nlong(X0, Y) :-\n{goals}Y = X{length}.\nstep(X, Y) :- Y is X * 2.\n")
}

pub fn chain(depth: usize) -> String {
    let calls = lines(depth, |n| format!("c{n}(X, Y) :- c{}(X, Z), Y is Z + 1.", n + 1));
    format!(":- entry c0(int, any).\n{calls}c{depth}(X, X).\n")
}

/// The last variable stands for a term with 2 to the `count` leaves.
pub fn repeated_variable(count: usize) -> String {
    let equations = lines(count, |n| format!("X{} = f(X{n}, X{n}),", n + 1));
    format!("big(Y) :- X0 = a,\n{equations}same(X{count}, Y), big(Y).\nbig(a).\nsame(X, X).\n")
}

pub fn mutual_builders(count: usize) -> String {
    lines(count, |n| {
        let (left, right) = ((n + 1) % count, (n * 5 + 3) % count);
        format!(
            "b{n}(leaf{n}).\nb{n}(f(X, Y)) :- b{left}(X), b{right}(Y).\nb{n}(g{n}([X, Y])) :- b{right}(X), b{n}(Y)."
        )
    })
}
