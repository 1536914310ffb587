//! Which dialect a program is read in, when the command line does not say.
//!
//! A program is in the default dialect unless two things hold for another: it shows one of that dialect's
//! signs, and fewer of its clauses, libraries and goals are unknown there. The first keeps a forgotten
//! definition from being explained away, and the second keeps a program with one borrowed name where it is.

use std::cell::LazyCell;
use std::path::Path;
use std::sync::{LazyLock, OnceLock};

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use memchr::memmem;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Library;
use crate::program::{Callee, LoadError, Loader, ProblemKind, Program, Settings, Sources, scan_texts};
use crate::syntax::{Dialect, Syntax, Term, comments_in};

pub(crate) struct DialectChoice {
    pub dialect: Dialect,
    /// Says why, if the dialect was worked out from the files and is not the default.
    pub note: Option<String>,
}

impl DialectChoice {
    /// `given` wins, then `telltale.ron`, then what the program of `root` shows.
    pub fn of(root: &Path, sources: &dyn Sources, given: Option<Dialect>) -> Result<Self, LoadError> {
        let settings = Settings::for_file(sources, root)?;
        if let Some(dialect) = given.or(settings.dialect) {
            return Ok(Self { dialect, note: None });
        }
        let Some((dialect, sign)) = detect(root, sources, &settings) else {
            return Ok(Self { dialect: Dialect::default(), note: None });
        };
        let (name, usual) = (dialect.facts().name, Dialect::default().facts());
        let note = format!(
            "read as {name}, because it {}; for {}, give --dialect {}",
            sign.what, usual.name, usual.option
        );
        Ok(Self { dialect, note: Some(note) })
    }
}

struct Sign {
    /// Reads on from "it".
    what: String,
    /// In the default dialect it reads and names nothing unknown, so that `misfits` does not count it.
    is_silent: bool,
}

fn detect(root: &Path, sources: &dyn Sources, settings: &Settings) -> Option<(Dialect, Sign)> {
    let loader = |dialect| Loader::new(dialect, sources, embedded(dialect));
    // A look at the bare text spares most programs from being loaded more than once.
    let mut candidates = FxHashSet::default();
    for text in scan_texts(sources, root, settings) {
        note_candidates(&text, &mut candidates);
    }
    // If loading fails, it fails again for the caller, who reports it.
    let usual = LazyCell::new(|| loader(Dialect::default()).load(root).ok().map(|program| misfits(&program)));
    let fits = Dialect::all().filter(|dialect| candidates.contains(dialect)).filter_map(|dialect| {
        let program = loader(dialect).load(root).ok()?;
        let (sign, count) = (sign(&program)?, misfits(&program));
        (count < (*usual)? + usize::from(sign.is_silent)).then_some((count, dialect, sign))
    });
    fits.min_by_key(|(count, ..)| *count).map(|(_, dialect, sign)| (dialect, sign))
}

fn embedded(dialect: Dialect) -> &'static Library {
    static LIBRARIES: LazyLock<FxHashMap<Dialect, OnceLock<Library>>> =
        LazyLock::new(|| Dialect::all().map(|dialect| (dialect, OnceLock::new())).collect());
    LIBRARIES[&dialect].get_or_init(|| Library::embedded(dialect))
}

fn is_among(names: &str, name: &str) -> bool {
    names.split_ascii_whitespace().any(|own| own == name)
}

/// Adds each dialect of which the text seems to show a sign outside its comments.
fn note_candidates(text: &str, candidates: &mut FxHashSet<Dialect>) {
    let mut comments = FxHashMap::default();
    let constructs =
        Dialect::all().flat_map(|dialect| constructs_in(text, dialect).map(move |at| (at, dialect)));
    for (at, dialect) in names_in(text).chain(constructs) {
        if candidates.contains(&dialect) {
            continue;
        }
        let comments = comments.entry(dialect).or_insert_with(|| comments_in(text, &Syntax::new(dialect)));
        let next = comments.partition_point(|comment| comment.end as usize <= at);
        if !comments.get(next).is_some_and(|comment| comment.range().contains(&at)) {
            candidates.insert(dialect);
        }
    }
}

/// Where the text seems to use a library or a name that is a sign, and of which dialect.
fn names_in(text: &str) -> impl Iterator<Item = (usize, Dialect)> {
    /// With whether the name is a sign only as an option of `labeling/2`.
    type Meaning = (Dialect, bool);
    static SEARCH: LazyLock<(AhoCorasick, Vec<Meaning>)> = LazyLock::new(|| {
        let patterns = Dialect::all().flat_map(|dialect| {
            let signs = &dialect.facts().signs;
            let call = |name: &str| name.to_owned() + if name.starts_with('#') { "" } else { "(" };
            let libraries = signs.libraries.split_ascii_whitespace().map(|name| format!("library({name})"));
            let plain = libraries.chain(signs.predicates.split_ascii_whitespace().map(call));
            let options = signs.search_options.split_ascii_whitespace().map(call);
            plain.map(move |it| (it, (dialect, false))).chain(options.map(move |it| (it, (dialect, true))))
        });
        let (patterns, meanings): (Vec<_>, _) = patterns.unzip();
        // The prefilter would stop at every bracket.
        let search = AhoCorasick::builder().kind(Some(AhoCorasickKind::DFA)).prefilter(false).build(patterns);
        (search.expect("the patterns are few and short"), meanings)
    });
    let (search, meanings) = &*SEARCH;
    let starts_word = move |found: &aho_corasick::Match| {
        !(text[..found.start()].ends_with(is_word_letter)
            && text[found.start()..].starts_with(is_word_letter))
    };
    let has_labeling = LazyCell::new(|| text.contains("labeling"));
    search.find_overlapping_iter(text).filter(starts_word).filter_map(move |found| {
        let (dialect, is_option) = meanings[found.pattern().as_usize()];
        (!is_option || *has_labeling).then_some((found.start(), dialect))
    })
}

fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Where the text seems to have a do-loop, an indexical or a declaration that only the dialect has.
fn constructs_in(text: &str, dialect: Dialect) -> impl Iterator<Item = usize> {
    let facts = dialect.facts();
    let places = move |is_wanted: bool, word: &'static str| {
        memmem::find_iter(if is_wanted { text.as_bytes() } else { &[] }, word)
    };
    let follows_bracket = move |at: &usize| text[..*at].trim_end().ends_with(')');
    let is_do = move |at: &usize| !text[at + "do".len()..].starts_with(is_word_letter) && follows_bracket(at);
    let declaration = move |at: usize| {
        let starts_line = at == 0 || text[..at].ends_with('\n');
        let line = starts_line.then(|| text[at..].lines().next()).flatten()?;
        let is_block = line[":-".len()..].trim_start().starts_with("block ");
        if is_block { Some(at) } else { line.find(" is ").map(|inside| at + inside) }
    };
    (places(facts.has_do_loops, "fromto(").chain(places(facts.has_do_loops, "do").filter(is_do)))
        .chain(places(facts.has_indexicals, "+:").filter(follows_bracket))
        .chain(places(facts.has_is_declarations, ":-").filter_map(declaration))
}

/// What gives away the dialect that the program was loaded in.
fn sign(program: &Program) -> Option<Sign> {
    let (facts, signs) = (program.dialect.facts(), &program.dialect.facts().signs);
    let plain = |what: String| Sign { what, is_silent: false };
    let silent = |what: String| Sign { what, is_silent: true };
    let library = || {
        let name = program.libraries.iter().find(|name| is_among(signs.libraries, name.as_str()))?;
        Some(plain(format!("loads library({})", name.as_str())))
    };
    let predicates: FxHashSet<&str> = signs.predicates.split_ascii_whitespace().collect();
    let in_term = |term: &Term, module| {
        let functor = term.functor()?;
        match term.parts()? {
            ("do", [iterators, _]) if facts.has_do_loops && is_iterator(iterators) => {
                Some(plain("has a do-loop".to_owned()))
            }
            ("labeling", [options, _]) => {
                let mut names = options.list_parts().0.into_iter().filter_map(Term::functor);
                let option = names.find(|option| is_among(signs.search_options, option.name.as_str()))?;
                Some(silent(format!("gives labeling/2 the option {option}")))
            }
            (name, _) if predicates.contains(name) => {
                let exists = match program.callee(module, functor, term.span) {
                    Callee::Imported { .. } => true,
                    Callee::Global => embedded(program.dialect).provider(functor).is_some(),
                    _ => false,
                };
                exists.then(|| plain(format!("calls {functor}")))
            }
            _ => None,
        }
    };
    let in_clauses = || {
        (program.clauses.iter()).find_map(|clause| {
            clause.written.term.in_memory().subterms().find_map(|term| in_term(term, clause.module))
        })
    };
    let declaration = || {
        let construct = program.files.iter().find_map(|file| file.dialect_construct)?;
        Some(silent(format!("has {construct}")))
    };
    library().or_else(in_clauses).or_else(declaration)
}

fn is_iterator(iterators: &Term) -> bool {
    let first = iterators.chain(",").next().and_then(Term::functor);
    first.is_some_and(|it| {
        it.arity > 0 && is_among("foreach foreacharg fromto for count param", it.name.as_str())
    })
}

/// How many clauses, libraries and predicates the program's dialect does not know.
fn misfits(program: &Program) -> usize {
    let library = embedded(program.dialect);
    let unread =
        program.problems.iter().filter(|it| it.kind == ProblemKind::Syntax || it.is_clause_left_out());
    let calls = program.clauses.iter().flat_map(|clause| program.calls_in(clause));
    let is_unknown = |(_, functor, callee)| {
        (callee == Callee::Global && library.provider(functor).is_none()).then_some(functor)
    };
    let predicates: FxHashSet<_> = calls.filter_map(is_unknown).collect();
    unread.count() + predicates.len() + program.libraries.iter().filter(|name| !library.knows(**name)).count()
}
