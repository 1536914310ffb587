//! Many files and folders as the programs that they make.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::build::Builder;
use super::file_spec::FoundFile;
use super::loader::FileSet;
use super::scan::seemingly_loaded;
use super::test_files::{TestFiles, tested_by};
use super::{LoadError, Loader, Program, Selection, Settings, Sources};
use crate::syntax::{Dialect, Syntax};

/// A file that no other of a batch loads.
pub(crate) struct Root<'a> {
    pub path: &'a Path,
    tests: &'a TestFiles,
    /// The files that its program turned out to have.
    parts: FileSet,
}

impl Root<'_> {
    pub fn load(&mut self, loader: &Loader) -> Result<Program, LoadError> {
        let (program, parts) = Builder::load(loader, self.path, self.tests)?;
        self.parts = parts;
        Ok(program)
    }

    /// The identities of its program's files, once that is loaded.
    pub fn files(&self) -> &FileSet {
        &self.parts
    }

    /// Takes `files` as those of its program, in place of loading it again. Returns false if they lack a file of tests.
    pub fn reuse(&mut self, files: &FileSet) -> bool {
        let mut tests = files.iter().filter_map(|file| self.tests.get(file)).flatten();
        let is_whole = tests.all(|test| files.contains(&test.identity));
        if is_whole {
            self.parts.clone_from(files);
        }
        is_whole
    }
}

/// Runs `each` on every selected file that no other of them loads, on all cores.
///
/// Results come in the order of the files.
/// `progress` hears how many programs are done, and of how many; the total may grow.
pub(crate) fn for_each_root<R: Send>(
    sources: &dyn Sources,
    selection: &Selection,
    each: impl Fn(&mut Root) -> R + Sync,
    progress: impl Fn(usize, usize) + Sync,
) -> Vec<R> {
    let batch = Batch::new(sources, &selection.files);
    let mut pending = vec![true; batch.files.len()];
    let mut outcomes = Vec::new();
    let done = Mutex::new(0);
    // One round does it, unless the scan took a file to be loaded that is not.
    while pending.contains(&true) {
        let mut roots = batch.roots(&pending);
        // The largest first, so that no core is left alone with one of them at the end.
        roots.sort_by_key(|&root| std::cmp::Reverse(batch.sizes[root]));
        let total = outcomes.len() + roots.len();
        progress(outcomes.len(), total);
        let round = roots.iter().par_bridge().map(|&root| {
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
    without_parts(outcomes, batch.files.len()).into_iter().map(|outcome| outcome.result).collect()
}

/// Files are numbered by their place in `files`.
struct Batch {
    files: Vec<FoundFile>,
    numbers: FxHashMap<PathBuf, usize>,
    /// In bytes.
    sizes: Vec<usize>,
    tests: TestFiles,
    /// Who seems to load whom, by a scan of the directives.
    loads: DiGraph<(), ()>,
}

struct Outcome<R> {
    root: usize,
    /// The other files of the batch that are in the program.
    parts: Vec<usize>,
    result: R,
}

impl Batch {
    fn new(sources: &dyn Sources, selected: &[FoundFile]) -> Self {
        let (mut files, mut tests) = (Vec::new(), TestFiles::default());
        for file in selected {
            if let Some(tested) = tested_by(sources, &file.path) {
                tests.entry(tested.identity.clone()).or_default().push(file.clone());
                files.push(tested);
            }
            files.push(file.clone());
        }
        let mut seen = FileSet::default();
        files.retain(|file| seen.insert(file.identity.clone()));
        let numbers: FxHashMap<_, _> = files.iter().map(|file| file.identity.clone()).zip(0..).collect();
        let syntax = Syntax::new(Dialect::default());
        let scan = |file: &FoundFile| {
            let text = sources.read(&file.path).map(|decoded| decoded.text).unwrap_or_default();
            let mut loaded = seemingly_loaded(sources, &file.path, &text, &syntax);
            let companions =
                Settings::for_file(sources, &file.path).unwrap_or_default().loaded_with(&file.identity);
            // Only the earlier ones, so that the last of a group is its root.
            loaded.extend(companions.into_iter().take_while(|other| other.identity != file.identity));
            loaded.extend(tests.get(&file.identity).into_iter().flatten().cloned());
            (loaded, text.len())
        };
        let (scanned, sizes): (Vec<_>, Vec<_>) = files.par_iter().map(scan).unzip();
        let mut loads = DiGraph::new();
        let nodes: Vec<_> = files.iter().map(|_| loads.add_node(())).collect();
        let node_of = |file: &FoundFile| numbers.get(&file.identity).map(|&number: &usize| nodes[number]);
        for (&node, loaded) in nodes.iter().zip(&scanned) {
            loads.extend_with_edges(loaded.iter().filter_map(node_of).map(|part| (node, part)));
        }
        Self { files, numbers, sizes, tests, loads }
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

    fn load<R>(&self, root: usize, each: impl Fn(&mut Root) -> R) -> Outcome<R> {
        let mut own = Root { path: &self.files[root].path, tests: &self.tests, parts: FileSet::default() };
        let result = each(&mut own);
        let parts = own.parts.iter().filter_map(|file| self.numbers.get(file).copied());
        Outcome { root, parts: parts.filter(|part| *part != root).collect(), result }
    }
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
