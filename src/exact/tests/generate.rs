//! Random transducers and types, with a meaning of their own that shares no code with the prover.

use fastrand::Rng;

use super::{Case, written};
use crate::syntax::{Functor, Span, Symbol, Term, VarId};

const CONSTRUCTORS: [(&str, usize); 4] = [("a", 0), ("b", 0), ("f", 1), ("g", 2)];
const TYPES: usize = 4;

fn node(constructor: usize, args: Vec<Term>) -> Term {
    Term::apply(Symbol::new(CONSTRUCTORS[constructor].0), args, Span::default())
}

fn variable(index: usize) -> Term {
    Term::var(VarId(index as u32), Span::default())
}

/// Every tree of at most `largest` nodes, smaller ones first.
pub fn trees(largest: usize) -> Vec<Term> {
    let mut by_size = vec![vec![], vec![node(0, vec![]), node(1, vec![])]];
    for size in 2..=largest {
        let mut trees: Vec<_> = by_size[size - 1].iter().map(|child| node(2, vec![child.clone()])).collect();
        for left_size in 1..size - 1 {
            for left in &by_size[left_size] {
                trees.extend(
                    by_size[size - 1 - left_size]
                        .iter()
                        .map(|right| node(3, vec![left.clone(), right.clone()])),
                );
            }
        }
        by_size.push(trees);
    }
    by_size.concat()
}

fn random_term(rng: &mut Rng, depth: usize, leaf: &mut impl FnMut(&mut Rng) -> Term) -> Term {
    if depth == 0 || rng.usize(..3) == 0 {
        return leaf(rng);
    }
    let constructor = [0, 1, 2, 2, 3, 3][rng.usize(..6)];
    node(constructor, (0..CONSTRUCTORS[constructor].1).map(|_| random_term(rng, depth - 1, leaf)).collect())
}

/// Appends what the variables of the linear `pattern` stand for to `values`.
fn matches(pattern: &Term, tree: &Term, values: &mut Vec<Term>) -> bool {
    if pattern.as_var().is_some() {
        values.push(tree.clone());
        return true;
    }
    pattern.functor() == tree.functor()
        && pattern.args().iter().zip(tree.args()).all(|(pattern, tree)| matches(pattern, tree, values))
}

fn instance(term: &Term, values: &[Term]) -> Term {
    term.rewrite(&mut |part| part.as_var().map(|id| values[id.index()].clone()))
}

struct Call {
    procedure: usize,
    input: usize,
    accumulators: Vec<Term>,
}

/// Variables are numbered: the accumulators, the input, those of the pattern, the results of the calls.
struct Clause {
    pattern: Term,
    /// A variable, and a constructor that it must not have.
    guard: Option<(usize, usize)>,
    cuts: bool,
    calls: Vec<Call>,
    result: Term,
}

pub struct Sample {
    /// Each with its number of accumulators. The first is the top predicate.
    procedures: Vec<(usize, Vec<Clause>)>,
    /// For each type, the constructor and the children's types of each alternative.
    types: Vec<Vec<(usize, Vec<usize>)>>,
    pub input_type: usize,
    pub output_type: usize,
    pub program: String,
    pub spec: String,
    /// Whether it has a cut that the prover must ignore.
    pub is_approximated: bool,
}

impl Sample {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let arities: Vec<_> =
            (0..rng.usize(1..=3)).map(|index| if index == 0 { 0 } else { rng.usize(..=2) }).collect();
        let procedures =
            (0..arities.len()).map(|index| (arities[index], random_clauses(rng, index, &arities))).collect();
        let mut sample = Self {
            procedures,
            types: (0..TYPES).map(|_| random_type(rng)).collect(),
            input_type: rng.usize(..TYPES),
            output_type: rng.usize(..TYPES),
            program: String::new(),
            spec: String::new(),
            is_approximated: false,
        };
        sample.write_program(rng);
        sample.write_spec();
        sample
    }

    pub fn case(&self) -> Case {
        Case::load(&self.program, &self.spec, Functor::new("p0", 2))
    }

    pub fn has_type(&self, tree: &Term, index: usize) -> bool {
        self.types[index].iter().any(|(constructor, children)| {
            tree.functor().map(Functor::parts) == Some(CONSTRUCTORS[*constructor])
                && tree.args().iter().zip(children).all(|(child, index)| self.has_type(child, *index))
        })
    }

    /// All results, or `None` once `fuel` calls and results have been made.
    pub fn results(
        &self,
        procedure: usize,
        input: &Term,
        accumulators: &[Term],
        fuel: &mut usize,
    ) -> Option<Vec<Term>> {
        *fuel = fuel.checked_sub(1)?;
        let mut results = Vec::new();
        for clause in &self.procedures[procedure].1 {
            let mut values = [accumulators, std::slice::from_ref(input)].concat();
            let is_barred = |values: &[Term], (piece, constructor): (usize, usize)| {
                values[piece].functor().map(Functor::parts) == Some(CONSTRUCTORS[constructor])
            };
            if !matches(&clause.pattern, input, &mut values)
                || clause.guard.is_some_and(|guard| is_barred(&values, guard))
            {
                continue;
            }
            let mut runs = vec![values];
            for call in &clause.calls {
                for values in std::mem::take(&mut runs) {
                    let args: Vec<_> = call.accumulators.iter().map(|arg| instance(arg, &values)).collect();
                    let found = self.results(call.procedure, &values[call.input], &args, fuel)?;
                    runs.extend(found.into_iter().map(|result| [&values[..], &[result]].concat()));
                }
            }
            results.extend(runs.iter().map(|values| instance(&clause.result, values)));
            if clause.cuts {
                break;
            }
        }
        *fuel = fuel.checked_sub(results.len())?;
        Some(results)
    }

    /// Patterns and results go in the head or in the body, by chance.
    fn write_program(&mut self, rng: &mut Rng) {
        let text = |term: &Term| written(term).replace("Out", "_G0");
        for (index, (accumulators, clauses)) in self.procedures.iter().enumerate() {
            for clause in clauses {
                let whole = *accumulators;
                let (pattern, result) = (text(&clause.pattern), text(&clause.result));
                let uses_whole = clause.calls.iter().any(|call| call.input == whole)
                    || clause
                        .calls
                        .iter()
                        .flat_map(|call| &call.accumulators)
                        .chain([&clause.result])
                        .any(|term| term.vars().any(|id| id.index() == whole));
                let (pattern_in_head, result_in_head) = (!uses_whole && rng.bool(), rng.usize(..3) == 0);
                self.is_approximated |= result_in_head && clause.cuts;
                let mut head = vec![if pattern_in_head { pattern.clone() } else { format!("_G{whole}") }];
                head.extend((0..whole).map(|slot| format!("_G{slot}")));
                head.push(if result_in_head { result.clone() } else { "R".into() });
                let mut body =
                    vec![if pattern_in_head { "true".into() } else { format!("_G{whole} = {pattern}") }];
                body.extend(clause.guard.map(|guard| guard_text(rng, guard)));
                body.extend(clause.cuts.then(|| "!".into()));
                for (call, slot) in clause.calls.iter().zip(whole + 1 + clause.pattern.vars().count()..) {
                    let args: String = call.accumulators.iter().map(|arg| text(arg) + ", ").collect();
                    body.push(format!("p{}(_G{}, {args}_G{slot})", call.procedure, call.input));
                }
                body.extend((!result_in_head).then(|| format!("R = {result}")));
                self.program += &format!("p{index}({}) :- {}.\n", head.join(", "), body.join(", "));
            }
        }
    }

    fn write_spec(&mut self) {
        for (index, alternatives) in self.types.iter().enumerate() {
            let alternatives = alternatives.iter().map(|(constructor, children)| {
                let children = children.iter().map(|child| Term::atom(&format!("t{child}"), Span::default()));
                written(&node(*constructor, children.collect()))
            });
            self.spec +=
                &format!("typedef t{index} ---> {}.\n", alternatives.collect::<Vec<_>>().join(" ; "));
        }
        self.spec += &format!("p0(t{0}, any) => p0(t{0}, t{1}).\n", self.input_type, self.output_type);
    }
}

fn guard_text(rng: &mut Rng, (piece, constructor): (usize, usize)) -> String {
    let barred = ["a", "b", "f(_)", "g(_, _)"][constructor];
    match rng.usize(..4) {
        0 => format!("\\+ _G{piece} = {barred}"),
        1 => format!("( _G{piece} = {barred} -> fail ; true )"),
        2 if CONSTRUCTORS[constructor].1 == 0 => format!("_G{piece} \\== {barred}"),
        _ => format!("_G{piece} \\= {barred}"),
    }
}

fn random_type(rng: &mut Rng) -> Vec<(usize, Vec<usize>)> {
    let mut constructors = vec![rng.usize(..2)];
    constructors.extend([0, 1, 2, 2, 3, 3].into_iter().filter(|_| rng.usize(..5) < 3));
    let children = |rng: &mut Rng, constructor: usize| {
        (0..CONSTRUCTORS[constructor].1).map(|_| rng.usize(..TYPES)).collect()
    };
    constructors.into_iter().map(|constructor| (constructor, children(rng, constructor))).collect()
}

/// Half of the procedures have one clause for each constructor, which makes total functions common.
fn random_clauses(rng: &mut Rng, procedure: usize, arities: &[usize]) -> Vec<Clause> {
    let is_total = rng.bool();
    let count = if is_total { CONSTRUCTORS.len() } else { rng.usize(1..=5) };
    (0..count).map(|index| random_clause(rng, procedure, arities, is_total.then_some(index))).collect()
}

fn random_clause(rng: &mut Rng, procedure: usize, arities: &[usize], constructor: Option<usize>) -> Clause {
    let whole = arities[procedure];
    let mut known = whole + 1;
    let mut fresh = |_: &mut Rng| {
        known += 1;
        variable(known - 1)
    };
    let pattern = match constructor {
        Some(constructor) => {
            node(constructor, (0..CONSTRUCTORS[constructor].1).map(|_| fresh(rng)).collect())
        }
        None => random_term(rng, 2, &mut fresh),
    };
    let pieces = whole + 1..known;
    let is_free = constructor.is_none();
    let guard = (is_free && !pieces.is_empty() && rng.usize(..4) == 0)
        .then(|| (rng.usize(pieces.clone()), rng.usize(..4)));
    // The latest variables are the likeliest, so that most results are used.
    let value = |rng: &mut Rng, known: usize| {
        random_term(rng, 1, &mut |rng| variable(rng.usize(..known).max(rng.usize(..known))))
    };
    let mut calls = Vec::new();
    for _ in 0..rng.usize(..=2) {
        let callee = rng.usize(..arities.len());
        let input = match rng.choice(pieces.clone()).filter(|_| pattern.as_var().is_none()) {
            Some(piece) if callee <= procedure || rng.bool() => piece,
            _ if callee > procedure => whole,
            _ => continue,
        };
        calls.push(Call {
            procedure: callee,
            input,
            accumulators: (0..arities[callee]).map(|_| value(rng, known)).collect(),
        });
        known += 1;
    }
    Clause { pattern, guard, cuts: is_free && rng.usize(..4) == 0, calls, result: value(rng, known) }
}
