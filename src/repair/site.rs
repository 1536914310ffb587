//! A clause as the rules for a finding see it: as it is written, and with the finding's slice.

use super::likeness::UsageCounts;
use super::suspects::Suspect;
use super::written::WrittenClause;
pub(super) use super::written::{Node, Role};
use crate::analysis::{Context, Finding};
use crate::syntax::{Functor, Term};
use crate::types::TypeId;

pub(super) struct Site<'a> {
    written: WrittenClause<'a>,
    pub finding: &'a Finding,
    pub usage: &'a UsageCounts,
    suspect: &'a Suspect,
    /// The type of arithmetic expressions.
    expr: Option<TypeId>,
}

impl<'a> std::ops::Deref for Site<'a> {
    type Target = WrittenClause<'a>;

    fn deref(&self) -> &Self::Target {
        &self.written
    }
}

impl<'a> Site<'a> {
    pub fn new(cx: Context<'a>, finding: &'a Finding, suspect: &'a Suspect, usage: &'a UsageCounts) -> Self {
        let written = WrittenClause::new(cx, suspect.clause);
        Self { written, finding, usage, suspect, expr: cx.spec.standard_type("expr") }
    }

    /// What it costs to edit this term; `None` outside the slice.
    pub fn cost_at(&self, term: &Term) -> Option<i32> {
        self.suspect.cost_at(term.span).map(|cost| cost - 2 * i32::from(self.is_unused(term)))
    }

    /// Whether the finding asks for an arithmetic expression. Rules then offer neither `[X]` nor `"x"`:
    /// both evaluate, so they would silence the finding, but they are never what was meant.
    pub fn expects_number(&self) -> bool {
        let (Some(mismatch), Some(expr)) = (&self.finding.mismatch, self.expr) else { return false };
        let (types, (found, expected)) = (self.cx.types(), mismatch.types);
        expected == expr || expected == types.list(expr) && found == types.list(types.list_parts(found).0)
    }

    /// The names of the arithmetic functions that take this many arguments.
    pub fn evaluable_names(&self, arity: usize) -> impl Iterator<Item = &'static str> {
        let rules = self.expr.into_iter().flat_map(|expr| &self.cx.types().node(expr).rules);
        rules.filter(move |rule| rule.functor.arity == arity).map(|rule| rule.functor.name.as_str())
    }

    pub fn nodes_in_slice(&self) -> impl Iterator<Item = Node<'a>> {
        self.nodes.iter().copied().filter(|node| self.cost_at(node.term).is_some())
    }

    /// For a goal, whether the predicate exists. For a head or data, whether the functor also occurs elsewhere.
    pub fn is_known(&self, role: Role, written: Functor) -> bool {
        let is_own = |term: &&Term| term.functor() == Some(written);
        let here = self.clause.written.term.subterms().filter(is_own).take(1).count() as i32;
        match role {
            Role::Head | Role::Data => self.usage.uses(written) > here,
            _ => self.is_predicate(Functor { arity: written.arity + self.hidden_arguments(role), ..written }),
        }
    }
}
