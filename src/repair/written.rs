//! A clause as it is written: its subterms with their roles, its text, and the names in view.

use super::edit::Edit;
use super::tokens::Tokens;
use crate::analysis::{Context, unused_variables};
use crate::program::{Clause, ClauseId, Control, MetaArg, Neck, Target};
use crate::spec::Provided;
use crate::syntax::{Functor, Span, Symbol, Term, TokenClass};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Head,
    Goal,
    /// An item of a grammar rule's body.
    Nonterminal,
    /// A goal that is called with this many more arguments.
    Closure(usize),
    Data,
}

/// A subterm as it is written: a list is one node, whose children are its elements and its tail.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    pub term: &'a Term,
    pub role: Role,
    /// The goal or head that contains it, with the role of that goal or head.
    pub within: (&'a Term, Role),
}

pub(super) struct WrittenClause<'a> {
    pub cx: Context<'a>,
    pub clause: &'a Clause,
    pub tokens: Tokens<'a>,
    /// Outside in, and left to right.
    pub nodes: Vec<Node<'a>>,
    /// Each run of goals that commas join.
    pub conjunctions: Vec<Vec<&'a Term>>,
    unused: Vec<Symbol>,
}

impl<'a> WrittenClause<'a> {
    pub fn new(cx: Context<'a>, clause: ClauseId) -> Self {
        let clause = &cx.program[clause];
        let tokens =
            Tokens::of(cx.program[clause.file].text.as_str(), clause.written.span, cx.program.dialect);
        let (nodes, conjunctions, unused) = (Vec::new(), Vec::new(), unused_variables(&clause.written));
        let mut written = Self { cx, clause, tokens, nodes, conjunctions, unused };
        written.collect_nodes();
        written
    }

    fn collect_nodes(&mut self) {
        let own = |term, role| Node { term, role, within: (term, role) };
        let whole = &self.clause.written.term;
        let mut pending = match whole.parts() {
            Some((":-" | "=>", [head, body])) => vec![own(body, Role::Goal), own(head, Role::Head)],
            Some(("-->", [head, body])) => vec![own(body, Role::Nonterminal), own(head, Role::Head)],
            Some((":-" | "?-", [goal])) => vec![own(goal, Role::Goal)],
            _ => vec![own(whole, Role::Head)],
        };
        while let Some(node) = pending.pop() {
            let is_body = matches!(node.role, Role::Goal | Role::Nonterminal);
            match Control::of_term(node.term) {
                Some(Control::And) if is_body => {
                    let goals: Vec<&Term> = node.term.chain(",").collect();
                    pending.extend(goals.iter().rev().map(|goal| own(goal, node.role)));
                    self.conjunctions.push(goals);
                }
                Some(Control::Or | Control::IfThen(_) | Control::Not) if is_body => {
                    pending.extend(node.term.args().iter().rev().map(|operand| own(operand, node.role)));
                }
                _ => {
                    self.nodes.push(node);
                    let children = self.children(node.term).into_iter().enumerate().rev();
                    pending.extend(children.map(|(index, term)| match self.role_of_argument(node, index) {
                        role @ (Role::Goal | Role::Nonterminal) => own(term, role),
                        role => Node { term, role, within: node.within },
                    }));
                }
            }
        }
    }

    fn children(&self, term: &'a Term) -> Vec<&'a Term> {
        match self.written_list(term) {
            Some((items, tail)) => items.into_iter().chain(tail).collect(),
            None if self.is_text(term) => Vec::new(),
            None => term.args().iter().collect(),
        }
    }

    fn role_of_argument(&self, parent: Node, index: usize) -> Role {
        let (Some(functor), Role::Goal | Role::Nonterminal) = (self.called(parent), parent.role) else {
            return Role::Data;
        };
        let mode = match self.cx.program.resolve(self.clause.module, functor) {
            _ if parent.role == Role::Nonterminal && functor.name == "{}" => Some(MetaArg::Closure(0)),
            Some(Target::Defined(id)) => {
                self.cx.program[id].meta_args.as_ref().and_then(|modes| modes.get(index).copied())
            }
            _ => Some(builtin_mode(functor, index)),
        };
        match mode {
            Some(MetaArg::Closure(0)) => Role::Goal,
            Some(MetaArg::Closure(extra)) => Role::Closure(extra),
            Some(MetaArg::Grammar) => Role::Nonterminal,
            _ => Role::Data,
        }
    }

    /// The elements between one pair of square brackets, and what follows the bar.
    pub fn written_list(&self, term: &'a Term) -> Option<(Vec<&'a Term>, Option<&'a Term>)> {
        self.tokens.after(term.span.start).filter(|first| first.text == "[")?;
        let (mut items, mut rest) = (Vec::new(), term);
        while let Some((item, tail)) = rest.as_cons() {
            items.push(item);
            match self.tokens.after(self.outer(item).end)?.text {
                "," => rest = tail,
                "|" => return Some((items, Some(tail))),
                _ => return Some((items, None)),
            }
        }
        None
    }

    /// Whether it is written between double quotes or back quotes.
    pub fn is_text(&self, term: &Term) -> bool {
        self.tokens
            .after(term.span.start)
            .is_some_and(|first| first.span == term.span && first.class == TokenClass::Text)
    }

    /// Where the name of an atom, a compound or an infix operator stands.
    pub fn name_span(&self, term: &Term) -> Option<Span> {
        let name = term.functor()?.name;
        let is_name = |token: &super::tokens::Token| name == token.text.trim_matches('\'');
        let infix = match term.args() {
            [left, _] => self.tokens.after(self.outer(left).end).filter(|token| token.text != ","),
            _ => None,
        };
        infix.or_else(|| self.tokens.after(term.span.start)).filter(is_name).map(|token| token.span)
    }

    /// Whether it is written as a name, with its arguments in parentheses if it has any.
    pub fn is_plain(&self, term: &Term) -> bool {
        self.name_span(term).is_some_and(|name| {
            let has_parenthesis = self.tokens.text[name.end as usize..].starts_with('(');
            name.start == term.span.start && (term.args().is_empty() || has_parenthesis)
        })
    }

    pub fn outer(&self, term: &Term) -> Span {
        self.tokens.grouped(term.span)
    }

    pub fn text(&self, term: &Term) -> &'a str {
        self.tokens.slice(self.outer(term))
    }

    pub fn quote(&self, term: &Term) -> String {
        self.tokens.quote(term.span)
    }

    pub fn variable_name(&self, term: &Term) -> Option<&'static str> {
        term.as_var().map(|var| self.clause.written.var_names[var.index()].as_str())
    }

    pub fn is_unused(&self, term: &Term) -> bool {
        self.variable_name(term).is_some_and(|name| self.unused.iter().any(|unused| *unused == name))
    }

    /// The variables that are meant to be used.
    pub fn variables(&self) -> impl Iterator<Item = &'static str> {
        self.clause.written.var_names.iter().map(|name| name.as_str()).filter(|name| !name.starts_with('_'))
    }

    /// `stem`, or `stem` with a number if the clause or `taken` has that variable already.
    pub fn fresh_variable(&self, stem: &str, taken: &[String]) -> String {
        let numbered = (1..).map(|number| format!("{}{number}", stem.trim_end_matches(char::is_numeric)));
        let is_free = |name: &String| !taken.contains(name) && self.variables().all(|own| own != name);
        std::iter::once(stem.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
    }

    /// How many arguments are added to the written ones, by a grammar rule or a meta-call.
    pub fn hidden_arguments(&self, role: Role) -> usize {
        match role {
            Role::Head if self.clause.neck == Neck::Grammar => 2,
            Role::Nonterminal => 2,
            Role::Closure(extra) => extra,
            Role::Head | Role::Goal | Role::Data => 0,
        }
    }

    pub fn called(&self, node: Node) -> Option<Functor> {
        node.term.functor().map(|own| Functor { arity: own.arity + self.hidden_arguments(node.role), ..own })
    }

    fn provided(&self, functor: Functor) -> Provided {
        match self.cx.program.resolve(self.clause.module, functor) {
            Some(Target::Library { library, functor }) => self.cx.spec.provided(functor, Some(library)),
            _ => self.cx.spec.provided(functor, None),
        }
    }

    pub fn is_predicate(&self, functor: Functor) -> bool {
        self.cx.program.resolve(self.clause.module, functor).is_some()
            || !matches!(self.provided(functor), Provided::Missing)
    }

    /// Adds goals in front of `goal`, laid out as it is.
    pub fn insert_before(&self, edit: Edit, (goal, role): (&Term, Role), goals: &[String]) -> Edit {
        let span = self.outer(goal);
        let separator = self.separator(span);
        let added = match role {
            Role::Nonterminal => format!("{{ {} }}{separator}", goals.join(", ")),
            _ => goals.join(&separator) + &separator,
        };
        // A comma would split an argument in two, and would end the scope of `\+`.
        let is_in_conjunction =
            self.conjunctions.iter().flatten().any(|other| std::ptr::eq(*other, goal)) || span != goal.span;
        let follows_neck = self
            .tokens
            .before(span.start)
            .is_some_and(|token| matches!(token.text, ":-" | "-->" | "=>" | "->" | "*->" | ";" | "{"));
        match is_in_conjunction || follows_neck {
            true => edit.and_insert(goal.span.start, added),
            false => edit.and_insert(span.start, format!("({added}")).and_insert(span.end, ")"),
        }
    }

    /// Puts each of these terms where the one `by` places before it stands, going round.
    pub fn rotate(&self, terms: &[&Term], by: usize) -> Edit {
        let moved = terms.iter().zip(terms.iter().cycle().skip(by));
        moved.fold(Edit::default(), |edit, (place, term)| edit.and(self.outer(place), self.text(term)))
    }

    /// What separates the goal at `span` from one before it.
    pub fn separator(&self, span: Span) -> String {
        let indent = self.tokens.indent(span.start);
        indent.map_or(", ".to_owned(), |indent| format!(",{}{indent}", self.tokens.line_end()))
    }
}

/// How the common meta-predicates use an argument. An edit inside any other is made as in data.
fn builtin_mode(functor: Functor, index: usize) -> MetaArg {
    match (functor.name.as_str(), index) {
        ("findall" | "bagof" | "setof" | "aggregate_all" | "^", 1)
        | ("once" | "ignore" | "not" | "forall" | "initialization", 0)
        | ("forall", 1)
        | ("catch", 0 | 2) => MetaArg::Closure(0),
        ("call" | "maplist" | "foldl", 0) => MetaArg::Closure(functor.arity - 1),
        ("include" | "exclude" | "partition", 0) => MetaArg::Closure(1),
        ("phrase", 0) => MetaArg::Grammar,
        _ => MetaArg::Data,
    }
}
