//! An atom that occurs once, and is one typing slip away from another.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{finding_at, related};
use crate::analysis::context::Context;
use crate::analysis::finding::{Code, Finding};
use crate::program::{ClauseId, Program};
use crate::syntax::{Functor, Span, Symbol, Term};

/// A program with more atoms than this, or with more near pairs, holds a vocabulary. Near words are normal there.
const MAX_ATOMS: usize = 1000;
const MAX_PAIRS: usize = 4;
/// Among more atoms than this, two are often near by chance. They must then stand in the same predicate.
const FEW_ATOMS: usize = 60;
/// Shorter words are often one letter from another word.
const MIN_LENGTH: usize = 4;
/// For one letter in the place of another, that holds up to a greater length.
const MIN_LENGTH_FOR_WRONG_LETTER: usize = 7;

/// An occurrence of an atom.
#[derive(Clone, Copy)]
struct Use {
    clause: ClauseId,
    span: Span,
    /// The head or goal that holds it, and in which argument.
    holder: Functor,
    position: usize,
}

pub(super) fn misspelt(cx: Context) -> Vec<Finding> {
    let program = cx.program;
    let Some(atoms) = atoms_of(program) else { return Vec::new() };
    let mut words: Vec<(&str, &[Use])> = atoms
        .iter()
        .map(|(name, uses)| (name.as_str(), &uses[..]))
        .filter(|(name, _)| is_word(name))
        .collect();
    words.sort_unstable_by_key(|(name, _)| *name);
    let mut hints = Vec::new();
    for group in words.chunk_by(|one, other| one.0.as_bytes()[0] == other.0.as_bytes()[0]) {
        for &(written, uses) in group {
            let &[own] = uses else { continue };
            let near = group.iter().filter(|(meant, _)| is_one_slip(written, meant));
            let mut linked =
                near.filter_map(|(meant, uses)| Some((meant, link(program, own, meant, uses, words.len())?)));
            let Some((meant, other)) = linked.next().filter(|_| is_only_data(program, written, own)) else {
                continue;
            };
            let message = format!("the atom {written} occurs only here; did you mean {meant}?");
            let mut hint = finding_at(program, own.clause, own.span, Code::MisspeltAtom, message);
            hint.related.push(related(program, other.clause, other.span, format!("{meant} is here")));
            hints.push(hint);
            if hints.len() > MAX_PAIRS {
                return Vec::new();
            }
        }
    }
    hints
}

/// The atoms in the arguments of heads and goals; `None` if there are too many.
fn atoms_of(program: &Program) -> Option<FxHashMap<Symbol, SmallVec<[Use; 1]>>> {
    let mut atoms: FxHashMap<Symbol, SmallVec<_>> = FxHashMap::default();
    for clause in program.clause_ids() {
        for_each_use(program, clause, |name, own| {
            let uses = atoms.entry(name).or_default();
            // A further use in the same table tells nothing new.
            let is_repeat = matches!(uses[..], [_, .., Use { holder, .. }] if holder == own.holder);
            if !(is_repeat && program[clause].head.is_row()) {
                uses.push(own);
            }
        });
        if atoms.len() > MAX_ATOMS {
            return None;
        }
    }
    Some(atoms)
}

fn for_each_use(program: &Program, clause: ClauseId, mut visit: impl FnMut(Symbol, Use)) {
    let head = program[clause].head.in_memory();
    for goal in std::iter::once(&*head).chain(program[clause].goals.leaves().map(|goal| goal.term())) {
        let Some(holder) = goal.functor() else { continue };
        for (position, argument) in goal.args().iter().enumerate().filter(|(_, it)| it.as_var().is_none()) {
            for term in argument.subterms() {
                if let Some(name) = term.as_atom().filter(|name| name.as_str().len() >= MIN_LENGTH - 1) {
                    visit(name, Use { clause, span: term.span, holder, position });
                }
            }
        }
    }
}

/// An occurrence of the near atom `meant` that `own` could be meant to match.
fn link(program: &Program, own: Use, meant: &str, uses: &[Use], atoms: usize) -> Option<Use> {
    let mut shares_clause = false;
    for_each_use(program, own.clause, |name, _| shares_clause |= name == meant);
    // Two names in one clause, or once each in one column of a table, are there to be told apart.
    let is_beside = |other: &Use| (other.holder, other.position) == (own.holder, own.position);
    if shares_clause || matches!(uses, [other] if is_beside(other) || other.clause > own.clause) {
        return None;
    }
    let is_near =
        |other: &Use| other.holder == own.holder || atoms <= FEW_ATOMS && is_for_program(program, *other);
    uses.iter().copied().find(is_near)
}

/// Whether the program itself gives the atom its meaning, as it does not for an option or a message.
fn is_for_program(program: &Program, own: Use) -> bool {
    match own.holder.name.as_str() {
        "=" | "==" | "\\=" | "\\==" | "member" | "memberchk" | "dif" => true,
        "assert" | "asserta" | "assertz" | "retract" | "retractall" => true,
        "test" => false,
        _ => program.callee(program[own.clause].module, own.holder, own.span).is_own(),
    }
}

/// The name of a predicate or a constructor has its other occurrences there.
fn is_only_data(program: &Program, name: &str, own: Use) -> bool {
    let is_functor =
        |term: &Term| !term.args().is_empty() && term.functor().is_some_and(|own| own.name == name);
    is_for_program(program, own)
        && !program.predicates.iter().any(|predicate| predicate.functor.name == name)
        && !program.clauses.iter().any(|clause| clause.written.term.in_memory().subterms().any(is_functor))
}

fn is_word(name: &str) -> bool {
    // `true` stands in too many places to tell anything, and is one letter from `tue` and `tree`.
    name != "true"
        && name.starts_with(|letter: char| letter.is_alphabetic())
        && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
}

/// Whether one letter inside a word is dropped, added, swapped with the next or, in a long word, wrong.
/// Words that differ at the end or in a digit, as `cat` and `cats` or `row1` and `row2`, differ on purpose.
fn is_one_slip(written: &str, meant: &str) -> bool {
    if written.len().abs_diff(meant.len()) > 1 {
        return false;
    }
    let same = written.bytes().zip(meant.bytes()).take_while(|(one, other)| one == other).count();
    let word_start = meant.as_bytes()[..same].iter().rposition(|byte| *byte == b'_').map_or(0, |at| at + 1);
    let word_length = meant.as_bytes()[word_start..].iter().take_while(|byte| **byte != b'_').count();
    let is_letter = u8::is_ascii_lowercase;
    let is_inside = |rest: &[u8]| rest.first().is_some_and(is_letter);
    let is_doubled = |letter: u8| same > 0 && meant.as_bytes()[same - 1] == letter;
    let is_extra = |longer: &[u8], shorter: &[u8]| matches!(longer, [letter, rest @ ..] if is_letter(letter) && rest == shorter && (is_inside(rest) || is_doubled(*letter)));
    let (own, other) = (&written.as_bytes()[same..], &meant.as_bytes()[same..]);
    let is_slip = match (own, other) {
        ([a, b, rest @ ..], [c, d, others @ ..]) if (a, b, rest) == (d, c, others) => {
            is_letter(a) && is_letter(b)
        }
        ([a, rest @ ..], [b, others @ ..]) if rest == others => {
            is_letter(a) && is_letter(b) && is_inside(rest) && word_length >= MIN_LENGTH_FOR_WRONG_LETTER
        }
        _ => is_extra(own, other) || is_extra(other, own),
    };
    is_slip && same > word_start && word_length >= MIN_LENGTH
}
