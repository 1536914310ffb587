//! Reading files term by term, into the module that each belongs to.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::conditions::Conditions;
use super::{Builder, Origin, Place, USER};
use crate::program::comments::may_silence;
use crate::program::file_spec::{FoundFile, Load, Manner};
use crate::program::loader::FileSet;
use crate::program::names::TEST_MODULE_PREFIX;
use crate::program::scan::directive_name;
use crate::program::{
    FileId, Interface, LoadError, ModuleId, ProblemKind, ReadError, SourceFile, spec_terms,
};
use crate::syntax::{
    MAX_FILE_BYTES, ReadTerm, Reader, SourceText, Span, Symbol, Syntax, Table, Term, with_stack,
};

/// Files that each include the next twice make a program of any size, so reading has a limit of its own.
const MAX_READINGS: usize = 100_000;
const MAX_PROGRAM_BYTES: usize = 4 * MAX_FILE_BYTES;

/// What has been read so far.
#[derive(Default)]
pub(super) struct LoadedFiles {
    ids: FxHashMap<PathBuf, FileId>,
    /// The module that a file's header declares.
    modules: FxHashMap<FileId, ModuleId>,
    consulted: FxHashSet<(FileId, ModuleId)>,
    open: FxHashSet<FileId>,
    readings: usize,
    bytes: usize,
}

impl LoadedFiles {
    pub fn declares_module(&self, file: FileId) -> bool {
        self.modules.contains_key(&file)
    }

    pub fn into_identities(self) -> FileSet {
        self.ids.into_keys().collect()
    }
}

/// One pass over one file.
struct Reading {
    place: Place,
    /// Whether the whole file is under an undecided condition.
    is_conditional: bool,
    conditions: Conditions,
    /// The modules around the test blocks that are open.
    outer_modules: Vec<ModuleId>,
    clause_count: usize,
    /// Whether the last term that starts a line was an example query.
    is_in_example: bool,
    /// That of the rows since the last directive, which may have changed the syntax.
    table: Option<Arc<Table>>,
}

impl Builder<'_> {
    pub(super) fn load_root(&mut self, root: &Path) -> Result<(), LoadError> {
        let identity = self.loader.sources.identity(root).unwrap_or_else(|| root.to_owned());
        let companions = self.settings.loaded_with(&identity);
        let file = self.open(FoundFile { path: root.to_owned(), identity })?;
        let place = Place { file, module: USER, clause: Span::default(), is_conditional: false };
        self.aliases = self.settings.aliases.clone();
        for found in companions {
            let companion = self.open(found)?;
            if let Some(module) = self.consult(place, companion)? {
                self.import_all(USER, module);
            }
        }
        let module = self.consult(place, file)?;
        self.scope(USER).is_loaded = module.is_none();
        Ok(())
    }

    fn import_all(&mut self, into: ModuleId, from: ModuleId) {
        let files = Term::atom("[]", Span::default());
        self.import_module(into, &Load { files: &files, imports: None, manner: Manner::Import }, from);
    }

    /// Makes the file part of the program.
    pub(super) fn open(&mut self, found: FoundFile) -> Result<FileId, ReadError> {
        if let Some(id) = self.files.ids.get(&found.identity) {
            return Ok(*id);
        }
        let decoded = self.loader.sources.read(&found.path)?;
        let file = FileId(self.program.files.len() as u32);
        if decoded.encoding.is_guess() {
            let (start, letter) =
                decoded.text.char_indices().find(|(_, it)| !it.is_ascii()).unwrap_or_default();
            let span = Span::new(start, decoded.text.len().min(start + letter.len_utf8()));
            let place = Place { file, module: USER, clause: span, is_conditional: false };
            let message = format!("this file is not UTF-8, so it was read as {}", decoded.encoding);
            self.report(place, span, ProblemKind::Remark, message);
        }
        self.files.ids.insert(found.identity, file);
        self.program.files.push(SourceFile {
            module: USER,
            clause_count: 0,
            path: found.path,
            text: Arc::new(SourceText::new(decoded.text)),
            encoding: decoded.encoding,
            syntax: Syntax::new(self.loader.dialect),
            comments: Vec::new(),
            may_silence: false,
            dialect_construct: None,
            waived_checks: Default::default(),
        });
        Ok(file)
    }

    /// Loads a file, unless that has been done. Gives the module that it declares, if any.
    pub(super) fn consult(&mut self, from: Place, file: FileId) -> Result<Option<ModuleId>, LoadError> {
        let is_known = self.files.modules.contains_key(&file) || self.files.open.contains(&file);
        if !is_known && self.files.consulted.insert((file, from.module)) {
            let mut before = self.scope(from.module).syntax.clone();
            self.read_file(from, file)?;
            self.load_tests(from, file)?;
            if self.loader.dialect.facts().flags_end_with_file {
                // Operators stay in force.
                let syntax = &mut self.scope(from.module).syntax;
                std::mem::swap(&mut before.operators, &mut syntax.operators);
                *syntax = before;
            }
        }
        Ok(self.files.modules.get(&file).copied())
    }

    fn load_tests(&mut self, from: Place, tested: FileId) -> Result<(), LoadError> {
        if self.tests.is_empty() {
            return Ok(());
        }
        let identity = self.loader.sources.identity(&self.program[tested].path);
        let module = self.program[tested].module;
        for found in identity.and_then(|identity| self.tests.get(&identity)).into_iter().flatten() {
            let tests = self.open(found.clone())?;
            if let Some(own) = self.consult(Place { module, ..from }, tests)? {
                self.import_all(own, module);
            }
        }
        Ok(())
    }

    pub(super) fn include(&mut self, from: Place, name: Span, file: FileId) -> Result<(), LoadError> {
        if self.files.open.contains(&file) {
            let message = format!("{} includes itself", self.program[file].path.display());
            self.report(from, name, ProblemKind::MissingFile, message);
            return Ok(());
        }
        self.read_file(from, file)
    }

    fn read_file(&mut self, from: Place, file: FileId) -> Result<(), LoadError> {
        let source = Arc::clone(&self.program[file].text);
        let text = source.as_str();
        self.charge(from, text.len())?;
        self.make_room_for(text);
        self.files.open.insert(file);
        let mut reader = Reader::new(text);
        let mut reading = Reading {
            place: Place { file, ..from },
            is_conditional: from.is_conditional,
            conditions: Conditions::default(),
            outer_modules: Vec::new(),
            clause_count: 0,
            is_in_example: false,
            table: None,
        };
        loop {
            let syntax = &self.scopes[reading.place.module.index()].syntax;
            let Some(next) = reader.next_term(syntax) else { break };
            if self.loader.dialect.facts().has_example_queries {
                let start = next.as_ref().map_or_else(|error| error.clause, |read| read.span).start as usize;
                let is_answer = reading.is_in_example && text[..start].ends_with([' ', '\t']);
                reading.is_in_example = is_answer || text[start..].starts_with("?-");
                if reading.is_in_example {
                    continue;
                }
            }
            reading.place.is_conditional = reading.is_conditional || reading.conditions.is_conditional();
            match next.or_else(|error| spec_terms::reread(text, error.clause, syntax).unwrap_or(Err(error))) {
                Ok(read) if matches!(read.term.parts(), Some(("end_of_file", []))) => break,
                Ok(read) => with_stack(|| self.take_term(&mut reading, read))?,
                Err(error) if error.is_limit() => {
                    return Err(self.limit(file, error.span, error.to_string()));
                }
                Err(error) => {
                    if !reading.conditions.is_skipping() {
                        self.recover(Place { clause: error.clause, ..reading.place }, text, &error);
                    }
                    if directive_name(&text[error.clause.range()]) == Some("if") {
                        reading.conditions.open_undecided(error.clause);
                    }
                }
            }
        }
        self.files.open.remove(&file);
        self.close(reading, reader.comments());
        Ok(())
    }

    fn close(&mut self, reading: Reading, comments: &[Span]) {
        for clause in reading.conditions.unclosed() {
            let place = Place { clause, is_conditional: reading.is_conditional, ..reading.place };
            self.report(place, clause, ProblemKind::Syntax, "this `:- if` has no `:- endif`");
        }
        let module = reading.outer_modules.first().copied().unwrap_or(reading.place.module);
        let file = &mut self.program.files[reading.place.file.index()];
        file.module = module;
        file.clause_count = reading.clause_count;
        file.syntax = self.scopes[module.index()].syntax.clone();
        file.comments = comments.to_vec();
        file.may_silence = may_silence(file.text.as_str());
    }

    fn charge(&mut self, from: Place, bytes: usize) -> Result<(), LoadError> {
        self.files.readings += 1;
        self.files.bytes += bytes;
        let limit = if self.files.readings > MAX_READINGS {
            format!("{MAX_READINGS} files")
        } else if self.files.bytes > MAX_PROGRAM_BYTES {
            format!("{} MiB", MAX_PROGRAM_BYTES >> 20)
        } else {
            return Ok(());
        };
        Err(self.limit(from.file, from.clause, format!("the program loads more than the limit of {limit}")))
    }

    fn limit(&self, file: FileId, span: Span, message: String) -> LoadError {
        let file = &self.program[file];
        let position = file.text.position(span.start);
        LoadError::Limit { path: file.path.clone(), line: position.line, column: position.column, message }
    }

    fn take_term(&mut self, reading: &mut Reading, read: ReadTerm) -> Result<(), LoadError> {
        reading.place.clause = read.span;
        let Some((":-" | "?-", [goal])) = read.term.parts() else {
            if !reading.conditions.is_skipping() {
                reading.clause_count += 1;
                let known = self.program.clauses.len();
                self.add_clause(reading.place, read);
                if self.program.clauses.len() > known {
                    self.make_row(&mut reading.table);
                }
            }
            return Ok(());
        };
        reading.table = None;
        if self.follow_condition(reading.place, &mut reading.conditions, goal)
            || reading.conditions.is_skipping()
        {
            return Ok(());
        }
        match goal.parts() {
            Some(("module", [name, exports, dialects @ ..])) if dialects.len() <= 1 => {
                self.begin_module(&mut reading.place, name, exports);
                dialects.iter().for_each(|dialects| self.emulate(reading.place, dialects));
            }
            Some(("begin_tests", [name, options @ ..])) if options.len() <= 1 => {
                self.begin_tests(reading, name, options.first());
            }
            Some(("end_tests", [_])) => {
                reading.place.module = reading.outer_modules.pop().unwrap_or(reading.place.module);
            }
            _ => self.add_directive(reading.place, goal, &read)?,
        }
        Ok(())
    }

    fn begin_module(&mut self, place: &mut Place, name: &Term, exports: &Term) {
        let stem =
            || Symbol::new(&self.program[place.file].path.file_stem().unwrap_or_default().to_string_lossy());
        let module = self.module(name.as_atom().unwrap_or_else(stem));
        let from = if self.loader.dialect.facts().operators_are_local { USER } else { place.module };
        self.inherit_operators(module, from);
        self.scope(module).is_loaded = true;
        self.files.modules.entry(place.file).or_insert(module);
        place.module = module;
        if !exports.list_parts().1.is_nil() {
            self.report(*place, exports.span, ProblemKind::Syntax, "a module's exports must be a list");
        }
        self.export(module, exports);
    }

    pub(super) fn export(&mut self, module: ModuleId, list: &Term) {
        let Interface { exports: functors, operators, .. } = Interface::of_list(list);
        operators.iter().for_each(|operator| self.define_operator(module, *operator));
        let exports = &mut self.scope(module).exports;
        exports
            .predicates
            .extend(functors.into_iter().map(|functor| (functor, Origin::Module(module, functor))));
        exports.operators.extend(operators);
    }

    fn begin_tests(&mut self, reading: &mut Reading, name: &Term, options: Option<&Term>) {
        let outer = reading.place.module;
        let name = name.as_atom().map_or("", Symbol::as_str);
        let name = Symbol::new(&format!("{TEST_MODULE_PREFIX}{name}"));
        let is_new = !self.module_ids.contains_key(&name);
        let module = self.module(name);
        // A block that is opened again keeps its parent, so that parents never form a cycle.
        if is_new {
            self.program.modules[module.index()].parent = Some(outer);
        }
        self.scope(module).syntax = self.scope(outer).syntax.clone();
        self.inherit_operators(module, outer);
        self.scope(module).is_loaded = true;
        self.deferred.outside_goals.extend(options.map(|options| (module, options.clone())));
        reading.outer_modules.push(outer);
        reading.place.module = module;
    }

    fn inherit_operators(&mut self, to: ModuleId, from: ModuleId) {
        let from = self.scope(from);
        let inherited = (from.syntax.operators.clone(), from.has_unseen_operators, from.declares_long_arrow);
        let to = self.scope(to);
        (to.syntax.operators, to.has_unseen_operators, to.declares_long_arrow) = inherited;
    }
}
