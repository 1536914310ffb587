//! Seeded one-edit faults, of the kinds that change what a program computes and keep it well formed.

use telltale::syntax::{Dialect, ReadTerm, Reader, Span, Syntax, Term, TokenClass, classify};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edit {
    WrongVariable,
    WrongNumber,
    WrongOperator,
    SwappedArguments,
    SwappedGoals,
    DroppedGoal,
    DroppedClause,
    DroppedCut,
}

#[derive(Debug, Clone)]
pub struct Fault {
    pub edit: Edit,
    /// The whole program. Its lines are those of the original.
    pub text: String,
    /// As in `partition/4`.
    pub predicate: String,
    /// The first line of the clause that was edited or dropped.
    pub clause_line: usize,
    /// The text before and after the edit.
    pub description: String,
}

impl Edit {
    pub fn deletes(self) -> bool {
        matches!(self, Self::DroppedGoal | Self::DroppedClause | Self::DroppedCut)
    }
}

impl Fault {
    /// A clause that was dropped has no place but its predicate.
    pub fn is_named_by(&self, suspect: &serde_json::Value) -> bool {
        suspect["predicate"] == self.predicate
            && (self.edit == Edit::DroppedClause || suspect["clause_line"] == self.clause_line)
    }
}

const OPERATORS: [(&str, &str); 14] = [
    ("<", "=<"),
    ("=<", "<"),
    (">", ">="),
    (">=", ">"),
    ("<", ">"),
    ("=<", ">="),
    ("=:=", "=\\="),
    ("=\\=", "=:="),
    ("==", "\\=="),
    ("@<", "@>"),
    ("+", "-"),
    ("-", "+"),
    ("*", "+"),
    ("is", "="),
];

struct Change {
    edit: Edit,
    span: Span,
    new: String,
}

/// Every fault of the clauses whose predicates `is_wanted`, in a seeded order in which the kinds take turns.
pub fn faults(text: &str, seed: u64, is_wanted: impl Fn(&str) -> bool) -> Vec<Fault> {
    let (mut random, syntax) = (fastrand::Rng::with_seed(seed), Syntax::new(Dialect::Swi));
    let (mut reader, mut faults) = (Reader::new(text), Vec::new());
    while let Some(read) = reader.next_term(&syntax) {
        let Some((clause, predicate)) =
            read.ok().and_then(|clause| Some((clause.clone(), predicate(&clause.term)?)))
        else {
            continue;
        };
        let clause_line = text[..clause.span.start as usize].matches('\n').count() + 1;
        for Change { edit, span, mut new } in
            changes(text, &clause, &mut random).into_iter().filter(|_| is_wanted(&predicate))
        {
            let old = &text[span.range()];
            let description = format!("{} => {}", squeezed(old), squeezed(&new));
            new += &"\n".repeat(old.matches('\n').count().saturating_sub(new.matches('\n').count()));
            let mut text = text.to_owned();
            text.replace_range(span.range(), &new);
            faults.push(Fault { edit, text, predicate: predicate.clone(), clause_line, description });
        }
    }
    random.shuffle(&mut faults);
    let mut turns = std::collections::BTreeMap::new();
    faults.sort_by_cached_key(|fault| *turns.entry(fault.edit).and_modify(|turn| *turn += 1).or_insert(0));
    faults
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(60).collect()
}

/// `None` for a directive.
pub fn predicate(clause: &Term) -> Option<String> {
    let (head, extra) = match clause.parts()? {
        (":-" | "?-", [_]) => return None,
        ("-->", [head, _]) => (head, 2),
        (":-" | "=>", [head, _]) => (head.chain(",").next()?, 0),
        _ => (clause, 0),
    };
    head.parts().map(|(name, args)| format!("{name}/{}", args.len() + extra))
}

fn changes(text: &str, clause: &ReadTerm, random: &mut fastrand::Rng) -> Vec<Change> {
    let slice = |span: Span| &text[span.range()];
    let swap = |edit, left: Span, right: Span| {
        let between = slice(Span { start: left.end, end: right.start });
        // A term in parentheses is wider than its span.
        (between.trim() == "," && slice(left) != slice(right)).then(|| Change {
            edit,
            span: left.to(right),
            new: [slice(right), between, slice(left)].concat(),
        })
    };
    let mut changes = vec![Change { edit: Edit::DroppedClause, span: clause.span, new: String::new() }];
    for term in clause.term.subterms() {
        let written = slice(term.span);
        if term.as_var().is_some() && !written.starts_with('_') {
            let others = clause
                .var_names
                .iter()
                .map(|name| name.as_str())
                .filter(|name| *name != written && *name != "_");
            let new = random.choice(others.collect::<Vec<_>>()).map(str::to_owned);
            changes.extend(new.map(|new| Change { edit: Edit::WrongVariable, span: term.span, new }));
        } else if let Some(number) = term.as_int().filter(|_| written.parse::<u32>().is_ok()) {
            let new = if number == 0 || random.bool() { number + 1 } else { number - 1 };
            changes.push(Change { edit: Edit::WrongNumber, span: term.span, new: new.to_string() });
        } else if term.parts().is_some_and(|(name, _)| written.starts_with(&format!("{name}("))) {
            changes.extend(
                term.args()
                    .windows(2)
                    .filter_map(|pair| swap(Edit::SwappedArguments, pair[0].span, pair[1].span)),
            );
        }
    }
    if let Some((":-" | "-->" | "=>", [_, body])) = clause.term.parts() {
        let goals: Vec<&Term> = body.chain(",").collect();
        changes
            .extend(goals.windows(2).filter_map(|pair| swap(Edit::SwappedGoals, pair[0].span, pair[1].span)));
        for goal in goals {
            let edit = if slice(goal.span) == "!" { Edit::DroppedCut } else { Edit::DroppedGoal };
            changes.push(Change { edit, span: goal.span, new: "true".to_owned() });
        }
    }
    for (span, class) in classify(slice(clause.span), Dialect::Swi) {
        let span = Span { start: span.start + clause.span.start, end: span.end + clause.span.start };
        let fitting = OPERATORS.iter().filter(|(old, _)| *old == slice(span) && class != TokenClass::Comment);
        changes.extend(fitting.map(|(_, new)| Change {
            edit: Edit::WrongOperator,
            span,
            new: format!(" {new} "),
        }));
    }
    changes
}
