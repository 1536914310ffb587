//! Where a clause's text names a predicate: in its goals, and in the goals and closures that these are given.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::analysis::Context;
use crate::program::{Callee, Control, MetaArg, ModuleId};
use crate::spec::Provided;
use crate::syntax::{Dialect, Functor, SourceText, Span, Term, TokenClass, classify};

/// A term that is called with `extra` more arguments.
#[derive(Clone, Copy)]
pub(super) struct Called<'t> {
    pub term: &'t Term,
    pub module: ModuleId,
    extra: usize,
}

impl Called<'_> {
    pub fn functor(self) -> Option<Functor> {
        self.term.functor().map(|functor| Functor { arity: functor.arity + self.extra, ..functor })
    }
}

pub(super) struct Goals<'a> {
    cx: Context<'a>,
    meta_args: FxHashMap<(Functor, ModuleId), Vec<MetaArg>>,
}

impl<'a> Goals<'a> {
    pub fn new(cx: Context<'a>) -> Self {
        Self { cx, meta_args: FxHashMap::default() }
    }

    /// All that `body` calls, asserts or retracts, in the order of its text. Variables are among them.
    pub fn of<'t>(&mut self, body: &'t Term, module: ModuleId) -> Vec<Called<'t>> {
        let (mut found, mut pending) = (Vec::new(), vec![Called { term: body, module, extra: 0 }]);
        while let Some(called) = pending.pop() {
            let inner = |term, extra| Called { term, extra, ..called };
            if let Some(operands) = Control::operands(called.term) {
                pending.extend(operands.iter().rev().map(|operand| inner(operand, called.extra)));
                continue;
            }
            let is_own = |functor| self.cx.program.callee(called.module, functor, called.term.span).is_own();
            match called.term.parts().filter(|_| !called.term.functor().is_some_and(is_own)) {
                Some((":", [name, goal])) => {
                    let named = name.as_atom().and_then(|name| self.cx.program.module_named(name));
                    pending.extend(named.map(|module| Called { term: goal, module, ..called }));
                }
                Some(("^" | ">>", [_, goal]) | ("{}", [goal])) => pending.push(inner(goal, 0)),
                Some((":-", [head, goal])) => pending.extend([inner(goal, 0), inner(head, 0)]),
                _ => {
                    found.push(called);
                    let Some(functor) = called.functor() else { continue };
                    let args = called.term.args().iter().zip(self.meta_args(functor, called.module)).rev();
                    pending.extend(args.filter_map(|(arg, meta)| match meta {
                        MetaArg::Closure(extra) => Some(inner(arg, *extra)),
                        MetaArg::Grammar => Some(inner(arg, 2)),
                        MetaArg::Data | MetaArg::Qualified => None,
                    }));
                }
            }
        }
        found
    }

    /// It may be shorter than the arity.
    fn meta_args(&mut self, functor: Functor, module: ModuleId) -> &[MetaArg] {
        let key = (functor, module);
        if let Entry::Vacant(entry) = self.meta_args.entry(key) {
            // So that `meta_call` lines which refer to each other come to an end.
            entry.insert(Vec::new());
            let args = self.find_meta_args(functor, module);
            self.meta_args.insert(key, args);
        }
        &self.meta_args[&key]
    }

    fn find_meta_args(&mut self, functor: Functor, module: ModuleId) -> Vec<MetaArg> {
        let provided = match self.cx.program.callee(module, functor, Span::default()) {
            Callee::Defined(id) => return self.cx.program[id].meta_args.clone().unwrap_or_default(),
            Callee::Imported { library, functor } => self.cx.spec.provided(functor, Some(library)),
            Callee::Primitive(_) | Callee::Expanded => return Vec::new(),
            Callee::Global => self.cx.spec.provided(functor, None),
        };
        // The walk over a clause knows these by name, so the specs need not describe them.
        match functor.parts() {
            ("call" | "maplist" | "foldl", arity @ 1..) => return vec![MetaArg::Closure(arity - 1)],
            ("findall", 3) => return vec![MetaArg::Data, MetaArg::Closure(0)],
            ("phrase", 2 | 3) => return vec![MetaArg::Grammar],
            ("assert" | "asserta" | "assertz" | "retract" | "retractall" | "clause", _)
            | ("$may_raise" | "$may_run", 1) => return vec![MetaArg::Closure(0)],
            _ => {}
        }
        let Provided::Specified(builtin) = provided else { return Vec::new() };
        builtin.meta_args.clone().unwrap_or_else(|| {
            let mut args = vec![MetaArg::Data; functor.arity];
            for line in &builtin.meta_calls {
                for called in self.of(&line.body, module) {
                    let is_it = |arg: &Term| arg.as_var().is_some() && arg.as_var() == called.term.as_var();
                    if let Some(position) = line.head.args().iter().position(is_it) {
                        args[position] = MetaArg::Closure(called.extra);
                    }
                }
            }
            args
        })
    }
}

/// Where the name of a term stands: before its first argument, or after it if the name is an infix operator.
pub(super) fn name_span(term: &Term, text: &SourceText, dialect: Dialect) -> Span {
    let term = term.in_memory();
    let mut args =
        term.args().iter().map(|arg| arg.span).filter(|it| !it.is_empty() && term.span.contains(*it));
    let Some(first) = args.next() else { return term.span };
    let before = Span { end: first.start, ..term.span };
    let after = Span { start: first.end, end: args.next().map_or(term.span.end, |second| second.start) };
    let name_in = |gap: Span| {
        let mut tokens = classify(text.slice(gap), dialect).into_iter();
        let (name, _) =
            tokens.find(|(_, class)| !matches!(class, TokenClass::Comment | TokenClass::Punctuation))?;
        Some(Span { start: gap.start + name.start, end: gap.start + name.end })
    };
    name_in(before).or_else(|| name_in(after)).unwrap_or(term.span)
}
