//! A type as the user types it: checked, compared with the inferred one, and shown by examples.

use super::Session;
use super::notebook::OwnTypedef;
use crate::analysis::{Port, Question};
use crate::spec::{Audience, Layers, Namer, SpecError, SpecErrorKind, SpecFile};
use crate::syntax::{Functor, Span};
use crate::types::{Parameters, Tuple, TypeId};

const EXAMPLES: usize = 3;

/// A type with the definitions of its made-up names.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct TypeText {
    /// One, or one for each way in which the predicate is used.
    pub signatures: Vec<String>,
    /// Each as `name ---> alternatives`.
    pub definitions: Vec<String>,
}

impl TypeText {
    pub(super) fn of(namer: &mut Namer, functor: Functor, rows: &[Tuple]) -> Self {
        let signatures = rows.iter().map(|row| namer.signature(functor.name, row)).collect();
        Self { signatures, definitions: namer.take_definitions() }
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

/// How an argument of an answer stands to the inferred type.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Relation {
    Same,
    /// It allows more. The value is one that the program was not seen to have there.
    Wider(String),
    /// It rules out something that the program may have there, such as this value.
    Excludes(String),
}

#[derive(Debug, Clone)]
pub struct ArgumentView {
    pub type_name: String,
    pub examples: Vec<String>,
    /// `None` with no inferred type to compare with.
    pub relation: Option<Relation>,
}

/// A valid answer that has not been given yet.
#[derive(Debug, Clone)]
pub struct Draft {
    pub arguments: Vec<ArgumentView>,
    /// The names of the types that it defines.
    pub new_types: Vec<String>,
}

pub(super) struct Parsed {
    /// The signatures, without the typedefs.
    pub types: String,
    pub rows: Vec<Tuple>,
    pub typedefs: Vec<OwnTypedef>,
}

impl Session {
    /// Checks `text` as an answer: signatures joined by `;`, then perhaps `. typedef name ---> ...`.
    pub fn draft(&self, question: Question, text: &str) -> Result<Draft, DraftError> {
        let parsed = self.parse_answer(question, text)?;
        let types = &self.spec.types;
        let united = |rows: Vec<Tuple>| rows.into_iter().reduce(|a, b| types.union_all(&a, &b));
        let inferred = self
            .inferred_for(question)
            .and_then(|shown| self.parse(question.subject.functor(&self.program), &shown.as_answer()).ok());
        let inferred = inferred.and_then(|inferred| united(inferred.rows));
        let mut namer = Namer::new(&self.spec, Audience::Message);
        let view = |(position, id): (usize, TypeId)| {
            let value = |found, expected| types.witness(found, expected).map(|value| namer.value(&value));
            let relation = inferred.as_ref().map(|row| {
                let (own, seen) = (types.erased(id), types.erased(row[position]));
                value(seen, own)
                    .map(Relation::Excludes)
                    .or_else(|| value(own, seen).map(Relation::Wider))
                    .unwrap_or(Relation::Same)
            });
            let examples = types.examples(id, EXAMPLES).iter().map(|example| namer.value(example)).collect();
            ArgumentView { type_name: namer.name(id), examples, relation }
        };
        let arguments = united(parsed.rows).unwrap_or_default().into_iter().enumerate().map(view).collect();
        Ok(Draft { arguments, new_types: parsed.typedefs.into_iter().map(|typedef| typedef.name).collect() })
    }

    pub(super) fn parse_answer(&self, question: Question, text: &str) -> Result<Parsed, DraftError> {
        let parsed = self.parse(question.subject.functor(&self.program), text)?;
        let types = &self.spec.types;
        let error = |kind: SpecErrorKind| {
            Err(DraftError {
                message: kind.to_string(),
                span: Span::new(0, parsed.types.len().min(text.len())),
            })
        };
        if question.port == Port::Call {
            return Ok(parsed);
        }
        if parsed.rows.iter().flatten().any(|id| types.closed(*id) != *id) {
            return error(SpecErrorKind::UnboundInSuccess);
        }
        let parameters = |rows: &[Tuple]| {
            rows.iter().flatten().fold(Parameters::default(), |all, id| all.with(types.parameters_of(*id)))
        };
        let call = self.given_rows(Question::call(question.subject)).map(|(rows, _)| parameters(&rows));
        match call
            .and_then(|call| types.parameter_names(parameters(&parsed.rows).without(call)).first().copied())
        {
            Some(stray) => error(SpecErrorKind::ParameterNotInCall(stray)),
            None => Ok(parsed),
        }
    }

    pub(super) fn parse(&self, functor: Functor, text: &str) -> Result<Parsed, DraftError> {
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
        })
    }

    pub(super) fn parse_signatures(
        &self,
        text: &str,
    ) -> Result<(SpecFile, Vec<(Functor, Tuple)>), DraftError> {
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
