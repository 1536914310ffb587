//! Writes a type under a name that its reader knows, or as its constant or constructor in place.
//! The rest get a new name.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::layers::{Meaning, base_types};
use super::vocabulary::Slot;
use super::{Layer, Lowering, Spec, new_names};
use crate::program::spec_syntax;
use crate::syntax::{Constant, Functor, Span, Symbol, Syntax, Term, VarId, Writer, with_stack};
use crate::types::{Bindings, Kinds, Node, TypeId, value_variable_names};

/// The standard types that every reader of spec files knows.
const PORTABLE: [&str; 6] = ["number", "atomic", "list", "pair", "bool", "expr"];

/// A nameless type with more states than this is given a name rather than spelt out.
const MAX_SPELT_OUT: usize = 10;
/// So is one with more alternatives, or more columns, than these. All three are judgements of what reads
/// well inside a message.
const MAX_ALTERNATIVES: usize = 6;
const MAX_WIDTH: usize = 48;
/// A constructor is written in place if that takes no more names than this.
const MAX_IN_PLACE: usize = 14;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    /// The text is a spec: a type is a name, a constant or one constructor.
    SpecFile,
    /// The text is a message: a small type with no name is spelt out, as in `[nat, atom]`.
    Message,
}

struct Known {
    name: Symbol,
    pattern: TypeId,
    parameters: Vec<TypeId>,
}

pub struct Namer<'s> {
    spec: &'s Spec,
    audience: Audience,
    syntax: Syntax,
    known: OnceCell<KnownTypes>,
    /// The names of the variables in the terms made here.
    parameters: Vec<Symbol>,
    made_up: FxHashMap<TypeId, Term>,
    new_names: FxHashSet<Symbol>,
    /// Where the type that is being written stands, which helps to name it.
    slot: Option<Slot>,
    /// Made-up types that were used and whose definitions are not taken yet.
    undefined: Vec<TypeId>,
    in_progress: Vec<TypeId>,
    used_names: Vec<Functor>,
    included: Option<Symbol>,
}

#[derive(Default)]
struct KnownTypes {
    plain: FxHashMap<TypeId, Symbol>,
    parametric: Vec<Known>,
    /// Widest first.
    bases: Vec<(Symbol, Kinds)>,
    taken: FxHashSet<Symbol>,
    /// Whether `pair(K, V)` means `K-V`, which reads better.
    has_standard_pair: bool,
}

fn at() -> Span {
    Span::default()
}

impl<'s> Namer<'s> {
    pub fn new(spec: &'s Spec, audience: Audience) -> Self {
        Self {
            spec,
            audience,
            syntax: spec_syntax(&Syntax::new(spec.layers.library.dialect())),
            known: OnceCell::new(),
            parameters: Vec::new(),
            made_up: FxHashMap::default(),
            new_names: FxHashSet::default(),
            slot: None,
            undefined: Vec::new(),
            in_progress: Vec::new(),
            used_names: Vec::new(),
            included: None,
        }
    }

    pub fn name(&mut self, id: TypeId) -> String {
        let (undefined, term) = (self.undefined.len(), self.term(id));
        let text = self.write(&term, 1100);
        // The atom `list` would read as the type.
        if self
            .spec
            .types
            .node(id)
            .constants
            .first()
            .is_some_and(|only| *only == Constant::Atom(Symbol::new(&text)))
            && self.known().taken.contains(&Symbol::new(&text))
            && !self.known().plain.contains_key(&id)
        {
            return format!("the atom {text}");
        }
        if self.audience == Audience::SpecFile || text.chars().count() <= MAX_WIDTH {
            return text;
        }
        self.undefined.truncate(undefined);
        self.audience = Audience::SpecFile;
        let named = self.name(id);
        self.audience = Audience::Message;
        named
    }

    /// A type of one alternative, by its constructor alone: `_+_`, `node(_, _, _)`, `a list`.
    pub(crate) fn outline(&mut self, id: TypeId) -> String {
        let node = self.spec.types.node(id);
        match &node.rules[..] {
            [_] if node.is_list() => "a list".to_owned(),
            [rule] => {
                let holes = rule.args.iter().map(|_| Term::var(VarId(0), at()));
                self.value(&Term::compound(rule.functor.name, holes, at()))
            }
            _ => self.name(id),
        }
    }

    /// As in `safe(anyfd, list(anyfd), int)`.
    pub fn signature(&mut self, name: Symbol, args: &[TypeId]) -> String {
        let is_bare_operator = args.is_empty() && self.syntax.operators.is_operator(name);
        let args = self.arguments(Functor { name, arity: args.len() }, args);
        let text = self.write(&Term::apply(name, args, at()), 999);
        if is_bare_operator { format!("({text})") } else { text }
    }

    /// Whether a signature of this name is just the name, with its arguments in brackets after it.
    pub(crate) fn is_written_plainly(&self, name: Symbol) -> bool {
        let text = name.as_str();
        text.starts_with(|first: char| first.is_ascii_lowercase())
            && text.bytes().all(|own| own.is_ascii_alphanumeric() || own == b'_')
            && !self.syntax.operators.is_operator(name)
    }

    /// How many names it has made up. Each may change how other types are written.
    pub(crate) fn names_made_up(&self) -> usize {
        self.made_up.len()
    }

    /// A term that [`crate::types::Types`] gave as a value.
    pub fn value(&self, value: &Term) -> String {
        Writer::new(&self.syntax.operators).with_var_names(&value_variable_names()).write_at(value, 999)
    }

    /// `name ---> alternatives` for each made-up name used since the last call, and for those that they use.
    pub fn take_definitions(&mut self) -> Vec<String> {
        let mut definitions = Vec::new();
        let mut next = 0;
        while let Some(id) = self.undefined.get(next).copied() {
            next += 1;
            let alternatives = self.alternatives(id);
            definitions.push(format!(
                "{} ---> {}",
                self.write(&self.made_up[&id], 999),
                self.write(&alternatives, 1100)
            ));
        }
        self.undefined.clear();
        definitions
    }

    /// The known names used since the last call.
    pub(crate) fn take_used_names(&mut self) -> Vec<Functor> {
        std::mem::take(&mut self.used_names)
    }

    /// The first base type that a definition has taken in with `@` since the last call.
    pub(crate) fn take_included(&mut self) -> Option<Symbol> {
        self.included.take()
    }

    fn write(&self, term: &Term, priority: u16) -> String {
        Writer::new(&self.syntax.operators).with_var_names(&self.parameters).write_at(term, priority)
    }

    fn arguments(&mut self, owner: Functor, types: &[TypeId]) -> Vec<Term> {
        let outer = self.slot;
        let argument = |(position, id): (usize, &TypeId)| {
            self.slot = Some(Slot { owner, position });
            self.term(*id)
        };
        let terms = types.iter().enumerate().map(argument).collect();
        self.slot = outer;
        terms
    }

    fn term(&mut self, id: TypeId) -> Term {
        let types = &self.spec.types;
        let node = types.node(id);
        if let Some(name) = types.parameter_names(node.within).first() {
            return self.parameter(*name);
        }
        if let Some(name) = self.known().plain.get(&id).copied() {
            return self.known_term(name, Vec::new());
        }
        if id == TypeId::UNBOUND {
            return Term::atom("var", at());
        }
        // A list is entered twice, so that in `node(list(tree))` the constructor gets the name and the list does not.
        let is_open =
            self.in_progress.iter().filter(|open| **open == id).count() > usize::from(node.is_list());
        if is_open || self.made_up.contains_key(&id) {
            return self.made_up_term(id);
        }
        self.in_progress.push(id);
        let term =
            with_stack(|| self.instance(id).or_else(|| self.spelt_out(id)).or_else(|| self.in_place(id)));
        self.in_progress.pop();
        term.filter(|_| !self.made_up.contains_key(&id)).unwrap_or_else(|| self.made_up_term(id))
    }

    fn known_term(&mut self, name: Symbol, args: Vec<Term>) -> Term {
        let functor = Functor { name, arity: args.len() };
        if !self.used_names.contains(&functor) {
            self.used_names.push(functor);
        }
        Term::apply(name, args, at())
    }

    fn parameter(&mut self, name: Symbol) -> Term {
        let index = self.parameters.iter().position(|known| *known == name).unwrap_or_else(|| {
            self.parameters.push(name);
            self.parameters.len() - 1
        });
        Term::var(VarId(index as u32), at())
    }

    /// The type as `list(int)`, `?anyfd` or the like.
    fn instance(&mut self, id: TypeId) -> Option<Term> {
        let types = &self.spec.types;
        let node = types.node(id);
        let found = self.known().parametric.iter().find_map(|known| {
            let mut bindings = Bindings::default();
            types.bind(known.pattern, id, &mut bindings);
            let args: Vec<TypeId> =
                known.parameters.iter().map(|parameter| bindings.get(types, *parameter)).collect();
            let fits = !args.contains(&TypeId::NONE) && types.substitute(known.pattern, &bindings) == id;
            fits.then_some((known.name, args))
        });
        if let Some((name, args)) = found {
            let args = self.arguments(Functor { name, arity: args.len() }, &args);
            if (name.as_str(), self.known().has_standard_pair) == ("pair", true) {
                return Some(Term::compound(Symbol::new("-"), args, at()));
            }
            return Some(self.known_term(name, args));
        }
        let bound = node
            .kinds
            .contains(Kinds::UNBOUND)
            .then(|| Node { kinds: node.kinds - Kinds::VARIABLE, ..node.clone() })?;
        Some(Term::compound(Symbol::new("?"), [self.term(types.intern(bound))], at()))
    }

    fn spelt_out(&mut self, id: TypeId) -> Option<Term> {
        let types = &self.spec.types;
        let node = types.node(id);
        if self.audience == Audience::SpecFile {
            return None;
        }
        if let ([(name, _)], true) = (self.base_names(node).as_slice(), self.has_only_base_types(node)) {
            return Some(Term::apply(*name, Vec::new(), at()));
        }
        let inside = types.reachable(id, |inner| !self.known().plain.contains_key(&inner));
        let is_recursive = inside.iter().any(|inner| types.node(*inner).children().any(|child| child == id));
        let is_small =
            inside.len() <= MAX_SPELT_OUT && node.constants.len() + node.rules.len() <= MAX_ALTERNATIVES;
        let spelt = (is_small && !is_recursive).then(|| self.alternatives(id))?;
        Some(spelt.rewrite(&mut |part| match part.parts() {
            Some(("@", [base])) => Some(base.clone()),
            _ => None,
        }))
    }

    /// The type's only constant or constructor, if a spec would read that back as the same type.
    fn in_place(&mut self, id: TypeId) -> Option<Term> {
        let (layers, node) = (&self.spec.layers, self.spec.types.node(id));
        let count = self.leftover_constants(node).len() + node.constants.len() + node.rules.len();
        let reads_back = |name: Functor| {
            name == Functor::cons()
                || layers.may_stand_in_place(name)
                    && (name.arity > 0 || !self.syntax.operators.is_operator(name.name))
                    && !matches!(name.parts(), (";" | "," | ":", 2))
                    && layers.meaning(name, None, Layer::Program).is_none()
        };
        let name = match (node.constants.first(), node.rules.first()) {
            (Some(Constant::Atom(name)), _) => Some(Functor { name: *name, arity: 0 }),
            (_, Some(rule)) if rule.args.is_empty() => return None,
            (_, rule) => rule.map(|rule| rule.functor),
        };
        if count != 1 || !self.base_names(node).is_empty() || !name.is_none_or(reads_back) {
            return None;
        }
        // `[int]` is no type by itself, though it may end a longer list.
        let is_tail =
            self.slot == Some(Slot { owner: Functor::cons(), position: 1 }) && self.in_progress.len() > 1;
        if !is_tail && node.rule(Functor::cons()).is_some_and(|cell| cell.args[1] == TypeId::NIL) {
            return None;
        }
        Some(self.alternatives(id)).filter(|term| term.subterms().nth(MAX_IN_PLACE).is_none())
    }

    fn has_only_base_types(&self, node: &Node) -> bool {
        node.constants.is_empty() && node.rules.is_empty() && self.leftover_constants(node).is_empty()
    }

    fn made_up_term(&mut self, id: TypeId) -> Term {
        if !self.undefined.contains(&id) {
            self.undefined.push(id);
        }
        if !self.made_up.contains_key(&id) {
            let name = self.new_name(id);
            let names = self.spec.types.parameter_names(self.spec.types.parameters_of(id));
            let parameters = names.into_iter().map(|name| self.parameter(name)).collect();
            self.made_up.insert(id, Term::apply(name, parameters, at()));
        }
        self.made_up[&id].clone()
    }

    fn new_name(&mut self, id: TypeId) -> Symbol {
        let (vocabulary, node) = (&self.spec.layers.vocabulary, self.spec.types.node(id));
        let bases: Vec<Symbol> = self.base_names(node).into_iter().map(|(name, _)| name).collect();
        let arity = self.spec.types.parameter_names(self.spec.types.parameters_of(id)).len();
        let is_free = |name: &Symbol| {
            !self.known().taken.contains(name)
                && !self.new_names.contains(name)
                && !self.syntax.operators.is_operator(*name)
                && !vocabulary.uses(Functor { name: *name, arity })
        };
        let mut names =
            new_names::candidates(vocabulary, node, &bases, self.slot).map(|name| Symbol::new(&name));
        let name = names.find(is_free).expect("there is no end to the candidates");
        self.new_names.insert(name);
        name
    }

    /// The base types that cover the node's kinds: exactly, or else as narrowly as names allow.
    fn base_names(&self, node: &Node) -> Vec<(Symbol, Kinds)> {
        let bases = &self.known().bases;
        let mut rest = node.kinds;
        let mut chosen = Vec::new();
        for (name, kinds) in bases.iter().filter(|(_, kinds)| node.kinds.contains(*kinds)) {
            if rest.intersects(*kinds) {
                chosen.push((*name, *kinds));
                rest -= *kinds;
            }
        }
        for (name, kinds) in bases.iter().rev() {
            if (rest - Kinds::ZERO - Kinds::NIL).intersects(*kinds) {
                chosen.push((*name, *kinds));
                rest -= *kinds;
            }
        }
        chosen
    }

    /// `0` and `[]`, where no base type brings them.
    fn leftover_constants(&self, node: &Node) -> Vec<Constant> {
        let rest = self.base_names(node).iter().fold(node.kinds, |rest, (_, kinds)| rest - *kinds);
        [Constant::Nil, Constant::Int(0)]
            .into_iter()
            .filter(|constant| rest.contains(Kinds::of(*constant)))
            .collect()
    }

    fn alternatives(&mut self, id: TypeId) -> Term {
        let node = self.spec.types.node(id);
        let constants = self.leftover_constants(node).into_iter().chain(node.constants.iter().copied());
        let mut alternatives: Vec<Term> = constants.map(|constant| Term::constant(constant, at())).collect();
        for (name, _) in self.base_names(node) {
            self.included.get_or_insert(name);
            alternatives.push(Term::compound(Symbol::new("@"), [self.known_term(name, Vec::new())], at()));
        }
        for rule in &node.rules {
            let args = self.arguments(rule.functor, &rule.args);
            alternatives.push(Term::compound(rule.functor.name, args, at()));
        }
        // As the last alternative, the constructor `;` would read as two more.
        if alternatives.last().is_none_or(|last| matches!(last.parts(), Some((";", [_, _])))) {
            alternatives.push(Term::compound(Symbol::new("@"), [Term::atom("none", at())], at()));
        }
        let join = |rest, first| Term::compound(Symbol::new(";"), [first, rest], at());
        alternatives.into_iter().rev().reduce(join).unwrap_or_else(|| Term::atom("none", at()))
    }

    fn known(&self) -> &KnownTypes {
        self.known.get_or_init(|| KnownTypes::of(self.spec, self.audience))
    }
}

impl KnownTypes {
    fn of(spec: &Spec, audience: Audience) -> Self {
        let (layers, types) = (&spec.layers_in_use(), &spec.types);
        let mut known = Self::default();
        let mut lowering = Lowering::new(layers);
        let declared = layers.declared_base_types();
        let mut names = layers.type_names();
        // `nat` is better than a program's other name for it.
        let is_base =
            |name: &Functor| matches!(layers.meaning(*name, None, Layer::Program), Some(Meaning::Base(_)));
        names.sort_by_cached_key(|(name, _)| !is_base(name));
        for (name, layer) in names {
            known.taken.insert(name.name);
            known.has_standard_pair |= (name.parts(), layer) == (("pair", 2), Layer::Standard);
            let (id, parameters) = match layers.meaning(name, None, Layer::Program) {
                Some(Meaning::Base(kinds)) => (types.of_kinds(kinds), Vec::new()),
                Some(Meaning::Defined(file, _)) => {
                    let is_portable = layer <= Layer::User
                        || layer == Layer::Standard && PORTABLE.contains(&name.name.as_str());
                    let typedef = &file.typedefs[file.typedefs_by_name[&name][0]];
                    let pattern = lowering.pattern(file, layer, typedef);
                    let Ok(id) =
                        pattern.and_then(|root| lowering.type_of(types, root, file, typedef.read.span))
                    else {
                        continue;
                    };
                    // `[]` says more than a library's name for it.
                    if !is_portable && (audience == Audience::SpecFile || id == TypeId::NIL) {
                        continue;
                    }
                    let parameter = |var: &VarId| types.parameter(typedef.read.var_names[var.index()]);
                    (id, typedef.parameters.iter().filter_map(parameter).collect())
                }
                None => continue,
            };
            if name.arity > 0 {
                known.parametric.extend((!types.node(id).is_shapeless()).then_some(Known {
                    name: name.name,
                    pattern: id,
                    parameters,
                }));
            } else {
                known.plain.entry(id).or_insert(name.name);
            }
        }
        let standard = base_types(layers.library.dialect()).map(|(_, kinds)| kinds);
        let candidates = standard
            .into_iter()
            .chain([Kinds::ATOMIC, Kinds::NUMBER])
            .chain(declared.iter().map(|base| base.1));
        known.bases =
            candidates.filter_map(|kinds| Some((*known.plain.get(&types.of_kinds(kinds))?, kinds))).collect();
        known.bases.sort_by_key(|(_, kinds)| std::cmp::Reverse(kinds.bits().count_ones()));
        known
    }
}
