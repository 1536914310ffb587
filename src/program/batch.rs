//! Many files and folders as the programs that they make.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::build::Builder;
use super::file_spec::{EXTENSIONS, FileSpec, FoundFile, Load, TEST_EXTENSION, folder_of};
use super::goals::{items, unqualified};
use super::loader::FileSet;
use super::scan::scan_directives;
use super::{LoadError, Loader, Program, ReadError};
use crate::syntax::Syntax;

/// Runs `each` on one program for each file in `paths` that no other of them loads, on all cores.
///
/// Results come in the order of the paths, and by name within a folder; folders that cannot be read come last.
/// `progress` hears how many programs are done, and of how many; the total may grow.
pub fn load_all<R: Send>(
    loader: &Loader,
    paths: &[PathBuf],
    each: impl Fn(Program) -> R + Sync,
    progress: impl Fn(usize, usize) + Sync,
) -> Vec<Result<R, LoadError>> {
    let (files, unreadable) = expand(loader, paths);
    let batch = Batch::new(loader, files);
    let mut pending = vec![true; batch.files.len()];
    let mut outcomes = Vec::new();
    let done = Mutex::new(0);
    // One round does it, unless the scan took a file to be loaded that is not.
    while pending.contains(&true) {
        let roots = batch.roots(&pending);
        let total = outcomes.len() + roots.len();
        progress(outcomes.len(), total);
        let round = roots.par_iter().with_max_len(1).map(|&root| {
            let outcome = batch.load(root, &each);
            let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
            *done += 1;
            progress(*done, total);
            outcome
        });
        for outcome in round.collect::<Vec<_>>() {
            outcome.parts.iter().chain([&outcome.root]).for_each(|&file| pending[file] = false);
            outcomes.push(outcome);
        }
    }
    let results = without_parts(outcomes, batch.files.len()).into_iter().map(|outcome| outcome.result);
    results.chain(unreadable.into_iter().map(|error| Err(error.into()))).collect()
}

/// The files that `paths` name, each once.
fn expand(loader: &Loader, paths: &[PathBuf]) -> (Vec<FoundFile>, Vec<ReadError>) {
    let (mut files, mut unreadable) = (Vec::new(), Vec::new());
    for path in paths {
        for entry in loader.sources.files_under(path).unwrap_or_else(|| vec![Ok(path.clone())]) {
            match entry {
                Ok(file) if file == *path || is_source(&file) => {
                    files.extend(loader.tested_by(&file));
                    let identity = loader.sources.identity(&file).unwrap_or_else(|| file.clone());
                    files.push(FoundFile { path: file, identity });
                }
                Ok(_) => {}
                Err(error) => unreadable.push(error),
            }
        }
    }
    let mut seen = FileSet::default();
    files.retain(|file| seen.insert(file.identity.clone()));
    (files, unreadable)
}

fn is_source(path: &Path) -> bool {
    let is_prolog = |ending| EXTENSIONS.iter().chain([&TEST_EXTENSION]).any(|known| ending == *known);
    path.extension().is_some_and(is_prolog) && !path.as_os_str().as_encoded_bytes().ends_with(b".spec.pl")
}

/// Files are numbered by their place in `files`.
struct Batch<'a> {
    loader: &'a Loader<'a>,
    files: Vec<FoundFile>,
    numbers: FxHashMap<PathBuf, usize>,
    tests: FileSet,
    /// Who seems to load whom, by a scan of the directives.
    loads: DiGraph<(), ()>,
}

struct Outcome<R> {
    root: usize,
    /// The other files of the batch that are in the program.
    parts: Vec<usize>,
    result: Result<R, LoadError>,
}

impl<'a> Batch<'a> {
    fn new(loader: &'a Loader<'a>, files: Vec<FoundFile>) -> Self {
        let numbers: FxHashMap<_, _> = files.iter().map(|file| file.identity.clone()).zip(0..).collect();
        let syntax = Syntax::new(loader.dialect);
        let scan = |file| if files.len() > 1 { seemingly_loaded(loader, file, &syntax) } else { Vec::new() };
        let scanned: Vec<_> = files.par_iter().map(scan).collect();
        let mut loads = DiGraph::new();
        let nodes: Vec<_> = files.iter().map(|_| loads.add_node(())).collect();
        let node_of = |file: &FoundFile| numbers.get(&file.identity).map(|&number: &usize| nodes[number]);
        let mut tests = FileSet::default();
        for ((file, &node), loaded) in files.iter().zip(&nodes).zip(&scanned) {
            loads.extend_with_edges(loaded.iter().filter_map(node_of).map(|part| (node, part)));
            if let Some(tested) = loader.tested_by(&file.path).as_ref().and_then(node_of) {
                loads.add_edge(tested, node, ());
                tests.insert(file.identity.clone());
            }
        }
        Self { loader, files, numbers, tests, loads }
    }

    /// The pending files that no other pending file loads, and the first of each cycle that none loads.
    fn roots(&self, pending: &[bool]) -> Vec<usize> {
        let graph =
            self.loads.filter_map(|node, ()| pending[node.index()].then_some(node.index()), |_, ()| Some(()));
        let mut is_loaded = vec![false; graph.node_count()];
        let mut roots = Vec::new();
        // Reversed, the components come with those that load before those that are loaded.
        for component in kosaraju_scc(&graph).iter().rev() {
            if !component.iter().any(|node: &NodeIndex| is_loaded[node.index()]) {
                roots.extend(component.iter().map(|&node| graph[node]).min());
            }
            for part in component.iter().flat_map(|&node| graph.neighbors(node)) {
                is_loaded[part.index()] = true;
            }
        }
        roots.sort_unstable();
        roots
    }

    fn load<R>(&self, root: usize, each: impl Fn(Program) -> R) -> Outcome<R> {
        let mut parts = Vec::new();
        let result =
            Builder::load(self.loader, &self.files[root].path, &self.tests).map(|(program, files)| {
                parts.extend(
                    files.iter().filter_map(|file| self.numbers.get(file)).filter(|&&part| part != root),
                );
                each(program)
            });
        Outcome { root, parts, result }
    }
}

fn seemingly_loaded(loader: &Loader, file: &FoundFile, syntax: &Syntax) -> Vec<FoundFile> {
    let Ok(decoded) = loader.sources.read(&file.path) else { return Vec::new() };
    let mut loaded = Vec::new();
    for directive in scan_directives(&decoded.text, &Load::OPENINGS, syntax) {
        for spec in directive.chain(",").filter_map(Load::of).flat_map(|load| items(load.files)) {
            if let Some(FileSpec::Path(name)) = FileSpec::of(unqualified(spec).1) {
                loaded.extend(FoundFile::named(loader.sources, folder_of(&file.path), &name));
            }
        }
    }
    loaded
}

/// Leaves out the roots that turned out to be part of another program, in ways that the scan does not see.
fn without_parts<R>(mut outcomes: Vec<Outcome<R>>, file_count: usize) -> Vec<Outcome<R>> {
    let mut holders = vec![0_usize; file_count];
    outcomes.iter().flat_map(|outcome| &outcome.parts).for_each(|&part| holders[part] += 1);
    // From the back, so that of two that load each other the first stays.
    outcomes.sort_by_key(|outcome| std::cmp::Reverse(outcome.root));
    outcomes.retain(|outcome| {
        let is_part = holders[outcome.root] > 0;
        if is_part {
            outcome.parts.iter().for_each(|&part| holders[part] -= 1);
        }
        !is_part
    });
    outcomes.reverse();
    outcomes
}
