//! Predicates by the names that people give them.

use super::goals::items;
use super::{ClauseId, PredId, Program, Target};
use crate::syntax::{Constant, Functor, Span, Symbol, Term, Writer, read_term};

impl Program {
    /// `safe/3`, with the module in front if it is not the root's and another predicate has that name too.
    pub fn name_of(&self, id: PredId) -> String {
        let (module, functor) = (self[id].module, self[id].functor);
        let name = format!("{}/{}", self.quoted(functor.name), functor.arity);
        let is_namesake = |other: &PredId| *other != id && self[*other].functor == functor;
        let is_plain =
            module == self.root_module() || !self.namesakes(functor).any(|other| is_namesake(&other));
        if is_plain { name } else { format!("{}:{name}", self.quoted(self[module].name)) }
    }

    /// Reads `p/2`, `p//0` or `m:p/2`. Without a module, the root module's view comes first.
    pub fn find_predicate(&self, text: &str) -> Option<PredId> {
        let text = text.trim();
        let (name, arity) = text.rsplit_once('/')?;
        let arity: usize = arity.trim().parse().ok()?;
        // The last slash but one may belong to the name, as in `\//2`.
        let as_nonterminal = || self.find_named(name.strip_suffix('/')?, arity.checked_add(2)?);
        self.find_named(name, arity).or_else(as_nonterminal)
    }

    fn find_named(&self, text: &str, arity: usize) -> Option<PredId> {
        let atom = |text: &str| {
            let quoted = read_term(text, &self.files[0].syntax).ok().and_then(|read| read.term.as_atom());
            quoted.unwrap_or_else(|| Symbol::new(text.trim()))
        };
        let seen_from = |module, functor| match self.resolve(module, functor) {
            Some(Target::Defined(id)) => Some(id),
            _ => None,
        };
        let functor = Functor { name: atom(text), arity };
        seen_from(self.root_module(), functor).or_else(|| self.namesakes(functor).next()).or_else(|| {
            let (module, name) = text.split_once(':')?;
            let (module, functor) = (self.module_named(atom(module))?, Functor { name: atom(name), arity });
            self.namesakes(functor)
                .find(|id| self[*id].module == module)
                .or_else(|| seen_from(module, functor))
        })
    }

    /// The predicates of this name, in whichever module.
    fn namesakes(&self, functor: Functor) -> impl Iterator<Item = PredId> {
        self.modules.iter().enumerate().flat_map(move |(index, module)| {
            let own = move |id: &PredId| self[*id].module.index() == index && self[*id].functor == functor;
            match module.visible.get(&functor) {
                Some(Target::Defined(id)) => Some(*id).filter(own),
                // Goal expansion may hide a definition.
                Some(Target::Expanded) => self.predicate_ids().find(own),
                _ => None,
            }
        })
    }

    fn quoted(&self, name: Symbol) -> String {
        Writer::new(&self.files[0].syntax.operators)
            .write(&Term::constant(Constant::Atom(name), Span::default()))
    }

    /// Whether the clause is a plunit test that is meant to fail or to throw, or is known not to work.
    pub fn expects_failure(&self, clause: ClauseId) -> bool {
        let head = &self[clause].head;
        if head.functor().map(Functor::parts) != Some(("test", 2)) {
            return false;
        }
        let is_failure = |option: &Term| match option.parts() {
            Some(("fail" | "false", []) | ("throws" | "error" | "blocked" | "fixme", [_, ..])) => true,
            Some(("all" | "set", [comparison])) => comparison.args().last().is_some_and(Term::is_nil),
            _ => false,
        };
        self.is_in_tests(clause) && items(&head.args()[1]).any(is_failure)
    }

    /// Whether it stands between `begin_tests` and `end_tests`.
    pub(crate) fn is_in_tests(&self, clause: ClauseId) -> bool {
        self[self[clause].module].name.as_str().starts_with(TEST_MODULE_PREFIX)
    }
}

/// plunit puts the block `lists` into the module `plunit_lists`.
pub(super) const TEST_MODULE_PREFIX: &str = "plunit_";
