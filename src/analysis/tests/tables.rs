//! Large tables of facts, whose rows stay in the text.

use super::*;
use crate::findings;

const ROWS: usize = 21_000;

fn table(row: impl Fn(usize) -> String) -> String {
    (0..ROWS).map(|number| row(number) + "\n").collect()
}

fn roads() -> String {
    table(|number| format!("road(town{number}, {number})."))
}

#[test]
fn a_check_keeps_no_row() {
    let rules = "far(A) :- road(A, D), D > 100.\nnear :- road(town7, _).\nrun(G) :- unknown(G).\n\
        road(A, D) :- road(A, D).\nspin(A) :- road(A, _), spin(A).\n";
    let project = project(&(roads() + rules), "road(any, any) => road(atom, nat).");
    let (program, types) = (&project.program, &project.spec.types);
    let checked =
        findings::check(Context::new(program, &project.spec), Strictness::Strict, &Progress::default());
    assert!(checked.findings.iter().any(|finding| finding.code == Code::UnknownPredicate));
    assert_eq!(program.clauses[ROWS - 1].head.kept_rows(), Some(0));
    assert!(!types.has_constant_type(crate::syntax::Constant::Int(ROWS as i64 - 1)));
}

#[test]
fn a_late_row_adds_to_the_type() {
    expect(&(roads() + "road(last, far). \nlong :- road(_, D),\n D > 1. %~ warning illegal-call"), "");
}

#[test]
fn a_late_row_may_be_the_only_match_or_break_the_spec() {
    let calls = "found :- road(town20900, D), atom_length(D, _).\n";
    for before in ["road(town20900, 0).\n".to_owned(), roads()] {
        let text = before + "road(last, far). %~ warning incorrect-success\n" + calls;
        expect(&text, "road(any, any) => road(atom, nat).");
    }
    assert_eq!(
        inferred(&(roads() + "road(last, far).\nfound(D) :- road(last, D).\n"), "entry found(any)."),
        inferred("road(town0, 0).\nroad(last, far).\nfound(D) :- road(last, D).\n", "entry found(any)."),
    );
}

#[test]
fn rows_draw_hints() {
    let text =
        table(|number| format!("colour({number}, yellow).")) + "colour(20500, yellow).\ncolour(0, yelow).\n";
    let Project { program, spec } = project(&text, "");
    let hints = hints(Context::new(&program, &spec), &[]);
    let found: Vec<_> = hints.iter().map(|hint| (hint.code, hint.location.position().line)).collect();
    assert_eq!(found, [(Code::DuplicateClause, ROWS + 1), (Code::MisspeltAtom, ROWS + 2)]);
}

#[test]
fn a_row_reads_again_with_the_operators_and_flags_of_its_place() {
    let rest = ":- op(700, xfx, to).\nroad(a to b, \"x\").\nroad(c to d, \"y\").\n\
        :- op(0, xfx, to).\n:- set_prolog_flag(double_quotes, atom).\nroad(e, 1).\nroad(f, \"z\").\n";
    let (large, small) = (project(&(roads() + rest), "").program, project(rest, "").program);
    for (row, plain) in large.clauses.iter().rev().zip(small.clauses.iter().rev()) {
        assert!(row.head.is_row() && !plain.head.is_row());
        assert!(row.head.same_as(&plain.head) && row.head.in_memory().same_as(&plain.head));
        assert_eq!(row.head.args()[1].span.end + 1, row.head.span.end);
    }
}
