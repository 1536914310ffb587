//! Prolog terms that remember where they were written.

use super::{Args, Span, Symbol, Terms};

/// Runs one level of a recursion whose depth the user's program decides.
pub fn with_stack<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}

/// Cloning is cheap: arguments are shared.
#[derive(Debug, Clone)]
pub struct Term {
    pub kind: TermKind,
    /// Without the parentheses around the term, if it has any.
    pub span: Span,
}

#[derive(Debug, Clone)]
pub enum TermKind {
    Var(VarId),
    Const(Constant),
    /// A list cell is named [`Symbol::cons`], and `{X}` is named `{}`.
    Compound(Symbol, Args),
    /// Syntax whose value is not known until the program is loaded or run.
    Opaque(Opaque, Terms),
}

/// Numbers a variable within one read term, by first occurrence. Each `_` has its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VarId(pub u32);

impl VarId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Constant {
    /// `[]`. Only SWI-Prolog tells it from the atom `'[]'`.
    Nil,
    Atom(Symbol),
    Int(i64),
    /// An integer beyond `i64`, in decimal with its sign.
    BigInt(Symbol),
    /// A fraction in lowest terms, as in `-1r3`.
    Rational(Symbol),
    /// The bits of an `f64`.
    Float(u64),
    Str(Symbol),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Opaque {
    /// `Tag{k1: V1, ...}`: the tag, then keys and values in turn.
    Dict,
    /// `Dict.key` or `Dict.f(X)`: the dict and what follows the dot.
    DictCall,
    /// `{|Syntax||text|}`: the syntax, and the text as a string.
    QuasiQuotation,
}

/// A name with an arity: what tells one predicate or constructor from another.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Functor {
    pub name: Symbol,
    pub arity: usize,
}

impl Functor {
    pub fn new(name: &str, arity: usize) -> Self {
        Self { name: Symbol::new(name), arity }
    }

    pub fn cons() -> Self {
        Self { name: Symbol::cons(), arity: 2 }
    }

    /// For matching against literals.
    pub fn parts(self) -> (&'static str, usize) {
        (self.name.as_str(), self.arity)
    }
}

/// A term up to its full stop, with the names of its variables.
#[derive(Debug, Clone)]
pub struct ReadTerm {
    pub term: Term,
    /// Indexed by [`VarId`]; an anonymous variable is named `_`.
    pub var_names: Vec<Symbol>,
    /// From the first token through the full stop.
    pub span: Span,
}

impl Term {
    /// What a slice writes for a part that it leaves out.
    pub const HOLE: &'static str = "<?>";

    pub fn var(id: VarId, span: Span) -> Self {
        Self { kind: TermKind::Var(id), span }
    }

    pub fn constant(constant: Constant, span: Span) -> Self {
        Self { kind: TermKind::Const(constant), span }
    }

    pub fn atom(name: &str, span: Span) -> Self {
        Self::constant(Constant::Atom(Symbol::new(name)), span)
    }

    pub fn compound(name: Symbol, args: impl IntoIterator<Item = Term>, span: Span) -> Self {
        Self { kind: TermKind::Compound(name, args.into_iter().collect()), span }
    }

    /// An atom when there are no arguments, else a compound.
    pub fn apply(name: Symbol, args: Vec<Term>, span: Span) -> Self {
        if args.is_empty() {
            Self::constant(Constant::Atom(name), span)
        } else {
            Self::compound(name, args, span)
        }
    }

    /// The list `[items|tail]`, every cell of it at `span`.
    pub fn list(items: impl DoubleEndedIterator<Item = Term>, tail: Term, span: Span) -> Self {
        items.rev().fold(tail, |rest, item| Self::compound(Symbol::cons(), [item, rest], span))
    }

    pub fn as_var(&self) -> Option<VarId> {
        match self.kind {
            TermKind::Var(id) => Some(id),
            _ => None,
        }
    }

    pub fn as_atom(&self) -> Option<Symbol> {
        match self.kind {
            TermKind::Const(Constant::Atom(name)) => Some(name),
            _ => None,
        }
    }

    pub fn as_int(&self) -> Option<i64> {
        match self.kind {
            TermKind::Const(Constant::Int(value)) => Some(value),
            _ => None,
        }
    }

    /// The head and tail of a list cell.
    pub fn as_cons(&self) -> Option<(&Term, &Term)> {
        match &self.kind {
            TermKind::Compound(name, args) if *name == Symbol::cons() && args.len() == 2 => {
                Some((&args[0], &args[1]))
            }
            _ => None,
        }
    }

    pub fn is_nil(&self) -> bool {
        matches!(self.kind, TermKind::Const(Constant::Nil))
    }

    pub fn is_hole(&self) -> bool {
        self.as_atom().is_some_and(|name| name == Self::HOLE)
    }

    /// The name and arity of an atom or a compound.
    #[inline]
    pub fn functor(&self) -> Option<Functor> {
        match &self.kind {
            TermKind::Const(Constant::Atom(name)) => Some(Functor { name: *name, arity: 0 }),
            TermKind::Compound(name, args) => Some(Functor { name: *name, arity: args.len() }),
            _ => None,
        }
    }

    /// The name and arguments of an atom or a compound, for matching: `Some((":-", [head, body]))`.
    #[inline]
    pub fn parts(&self) -> Option<(&'static str, &[Term])> {
        self.functor().map(|functor| (functor.name.as_str(), self.args()))
    }

    #[inline]
    pub fn args(&self) -> &[Term] {
        match &self.kind {
            TermKind::Compound(_, args) => args,
            TermKind::Opaque(_, args) => args,
            TermKind::Var(_) | TermKind::Const(_) => &[],
        }
    }

    /// The elements of a list and whatever ends it. Any other term is its own tail.
    pub fn list_parts(&self) -> (Vec<&Term>, &Term) {
        let mut items = Vec::new();
        let mut rest = self;
        while let Some((head, tail)) = rest.as_cons() {
            items.push(head);
            rest = tail;
        }
        (items, rest)
    }

    /// The operands of a right-nested chain such as `a, b, c`. Any other term is a chain of one.
    pub fn chain<'a>(&'a self, operator: &'a str) -> impl Iterator<Item = &'a Term> {
        let mut rest = Some(self);
        std::iter::from_fn(move || match rest?.parts() {
            Some((name, [first, others])) if name == operator => {
                rest = Some(others);
                Some(first)
            }
            _ => rest.take(),
        })
    }

    /// This term and all that it holds, outside in and left to right.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        // The terms left at the current level, and at each outer level that has any. A list takes no stack.
        let mut siblings = std::slice::from_ref(self);
        let mut outer = smallvec::SmallVec::<[&[Term]; 8]>::new();
        std::iter::from_fn(move || {
            let (term, rest) = siblings.split_first().or_else(|| outer.pop()?.split_first())?;
            siblings = rest;
            if let args @ [_, ..] = term.args() {
                if !rest.is_empty() {
                    outer.push(rest);
                }
                siblings = args;
            }
            Some(term)
        })
    }

    /// Every occurrence of a variable, left to right.
    pub fn vars(&self) -> impl Iterator<Item = VarId> {
        self.subterms().filter_map(Term::as_var)
    }

    /// A copy in which `replace` decides, outside in, which subterms become something else.
    pub fn rewrite(&self, replace: &mut impl FnMut(&Term) -> Option<Term>) -> Term {
        if let Some(replacement) = replace(self) {
            return replacement;
        }
        let mut copy =
            |args: &[Term]| -> Terms { with_stack(|| args.iter().map(|arg| arg.rewrite(replace)).collect()) };
        let kind = match &self.kind {
            TermKind::Compound(name, args) => TermKind::Compound(*name, copy(args).into()),
            TermKind::Opaque(opaque, args) => TermKind::Opaque(*opaque, copy(args)),
            leaf => leaf.clone(),
        };
        Term { kind, span: self.span }
    }

    /// Whether the two are the same term with the same variables, wherever they were written.
    pub fn same_as(&self, other: &Term) -> bool {
        self.subterms().zip(other.subterms()).all(|(left, right)| {
            left.args().len() == right.args().len()
                && match (&left.kind, &right.kind) {
                    (TermKind::Var(a), TermKind::Var(b)) => a == b,
                    (TermKind::Const(a), TermKind::Const(b)) => a == b,
                    (TermKind::Compound(a, _), TermKind::Compound(b, _)) => a == b,
                    (TermKind::Opaque(a, _), TermKind::Opaque(b, _)) => a == b,
                    _ => false,
                }
        })
    }
}
