//! Large terms are ordinary, and those past a limit are refused.

use super::*;
use crate::syntax::limits::{MAX_CONVERTED_DIGITS, MAX_NESTING, MAX_OPERATOR_DEPTH};

fn assert_round_trip(text: &str) {
    let syntax = swi();
    let read = read_term(text, &syntax).unwrap();
    assert!(Writer::new(&syntax.operators).with_var_names(&read.var_names).write(&read.term) == text);
}

fn nested(opening: &str, closing: &str, depth: usize) -> String {
    format!("{}a{}", opening.repeat(depth), closing.repeat(depth))
}

#[test]
fn long_lists_and_chains() {
    assert_round_trip(&format!("p([{}1])", "0, ".repeat(199_999)));
    for link in ["a, ", "a ; ", "a+", "a^"] {
        assert_round_trip(&nested(link, "", 50_000));
    }
    assert_round_trip(&nested("f(", ")", MAX_NESTING));
}

#[test]
fn many_variables() {
    let variables: String = (0..100_000).map(|number| format!("X{number}, ")).collect();
    let read = read(&format!("f({variables}X3, X99999)"), &swi());
    assert_eq!(read.var_names.len(), 100_000);
    assert_eq!(read.term.vars().skip(100_000).collect::<Vec<_>>(), [VarId(3), VarId(99_999)]);
}

#[test]
fn past_a_limit_only_that_clause_is_lost() {
    for clause in [
        nested("[", "]", MAX_NESTING + 1),
        nested("- ", "", MAX_NESTING + 1),
        nested("1+", "", MAX_OPERATOR_DEPTH as usize + 1),
        format!("0x{}", "f".repeat(MAX_CONVERTED_DIGITS + 1)),
    ] {
        let terms = read_all(&format!("{clause}. next."), &swi());
        assert!(matches!(&terms[..], [Err(error), Ok(_)] if error.is_limit()), "{}", &clause[..9]);
    }
}
