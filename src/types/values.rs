//! Small values of a type: examples, and witnesses that one type is not within another.
//!
//! A smallest witness is a least fixpoint, found as Bellman-Ford finds shortest paths: each pair of states
//! keeps the smallest term known so far, and passes over all pairs improve it until none changes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Kinds, Node, Rule, TypeId, Types};
use crate::syntax::{Constant, Functor, Span, Symbol, Term, VarId};

/// A value with more nodes than this is too large to be a useful example.
const MAX_SIZE: usize = 400;

const UNBOUND: VarId = VarId(0);
const DOMAIN_VARIABLE: VarId = VarId(1);

/// How to print the variables in values.
pub fn value_variable_names() -> [Symbol; 2] {
    [Symbol::new("_"), Symbol::new("_DomainVariable")]
}

/// The term that stands for a variable in a value.
pub fn value_variable(has_domain: bool) -> Term {
    Term::var(if has_domain { DOMAIN_VARIABLE } else { UNBOUND }, Span::default())
}

/// The terms of the first type that are not in the second.
type Difference = (TypeId, TypeId);

#[derive(Clone)]
struct Value {
    size: usize,
    term: Term,
}

impl Value {
    fn leaf(term: Term) -> Self {
        Self { size: 1, term }
    }

    fn compound(functor: Functor, args: Vec<&Value>) -> Self {
        let size = 1 + args.iter().map(|arg| arg.size).sum::<usize>();
        let args = args.into_iter().map(|arg| arg.term.clone());
        Self { size, term: Term::compound(functor.name, args, Span::default()) }
    }
}

impl Types {
    /// A smallest term of `found` that is not in `expected`.
    pub fn witness(&self, found: TypeId, expected: TypeId) -> Option<Term> {
        self.smallest_values((found, expected)).remove(&(found, expected)).map(|value| value.term)
    }

    /// Up to `count` different small terms of the type.
    pub fn examples(&self, id: TypeId, count: usize) -> Vec<Term> {
        let smallest = self.smallest_values((id, TypeId::NONE));
        let mut examples: Vec<Term> = Vec::new();
        for (depth, turn) in (0..3).flat_map(|depth| (0..count).map(move |turn| (depth, turn))) {
            let example = self.example(id, depth, turn, &smallest);
            examples.extend(example.filter(|new| !examples.iter().any(|old| old.same_as(new))));
        }
        // Keep the deepest example, which shows more of the type than another shallow one would.
        let deepest = examples.len().saturating_sub(1);
        if count > 1 && deepest >= count {
            examples.swap(count - 1, deepest);
        }
        examples.truncate(count);
        examples
    }

    fn example(
        &self,
        id: TypeId,
        depth: usize,
        turn: usize,
        smallest: &FxHashMap<Difference, Value>,
    ) -> Option<Term> {
        let node = self.node(id);
        let leaves = leaves_outside(node, &Node::default());
        if node.rules.is_empty() || depth == 0 && !leaves.is_empty() {
            return leaves.get(turn % leaves.len().max(1)).cloned();
        }
        let Some(depth) = depth.checked_sub(1) else {
            return smallest.get(&(id, TypeId::NONE)).map(|value| value.term.clone());
        };
        let rule = &node.rules[turn % node.rules.len()];
        let arg = |(position, arg): (usize, &TypeId)| self.example(*arg, depth, turn + position, smallest);
        let args: Option<Vec<Term>> = rule.args.iter().enumerate().map(arg).collect();
        Some(Term::compound(rule.functor.name, args?, Span::default()))
    }

    /// A smallest value of `root` and of each difference that it depends on: sizes only fall, so this ends.
    fn smallest_values(&self, root: Difference) -> FxHashMap<Difference, Value> {
        let mut differences = vec![root];
        let mut seen = rustc_hash::FxHashSet::from_iter([root]);
        let mut values = FxHashMap::default();
        let mut next = 0;
        while let Some(&(found, expected)) = differences.get(next) {
            next += 1;
            if let Some(leaf) =
                leaves_outside(self.node(found), self.excluded(found, expected)).into_iter().next()
            {
                values.insert((found, expected), Value::leaf(leaf));
            }
            for rule in &self.node(found).rules {
                let inner =
                    self.excluded(found, expected).rule(rule.functor).into_iter().flat_map(|r| &r.args);
                let whole = rule.args.iter().map(|arg| (*arg, TypeId::NONE));
                let parts = rule.args.iter().copied().zip(inner.copied()).chain(whole);
                differences.extend(parts.filter(|difference| seen.insert(*difference)));
            }
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(found, expected) in differences.iter().rev() {
                for rule in &self.node(found).rules {
                    let best = values.get(&(found, expected)).map_or(MAX_SIZE, |value| value.size);
                    let candidate = smallest_by_rule(rule, self.excluded(found, expected), &values);
                    if let Some(value) = candidate.filter(|value| value.size < best) {
                        values.insert((found, expected), value);
                        changed = true;
                    }
                }
            }
        }
        values
    }

    /// The terms that a witness must not be among. If `expected` lies within a parameter that `found` does
    /// not, there are none, because that parameter may stand for the empty type.
    fn excluded(&self, found: TypeId, expected: TypeId) -> &Node {
        let applies = self.node(found).within.includes(self.node(expected).within);
        self.node(if applies { expected } else { TypeId::NONE })
    }

    /// Whether a ground term, or a value made here, is of the type.
    pub fn contains(&self, id: TypeId, term: &Term) -> bool {
        let mut pending = SmallVec::<[_; 8]>::from_elem((id, term), 1);
        while let Some((id, term)) = pending.pop() {
            let node = self.node(id);
            let holds = match (&term.kind, term.functor()) {
                (crate::syntax::TermKind::Const(constant), _) => node.has_constant(*constant),
                (_, Some(functor)) => {
                    pending.extend(
                        node.rule(functor)
                            .into_iter()
                            .flat_map(|rule| rule.args.iter().copied().zip(term.args())),
                    );
                    node.has_functor(functor)
                }
                _ if term.as_var() == Some(DOMAIN_VARIABLE) => node.kinds.contains(Kinds::DOMAIN_VARIABLE),
                _ => node.kinds.contains(Kinds::UNBOUND),
            };
            if !holds {
                return false;
            }
        }
        true
    }
}

fn smallest_by_rule(rule: &Rule, expected: &Node, values: &FxHashMap<Difference, Value>) -> Option<Value> {
    let smallest: Vec<&Value> =
        rule.args.iter().map(|arg| values.get(&(*arg, TypeId::NONE))).collect::<Option<_>>()?;
    if !expected.has_functor(rule.functor) {
        return Some(Value::compound(rule.functor, smallest));
    }
    let wrong_at = |(position, (found, expected)): (usize, (&TypeId, &TypeId))| {
        Some((position, values.get(&(*found, *expected))?))
    };
    let wrong = rule.args.iter().zip(&expected.rule(rule.functor)?.args).enumerate().filter_map(wrong_at);
    let (position, value) =
        wrong.min_by_key(|(position, value)| value.size.saturating_sub(smallest[*position].size))?;
    let mut args = smallest;
    args[position] = value;
    Some(Value::compound(rule.functor, args))
}

/// One term for each constant and kind of `found` that `expected` lacks, the most telling first.
fn leaves_outside(found: &Node, expected: &Node) -> Vec<Term> {
    let at = Span::default();
    let constant = |constant: Constant| Term::constant(constant, at);
    let unused =
        |make: fn(i64) -> Constant| (1..).map(make).find(|new| !expected.has_constant(*new)).map(constant);
    let kinds = found.kinds - expected.kinds;
    let samples = (kinds & Kinds::UNBOUND).singles().chain((kinds - Kinds::UNBOUND).singles());
    let samples = samples.take_while(|kind| *kind <= Kinds::UNBOUND || !kinds.contains(Kinds::BLOB));
    let samples = samples.filter_map(|kind| match kind {
        Kinds::UNBOUND => Some(Term::var(UNBOUND, at)),
        Kinds::DOMAIN_VARIABLE => Some(Term::var(DOMAIN_VARIABLE, at)),
        Kinds::ZERO => Some(constant(Constant::Int(0))),
        Kinds::NIL => Some(constant(Constant::Nil)),
        Kinds::POSITIVE => unused(Constant::Int),
        Kinds::NEGATIVE => unused(|n| Constant::Int(-n)),
        Kinds::FRACTION => unused(|n| Constant::Rational(Symbol::new(&format!("1r{}", n + 1)))),
        Kinds::FLOAT => unused(|n| Constant::Float((n as f64 + 0.5).to_bits())),
        Kinds::ATOM => unused(|n| Constant::Atom(word(n))),
        Kinds::STRING => unused(|n| Constant::Str(word(n))),
        Kinds::COMPOUND => {
            let name =
                (6..).map(word).find(|name| !expected.has_functor(Functor { name: *name, arity: 1 }))?;
            Some(Term::compound(name, [Term::var(UNBOUND, at)], at))
        }
        _ => Some(Term::atom("<handle>", at)),
    });
    let constants = found.constants.iter().copied().filter(|own| !expected.has_constant(*own));
    constants.map(constant).chain(samples).collect()
}

/// `a` to `z`, then `a27` and so on.
fn word(number: i64) -> Symbol {
    match u8::try_from(number) {
        Ok(letter @ 1..=26) => Symbol::new(&char::from(b'a' + letter - 1).to_string()),
        _ => Symbol::new(&format!("a{number}")),
    }
}
