//! Types as text: reading what the user types, and writing types for the user to read.

mod names;
mod pldoc;
mod writer;

pub(super) use writer::TextWriter;

use super::notebook::OwnTypedef;
use crate::analysis::{Question, any_tuple};
use crate::program::{PredId, Program};
use crate::spec::{Audience, Layers, Namer, Spec, SpecError, SpecFile, entries_of_query};
use crate::syntax::{Functor, Span, Symbol};
use crate::types::Tuple;

/// A type with the definitions of the names that telltale made up for it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct TypeText {
    /// One, or one for each way in which the predicate is used.
    pub signatures: Vec<String>,
    /// Each as `name ---> alternatives`.
    pub definitions: Vec<String>,
    /// The types that it mentions and that are defined elsewhere.
    pub(crate) named_types: Vec<Functor>,
    /// A base type that one of the definitions takes in with `@`.
    pub(crate) included: Option<Symbol>,
}

impl TypeText {
    /// The headings over a predicate's types, on the screen and in an editor.
    pub(crate) const INFERRED: &str = "Inferred: what the program does";
    pub(crate) const SPECIFIED: &str = "Specified: what you intend";

    pub(crate) fn of(namer: &mut Namer, functor: Functor, rows: &[Tuple]) -> Self {
        let signatures = rows.iter().map(|row| namer.signature(functor.name, row)).collect();
        let definitions = namer.take_definitions();
        Self {
            signatures,
            definitions,
            named_types: namer.take_used_names(),
            included: namer.take_included(),
        }
    }

    /// What to type to give this answer.
    pub fn as_answer(&self) -> String {
        let definitions = self.definitions.iter().map(|definition| format!("typedef {definition}"));
        let mut statements: Vec<String> =
            std::iter::once(self.signatures.join(" ; ")).chain(definitions).collect();
        let last = statements.pop().unwrap_or_default();
        statements.into_iter().map(crate::spec::full_stop).chain([last]).collect::<Vec<_>>().join(" ")
    }
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct DraftError {
    pub message: String,
    /// Within the text that was typed.
    pub span: Span,
}

pub(super) struct Parsed {
    /// The signatures, without the typedefs.
    pub types: String,
    pub rows: Vec<Tuple>,
    pub typedefs: Vec<OwnTypedef>,
    /// If it is written with modes: its call type and its success type, each as an answer.
    pub halves: Option<[String; 2]>,
}

/// The type names and operators in force for one program.
#[derive(Clone, Copy)]
pub(super) struct Notation<'p> {
    pub program: &'p Program,
    pub spec: &'p Spec,
}

impl Notation<'_> {
    /// Reads signatures of `functor` joined by `;`, and any typedefs after them.
    pub fn parse(&self, functor: Functor, text: &str) -> Result<Parsed, DraftError> {
        let (file, rows) = self.parse_signatures(text)?;
        let signatures = file.signature_spans();
        let whole = signatures.iter().copied().reduce(Span::to).unwrap_or_default();
        let wrong = rows.iter().zip(&signatures).find(|((own, _), _)| *own != functor);
        if wrong.is_some() || rows.is_empty() {
            let name = functor.name.as_str();
            let message = match functor.arity {
                0 => format!("expected just `{name}`, which has no arguments"),
                1 => format!("expected {name}(...) with one type"),
                arity => format!("expected {name}(...) with {arity} types, one for each argument"),
            };
            return Err(DraftError { message, span: wrong.map_or(whole, |(_, span)| *span) });
        }
        let types = signatures.iter().map(|span| file.text.slice(*span)).collect::<Vec<_>>().join(" ; ");
        Ok(Parsed {
            types,
            rows: rows.into_iter().map(|(_, row)| row).collect(),
            typedefs: own_typedefs(&file),
            halves: file.halves_of_answer(&self.program.files[0].syntax),
        })
    }

    /// Reads back a type that telltale wrote for this question.
    pub fn rows_of(&self, question: Question, text: &TypeText) -> Option<Vec<Tuple>> {
        Some(self.parse(question.subject.functor(self.program), &text.as_answer()).ok()?.rows)
    }

    /// Reads entries, or a query that stands for them.
    pub fn parse_entry(&self, text: &str) -> Result<(SpecFile, Vec<Functor>), DraftError> {
        let whole = |message| DraftError { message, span: Span::new(0, text.len()) };
        let error = |message| Err(whole(message));
        let (file, rows) = if self.spec.layers.is_query(self.program, text) {
            let entries = entries_of_query(self.program, self.spec, text).map_err(|error| match error {
                SpecError::Invalid { kind, .. } => whole(kind.to_string()),
                other => whole(other.to_string()),
            })?;
            self.parse_signatures(&entries)?
        } else {
            self.parse_signatures(text)?
        };
        match rows.iter().find(|(functor, _)| self.program.find_predicate(&functor.to_string()).is_none()) {
            Some((functor, _)) => error(format!("the program has no predicate {functor}")),
            None if rows.is_empty() => error("expected a predicate with a type for each argument".to_owned()),
            None => Ok((file, rows.into_iter().map(|(functor, _)| functor).collect())),
        }
    }

    pub fn parse_signatures(&self, text: &str) -> Result<(SpecFile, Vec<(Functor, Tuple)>), DraftError> {
        let in_text = |error: SpecError| match error {
            SpecError::Invalid { place, kind } => {
                let limit = |offset: u32| (offset as usize).min(text.len());
                let is_own = place.path.as_os_str() == SpecFile::ANSWER_PATH;
                let span = if is_own {
                    Span::new(limit(place.span.start), limit(place.span.end))
                } else {
                    Span::new(0, text.len())
                };
                DraftError { message: kind.to_string(), span }
            }
            other => DraftError { message: other.to_string(), span: Span::default() },
        };
        let file = SpecFile::of_answer(text, &self.program.files[0].syntax).map_err(in_text)?;
        Layers::validate(&self.spec.layers, &file, crate::spec::Layer::Program).map_err(in_text)?;
        let lines = self.spec.lines_of(&file).map_err(in_text)?;
        Ok((
            file,
            lines.into_iter().map(|(functor, line)| (functor, line.call.unwrap_or_default())).collect(),
        ))
    }

    pub fn text_of(&self, question: Question, rows: &[Tuple]) -> TypeText {
        TypeText::of(
            &mut Namer::new(self.spec, Audience::SpecFile),
            question.subject.functor(self.program),
            rows,
        )
    }

    /// The predicate's entries as they would be typed; with none, `any` for each argument.
    pub fn entry_text(&self, predicate: PredId) -> String {
        let functor = self.program[predicate].functor;
        let entries = self.spec.entries.iter().filter(|entry| entry.predicate == predicate);
        let mut rows: Vec<Tuple> = entries.map(|entry| entry.call.clone()).collect();
        rows.extend(rows.is_empty().then(|| any_tuple(functor.arity)));
        let mut namer = Namer::new(self.spec, Audience::SpecFile);
        TypeText::of(&mut namer, functor, &rows).as_answer()
    }
}

/// Several typedefs of one name add up, so they are kept as one text.
pub(super) fn own_typedefs(file: &SpecFile) -> Vec<OwnTypedef> {
    let mut typedefs: Vec<OwnTypedef> = Vec::new();
    for typedef in &file.typedefs {
        let (name, text) = (typedef.name.to_string(), file.typedef_text(typedef));
        match typedefs.iter_mut().find(|known| known.name == name) {
            Some(known) => known.text = format!("{} {text}", known.text),
            None => typedefs.push(OwnTypedef { name, text }),
        }
    }
    typedefs
}
