//! Working programs with specs, and seeded mutants of them that differ by one slip.
//!
//! Include it with `#[path = "support/mutants.rs"] mod mutants;`.

#![allow(dead_code, reason = "each test crate uses its own part")]

use std::fs;
use std::path::Path;

use telltale::program::Overlay;
use telltale::syntax::{ReadTerm, Reader, Span, Syntax, Term, TokenClass, classify};

/// Where [`sources`] puts the program.
pub const PROGRAM: &str = "program.pl";

/// A program of `tests/repairs/programs`. Its first line gives a goal that exercises it.
pub struct Sample {
    pub name: String,
    pub text: String,
    pub spec: String,
    pub goal: String,
}

pub fn samples() -> Vec<Sample> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/repairs/programs");
    let names = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> =
        names.filter_map(|name| Some(name.strip_suffix(".spec.pl")?.to_owned())).collect();
    names.sort();
    let sample = |name: String| {
        let read = |ending| fs::read_to_string(folder.join(format!("{name}.{ending}"))).unwrap();
        let (text, spec) = (read("pl"), read("spec.pl"));
        let goal = text.lines().next().unwrap().strip_prefix("% goal: ").unwrap().to_owned();
        Sample { name, text, spec, goal }
    };
    names.into_iter().map(sample).collect()
}

/// A program at [`PROGRAM`], with or without a spec beside it.
pub fn sources(text: &str, spec: Option<&str>) -> Overlay<'static> {
    let program = Overlay::empty().with(PROGRAM, text);
    spec.into_iter().fold(program, |sources, spec| sources.with("program.spec.pl", spec))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slip {
    SwappedArguments,
    MissingArgument,
    ExtraArgument,
    OtherVariable,
    MisspeltVariable,
    MisspeltName,
    LowerCaseVariable,
    CommaForBar,
    WrappedInList,
    Unwrapped,
    WrongConstant,
    WrongOperator,
    SwappedGoals,
    MissingGoal,
    /// The only one that breaks the syntax, as a rule.
    MissingPunctuation,
}

#[derive(Debug, Clone)]
pub struct Mutant {
    pub slip: Slip,
    /// The whole program.
    pub text: String,
    /// The changed clause in `text`.
    pub clause: Span,
}

/// Up to `count` different mutants. Each kind of slip that the program allows is equally likely.
///
/// A mutant may still work, or be wrong in a way that no type shows.
pub fn mutants(text: &str, syntax: &Syntax, seed: u64, count: usize) -> Vec<Mutant> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut changes = Vec::new();
    let mut reader = Reader::new(text);
    while let Some(read) = reader.next_term(syntax) {
        if let Some(clause) = read.ok().filter(|read| !matches!(read.term.parts(), Some((":-", [_])))) {
            let mut mutator = Mutator { text, clause: &clause, random: &mut random, changes: &mut changes };
            mutator.mutate(syntax);
        }
    }
    random.shuffle(&mut changes);
    changes.sort_by_key(|change| change.slip);
    let mut kinds: Vec<&[Change]> = changes.chunk_by(|a, b| a.slip == b.slip).collect();
    let mut mutants: Vec<Mutant> = Vec::new();
    while mutants.len() < count && !kinds.is_empty() {
        let kind = random.usize(..kinds.len());
        let mutant = kinds[kind][0].applied_to(text);
        kinds[kind] = &kinds[kind][1..];
        kinds.retain(|rest| !rest.is_empty());
        if mutant.text != text && mutants.iter().all(|known| known.text != mutant.text) {
            mutants.push(mutant);
        }
    }
    mutants
}

struct Change {
    slip: Slip,
    clause: Span,
    span: Span,
    new: String,
}

impl Change {
    fn applied_to(&self, text: &str) -> Mutant {
        let mut text = text.to_owned();
        text.replace_range(self.span.range(), &self.new);
        let end = self.clause.end as usize + self.new.len() - self.span.range().len();
        Mutant { slip: self.slip, text, clause: Span::new(self.clause.start as usize, end) }
    }
}

struct Mutator<'a> {
    text: &'a str,
    clause: &'a ReadTerm,
    random: &'a mut fastrand::Rng,
    changes: &'a mut Vec<Change>,
}

impl<'a> Mutator<'a> {
    fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    fn change(&mut self, slip: Slip, span: Span, new: impl Into<String>) {
        self.changes.push(Change { slip, clause: self.clause.span, span, new: new.into() });
    }

    fn swap(&mut self, slip: Slip, left: Span, right: Span) {
        let between = self.slice(Span { start: left.end, end: right.start });
        self.change(slip, left.to(right), [self.slice(right), between, self.slice(left)].concat());
    }

    fn mutate(&mut self, syntax: &Syntax) {
        let whole = &self.clause.term;
        whole.subterms().for_each(|term| self.mutate_term(term));
        if let Some((":-" | "-->", [_, body])) = whole.parts() {
            for pair in body.chain(",").collect::<Vec<_>>().windows(2) {
                // A goal in parentheses is wider than its span.
                if self.slice(Span { start: pair[0].span.end, end: pair[1].span.start }).trim() == "," {
                    self.swap(Slip::SwappedGoals, pair[0].span, pair[1].span);
                    self.change(Slip::MissingGoal, Span { end: pair[1].span.start, ..pair[0].span }, "");
                }
            }
        }
        let start = self.clause.span.start;
        for (span, class) in classify(self.slice(self.clause.span), syntax.dialect) {
            let span = Span { start: span.start + start, end: span.end + start };
            match (self.slice(span), class) {
                ("|", _) => self.change(Slip::CommaForBar, span, ", "),
                (_, TokenClass::Punctuation | TokenClass::End) => {
                    self.change(Slip::MissingPunctuation, span, "")
                }
                ("is" | "#=", _) => self.change(Slip::WrongOperator, span, "="),
                ("=", _) => self.change(Slip::WrongOperator, span, "is"),
                _ => {}
            }
        }
    }

    fn mutate_term(&mut self, term: &Term) {
        let written = self.slice(term.span);
        match term.parts() {
            _ if term.as_var().is_some() && written != "_" => {
                let misspelt = self.misspelt(written);
                self.change(Slip::MisspeltVariable, term.span, misspelt);
                self.change(Slip::LowerCaseVariable, term.span, written.to_lowercase());
                let other = self.any_variable();
                self.change(Slip::OtherVariable, term.span, other);
            }
            _ if written == "[]" => self.change(Slip::WrongConstant, term.span, "0"),
            _ if term.as_int().is_some() && written.parse::<i64>().is_ok() => {
                let new = self.random.choice(["[]", "none"]).unwrap();
                self.change(Slip::WrongConstant, term.span, new);
            }
            Some(("[|]", [only, rest]))
                if rest.is_nil() && written == format!("[{}]", self.slice(only.span)) =>
            {
                self.change(Slip::Unwrapped, term.span, self.slice(only.span));
            }
            Some((name, args))
                if name.starts_with(char::is_lowercase) && written.starts_with(&format!("{name}(")) =>
            {
                self.mutate_call(term, name, args);
            }
            _ => {}
        }
    }

    fn mutate_call(&mut self, call: &Term, name: &str, args: &[Term]) {
        let misspelt = self.misspelt(name);
        self.change(
            Slip::MisspeltName,
            Span { end: call.span.start + name.len() as u32, ..call.span },
            misspelt,
        );
        for (index, arg) in args.iter().enumerate() {
            let (written, extra) = (self.slice(arg.span), self.any_variable());
            self.change(Slip::WrappedInList, arg.span, format!("[{written}]"));
            self.change(Slip::ExtraArgument, arg.span, format!("{written}, {extra}"));
            if let Some(previous) = index.checked_sub(1).map(|previous| args[previous].span) {
                self.swap(Slip::SwappedArguments, previous, arg.span);
                self.change(Slip::MissingArgument, Span { start: previous.end, ..arg.span }, "");
            }
        }
    }

    fn any_variable(&mut self) -> &'static str {
        self.random.choice(&self.clause.var_names).map_or("_", |name| name.as_str())
    }

    /// A letter after the first is dropped, doubled or swapped with the next.
    fn misspelt(&mut self, name: &str) -> String {
        let mut letters: Vec<char> = name.chars().collect();
        let at = self.random.usize(1..letters.len().max(2)).min(letters.len() - 1);
        match self.random.u8(..3) {
            0 if at > 0 => drop(letters.remove(at)),
            1 if at > 0 && at + 1 < letters.len() => letters.swap(at, at + 1),
            _ => letters.insert(at, letters[at]),
        }
        letters.into_iter().collect()
    }
}
