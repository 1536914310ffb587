//! `:- entry` and `:- typedef`, which read in any program although it does not declare those operators.

use super::scan::{directive_name, read_piece};
use crate::syntax::{Operator, OperatorKind, ReadTerm, Span, Symbol, Syntax, SyntaxError, Term};

/// The syntax of a program's spec file.
pub fn spec_syntax(program_syntax: &Syntax) -> Syntax {
    with_operators(
        program_syntax,
        &[
            (1150, OperatorKind::Fx, "typedef"),
            (1150, OperatorKind::Fx, "entry"),
            (1150, OperatorKind::Fx, "meta_predicate"),
            (1130, OperatorKind::Xfx, "--->"),
            (1200, OperatorKind::Xfx, "=>"),
            (200, OperatorKind::Fy, "@"),
            (200, OperatorKind::Fy, "?"),
        ],
    )
}

pub(super) fn with_operators(syntax: &Syntax, operators: &[(u16, OperatorKind, &str)]) -> Syntax {
    let mut syntax = syntax.clone();
    for &(priority, kind, name) in operators {
        syntax.operators.define(Operator { priority, kind, name: Symbol::new(name) });
    }
    syntax
}

/// Reads a clause that did not read once more, if it starts like a spec directive.
pub(super) fn reread(text: &str, clause: Span, syntax: &Syntax) -> Option<Result<ReadTerm, SyntaxError>> {
    let piece = &text[clause.range()];
    if !matches!(directive_name(piece)?, "entry" | "typedef") {
        return None;
    }
    let syntax = with_operators(&spec_syntax(syntax), &[(1130, OperatorKind::Xfx, "-->")]);
    read_piece(piece, clause.start, &syntax)
}

/// The goal of a directive as `entry(Goal)` or `typedef('--->'(Name, Alternatives))`, if it is either.
pub(super) fn normal_form(goal: &Term) -> Option<Term> {
    let typedef = |name: &Term, alternatives: &Term| {
        let parts = [name.clone(), alternatives.clone()];
        let rule = Term::compound(Symbol::new("--->"), parts, name.span.to(alternatives.span));
        Term::compound(Symbol::new("typedef"), [rule], goal.span)
    };
    match goal.parts()? {
        ("entry", [_]) => Some(goal.clone()),
        ("typedef", [rule]) => Some(match rule.parts() {
            Some(("-->", [name, alternatives])) => typedef(name, alternatives),
            _ => goal.clone(),
        }),
        ("-->" | "--->", [left, alternatives]) => match left.parts()? {
            ("typedef", [name]) => Some(typedef(name, alternatives)),
            _ => None,
        },
        _ => None,
    }
}
