//! The names in a program's file or in its spec file, each with what it stands for.

use std::path::Path;

use gen_lsp_types::{Location, TextDocumentPositionParams, Uri};

use super::analysed::Analysed;
use super::files::Files;
use super::goals::{Goals, name_span};
use super::positions::View;
use super::workspace::Workspace;
use crate::program::{
    Callee, ClauseId, FileId, ModuleId, PredId, Sources, indicator, spec_syntax, unqualified,
};
use crate::spec::{Subject, is_spec_path, spec_path};
use crate::syntax::{Functor, ReadTerm, Reader, Span, Symbol, Syntax, Term, VarId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Named {
    Predicate(PredId),
    /// A predicate that the program does not define, with the library that it is imported from.
    Foreign(Functor, Option<Symbol>),
    Type(Functor),
    Variable(ClauseId, VarId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// The head of a clause or of a typedef, or a variable where it first occurs.
    Definition,
    /// In a directive such as `dynamic`, or in a line of a spec.
    Declaration,
    Use,
}

pub(super) struct Mention {
    pub named: Named,
    pub role: Role,
    pub term: Term,
}

/// A file of a program, or the spec file beside it.
pub(super) struct Text<'a> {
    pub analysed: &'a Analysed,
    pub file: FileId,
    pub is_spec: bool,
    pub view: View,
}

impl<'a> Text<'a> {
    fn new(analysed: &'a Analysed, files: &Files, file: FileId, is_spec: bool) -> Option<Self> {
        let source = &analysed.program()[file];
        let view = if is_spec {
            files.read_view(&spec_path(&source.path))?
        } else {
            files.view(&source.path, &source.text)
        };
        Some(Self { analysed, file, is_spec, view })
    }

    pub fn all(analysed: &'a Analysed, files: &'a Files) -> impl Iterator<Item = Self> {
        let ids = (0..analysed.program().files.len() as u32).map(FileId);
        ids.flat_map(move |file| [false, true].map(|is_spec| Self::new(analysed, files, file, is_spec)))
            .flatten()
    }

    /// An open document in the first program that holds it.
    pub fn open(workspace: &'a Workspace, uri: &Uri) -> Option<Self> {
        let (files, path) = (&workspace.files, workspace.files.path(uri)?);
        let analysed = workspace.holding(path).flatten().next()?;
        let identity = files.identity(&workspace.program_file(path)?);
        let index =
            analysed.program().files.iter().position(|file| files.identity(&file.path) == identity)?;
        Self::new(analysed, files, FileId(index as u32), is_spec_path(path))
    }

    /// The name that the cursor is on, or else just behind.
    pub fn at(workspace: &'a Workspace, place: &TextDocumentPositionParams) -> Option<(Self, Mention)> {
        let text = Self::open(workspace, &place.text_document.uri)?;
        let offset = text.view.offset(place.position);
        let touches = |span: Span| (span.start..=span.end).contains(&offset);
        let mut near = text.mentions();
        near.extend(text.variables(touches));
        near.retain(|mention| touches(mention.term.span) && touches(text.name_span(mention)));
        let mention = near.into_iter().min_by_key(|mention| {
            let name = text.name_span(mention);
            (name.end == offset, name.end - name.start)
        })?;
        Some((text, mention))
    }

    pub fn path(&self) -> &'a Path {
        &self.analysed.program()[self.file].path
    }

    pub fn name_span(&self, mention: &Mention) -> Span {
        name_span(&mention.term, &self.view.text, self.analysed.program().dialect)
    }

    pub fn location(&self, mention: &Mention) -> Location {
        self.view.location(self.name_span(mention))
    }

    /// The variables of the clauses whose span `is_wanted` accepts.
    pub fn variables(&self, is_wanted: impl Fn(Span) -> bool) -> Vec<Mention> {
        let program = self.analysed.program();
        let mut found = Vec::new();
        for id in program.clause_ids().filter(|id| !self.is_spec && program[*id].file == self.file) {
            let written = &program[id].written;
            if !is_wanted(written.span) {
                continue;
            }
            let mut is_met = vec![false; written.var_names.len()];
            for (var, term) in written.term.subterms().filter_map(|term| Some((term.as_var()?, term))) {
                let Some(is_met) = is_met.get_mut(var.index()) else { continue };
                let role = if std::mem::replace(is_met, true) { Role::Use } else { Role::Definition };
                found.push(Mention { named: Named::Variable(id, var), role, term: term.clone() });
            }
        }
        found
    }

    /// The predicates and the types, in the order of the text.
    pub fn mentions(&self) -> Vec<Mention> {
        let (program, source) = (self.analysed.program(), &self.analysed.program()[self.file]);
        let mut found = Collector { analysed: self.analysed, module: source.module, mentions: Vec::new() };
        if self.is_spec {
            self.read(&spec_syntax(&source.syntax)).for_each(|read| found.spec_statement(&read.term));
        } else {
            found.clauses(self.file);
            // A program does not keep its declarations, so they are read again.
            self.read(&source.syntax).for_each(|read| found.declarations(&read.term));
            let statements = program.spec_terms.iter().filter(|term| term.file == self.file);
            statements.for_each(|statement| found.spec_statement(&statement.read.term));
        }
        found.mentions.retain(|mention| !mention.term.span.is_empty());
        found.mentions.sort_by_key(|mention| mention.term.span.start);
        found.mentions
    }

    fn read(&self, syntax: &Syntax) -> impl Iterator<Item = ReadTerm> {
        let mut reader = Reader::new(self.view.text.as_str());
        std::iter::from_fn(move || reader.next_term(syntax)).flatten()
    }
}

struct Collector<'a> {
    analysed: &'a Analysed,
    module: ModuleId,
    mentions: Vec<Mention>,
}

impl Collector<'_> {
    fn add(&mut self, named: Option<Named>, role: Role, term: &Term) {
        self.mentions.extend(named.map(|named| Mention { named, role, term: term.clone() }));
    }

    fn predicate(&self, module: ModuleId, functor: Functor, span: Span) -> Named {
        match self.analysed.program().callee(module, functor, span) {
            Callee::Defined(id) => Named::Predicate(id),
            Callee::Imported { library, functor } => Named::Foreign(functor, Some(library)),
            Callee::Primitive(_) | Callee::Expanded | Callee::Global => Named::Foreign(functor, None),
        }
    }

    fn clauses(&mut self, file: FileId) {
        let mut goals = Goals::new(self.analysed.context());
        for clause in self.analysed.program().clauses.iter().filter(|clause| clause.file == file) {
            self.add(clause.predicate.map(Named::Predicate), Role::Definition, &clause.head);
            for called in goals.of(&clause.body, clause.module) {
                let named = called.functor().map(|it| self.predicate(called.module, it, called.term.span));
                self.add(named, Role::Use, called.term);
            }
        }
    }

    /// Each `name/arity` in a directive.
    fn declarations(&mut self, term: &Term) {
        let Some((":-", [directive])) = term.parts() else { return };
        for (functor, term) in directive.subterms().filter_map(|term| Some((indicator(term)?, term))) {
            self.add(
                Some(self.predicate(self.module, functor, term.span)),
                Role::Declaration,
                &term.args()[0],
            );
        }
    }

    fn spec_statement(&mut self, statement: &Term) {
        let statement = match statement.parts() {
            Some((":-", [directive])) => directive,
            _ => statement,
        };
        match (statement.parts(), statement.args().first().and_then(Term::parts)) {
            (Some(("typedef", [_])), Some(("--->", [head, alternatives])))
            | (Some(("-->", [_, alternatives])), Some(("typedef", [head]))) => {
                self.add(head.functor().map(Named::Type), Role::Definition, head);
                alternatives.chain(";").for_each(|alternative| self.types_in(alternative));
            }
            (Some(("entry", [goals])), _) => {
                goals.chain(";").flat_map(|part| part.chain(",")).for_each(|goal| self.signature(goal));
            }
            (Some(("=>", halves)), _) => halves.iter().for_each(|half| self.signature(half)),
            _ => self.signature(statement),
        }
    }

    fn signature(&mut self, signature: &Term) {
        let (program, (qualifier, goal)) = (self.analysed.program(), unqualified(signature));
        let module = qualifier.and_then(|name| program.module_named(name)).unwrap_or(self.module);
        let named = goal.functor().map(|functor| match Subject::find(program, module, functor) {
            Subject::Defined(id) => Named::Predicate(id),
            Subject::Undefined(functor) => self.predicate(module, functor, goal.span),
        });
        self.add(named, Role::Declaration, goal);
        self.types_in(goal);
    }

    fn types_in(&mut self, owner: &Term) {
        owner.subterms().skip(1).for_each(|term| self.add(term.functor().map(Named::Type), Role::Use, term));
    }
}
