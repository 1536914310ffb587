//! The direction of imports, read from the tokens of `src/`. Unit tests may import anything.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

/// The top-level modules in which no files import each other in a circle.
const WITHOUT_CIRCLES: [&str; 5] = ["cli", "findings", "lsp", "repair", "tui"];

/// A path such as `repair::rules::Proposal`.
type Segments = Vec<String>;

/// The paths that one file names, as they are written.
#[derive(Default)]
struct Paths {
    used: Vec<Segments>,
    /// By `pub use`, which passes an item on and does not depend on it.
    exported: Vec<Segments>,
}

impl Paths {
    fn read(text: &str) -> Self {
        let (tokens, mut paths) = (tokens(text), Self::default());
        let mut rest = tokens.as_slice();
        loop {
            rest = match rest {
                [] | ["mod", "tests", "{", ..] => return paths,
                // The path in `pub(in crate::repair)` is no import.
                ["pub", after @ ..] => {
                    let scope = after.iter().position(|token| *token == ")").filter(|_| after[0] == "(");
                    match &after[scope.map_or(0, |end| end + 1)..] {
                        ["use", path @ ..] => read_path(path, Vec::new(), &mut paths.exported),
                        item => item,
                    }
                }
                [word, ":", ":", ..] if word.starts_with(is_word_letter) => {
                    read_path(rest, Vec::new(), &mut paths.used)
                }
                [_, after @ ..] => after,
            };
        }
    }
}

fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Words and single marks, without `//` comments. That is enough to find paths, also inside macros.
fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    for line in text.lines() {
        let mut rest = line.trim_start();
        while let Some(first) = rest.chars().next().filter(|_| !rest.starts_with("//")) {
            let word = rest.len() - rest.trim_start_matches(is_word_letter).len();
            let (token, after) = rest.split_at(word.max(first.len_utf8()));
            tokens.push(token);
            rest = after.trim_start();
        }
    }
    tokens
}

/// Adds each path of `a::b::{c, d::e}` to `found`, and returns the tokens that follow.
fn read_path<'t>(tokens: &'t [&'t str], mut path: Segments, found: &mut Vec<Segments>) -> &'t [&'t str] {
    match tokens {
        ["{", ..] => {
            let mut rest = tokens;
            loop {
                rest = match rest {
                    ["}", after @ ..] | [",", "}", after @ ..] => return after,
                    ["as", _, after @ ..] => after,
                    _ => read_path(&rest[1..], path.clone(), found),
                };
            }
        }
        [name, rest @ ..] => {
            path.extend((*name != "self").then(|| (*name).to_owned()));
            if let [":", ":", rest @ ..] = rest {
                return read_path(rest, path, found);
            }
            found.push(path);
            rest
        }
        [] => tokens,
    }
}

/// Each file by the path of its module.
struct Crate(BTreeMap<Segments, Paths>);

impl Crate {
    fn of(files: impl IntoIterator<Item = (String, String)>) -> Self {
        let read = |(name, text): (String, String)| {
            let parts = name.trim_end_matches(".rs").split(['/', '\\']);
            let module = parts.filter(|part| !["mod", "lib"].contains(part)).map(str::to_owned).collect();
            (module, Paths::read(&text))
        };
        Self(files.into_iter().map(read).collect())
    }

    fn telltale() -> Self {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        let is_test =
            |entry: &walkdir::DirEntry| entry.path().file_stem().is_some_and(|stem| stem == "tests");
        let entries = walkdir::WalkDir::new(&source).into_iter().filter_entry(|entry| !is_test(entry));
        let paths = entries.map(|entry| entry.unwrap().into_path());
        let files = paths.filter(|path| path.extension().is_some_and(|end| end == "rs")).map(|path| {
            (path.strip_prefix(&source).unwrap().display().to_string(), fs::read_to_string(&path).unwrap())
        });
        Self::of(files.filter(|(name, _)| name != "main.rs"))
    }

    /// The module that defines what `path` names in the module `from`, with re-exports followed.
    /// A path that does not start at a module of this crate gives `from`.
    fn resolve(&self, from: &[String], path: &[String]) -> Segments {
        let mut module = from.to_vec();
        for segment in path {
            let child = [module.clone(), vec![segment.clone()]].concat();
            match segment.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                _ if self.0.contains_key(&child) => module = child,
                _ if module == from => break,
                _ => {
                    let export = self.0[&module].exported.iter().find(|own| own.last() == Some(segment));
                    return export.map_or(module.clone(), |export| self.resolve(&module, export));
                }
            }
        }
        module
    }

    /// Each pair of a module and another that it depends on.
    fn imports(&self) -> BTreeSet<(String, String)> {
        let pairs = self.0.iter().flat_map(|(from, paths)| {
            // A re-export of a child's item is no dependency; one of another module's is.
            let exported = paths.exported.iter().map(|path| self.resolve(from, path));
            let used = paths.used.iter().map(|path| self.resolve(from, path));
            let all = used.chain(exported.filter(|to| !to.starts_with(from)));
            all.map(|to| (from.join("::"), to.join("::")))
        });
        pairs.filter(|(from, to)| from != to).collect()
    }

    /// Each set of modules under `top` that import each other.
    fn circles(&self, top: &str) -> Vec<BTreeSet<String>> {
        let imports = self.imports();
        let inside = imports.iter().filter(|(from, _)| top_of(from) == top);
        let modules: Vec<String> = self.0.keys().map(|module| module.join("::")).collect();
        let index = |name: &String| modules.iter().position(|own| own == name).unwrap() as u32;
        let graph = DiGraph::<(), ()>::from_edges(inside.map(|(from, to)| (index(from), index(to))));
        assert!(graph.edge_count() > 0, "there is no module {top}");
        let circles = kosaraju_scc(&graph).into_iter().filter(|members| members.len() > 1);
        circles
            .map(|members| members.iter().map(|member| modules[member.index()].clone()).collect())
            .collect()
    }
}

fn top_of(module: &str) -> &str {
    module.split("::").next().unwrap()
}

/// The place of a module's top-level module in `src/lib.rs`.
fn layer_of(module: &str) -> usize {
    let declaration = format!("mod {};", top_of(module));
    let is_declaration = |line: &str| line == declaration || line.ends_with(&format!(" {declaration}"));
    let mut lines = include_str!("../src/lib.rs").lines();
    lines.position(is_declaration).unwrap_or_else(|| panic!("src/lib.rs has no `{declaration}`"))
}

#[test]
fn a_module_imports_only_those_declared_above_it() {
    let imports = Crate::telltale().imports();
    assert!(imports.contains(&("findings".to_owned(), "exact".to_owned())));
    let upward: Vec<_> = imports.iter().filter(|(from, to)| layer_of(to) > layer_of(from)).collect();
    assert!(upward.is_empty(), "{upward:#?}");
}

#[test]
fn files_do_not_import_each_other_in_a_circle() {
    let telltale = Crate::telltale();
    let circles: Vec<_> = WITHOUT_CIRCLES.iter().flat_map(|top| telltale.circles(top)).collect();
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn only_the_module_findings_runs_the_checks() {
    let is_check = |path: &Segments| match &path[..] {
        [.., module, item] => [("analysis", "check"), ("analysis", "check_with"), ("exact", "reconsider")]
            .contains(&(module, item)),
        _ => false,
    };
    let Crate(files) = Crate::telltale();
    let callers = files.iter().filter(|(_, paths)| paths.used.iter().any(is_check));
    let outside: Vec<_> =
        callers.map(|(module, _)| module.join("::")).filter(|name| top_of(name) != "analysis").collect();
    assert_eq!(outside, ["findings", "findings::hidden"]);
}

#[test]
fn a_circle_is_seen_through_a_re_export_and_a_macro() {
    let with_b = |b: &str| {
        let files = [
            ("lib.rs", "mod m;"),
            ("m/mod.rs", "mod a; mod b; pub(crate) use a::A;"),
            ("m/a.rs", "use super::{b::{self, B}}; pub(in crate::m) struct A(B);"),
            ("m/b.rs", b),
        ];
        Crate::of(files.map(|(name, text)| (name.to_owned(), text.to_owned()))).circles("m")
    };
    assert_eq!(with_b("fn f() { dbg!(crate::m::A::new()); }"), [["m::a", "m::b"].map(str::to_owned).into()]);
    assert!(with_b("/// super::A\npub struct B; mod tests { use crate::m::A; }").is_empty());
}
