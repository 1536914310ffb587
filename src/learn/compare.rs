//! Comparing two answers as types: names of typedefs and of parameters do not count.

use crate::session::Session;
use crate::spec::{Audience, Namer, SpecError, SpecFile};
use crate::syntax::{Constant, TermKind};
use crate::types::{Bindings, Tuple, TypeId, Types, value_variable};

/// A sentence on how the student's answer differs from the right one; `None` if they mean the same.
pub(super) fn difference(session: &Session, given: &str, right: &str) -> Option<String> {
    let types = &session.spec().types;
    let [given, right] = [given, right].map(|answer| rows(session, answer).unwrap_or_default());
    let are_variants = |a: &Tuple, b: &Tuple| is_instance(types, a, b) && is_instance(types, b, a);
    let all_in = |some: &[Tuple], others: &[Tuple]| {
        some.iter().all(|row| others.iter().any(|other| are_variants(row, other)))
    };
    if !given.is_empty() && all_in(&given, &right) && all_in(&right, &given) {
        return None;
    }
    let united = |rows: &[Tuple]| rows.iter().cloned().reduce(|a, b| types.union_all(&a, &b));
    let pairs = || united(&given).into_iter().flatten().zip(united(&right).into_iter().flatten()).zip(1..);
    // A type that is too wide hides the fault, so that comes first.
    let by_value = [Misfit::TooWide, Misfit::TooNarrow].into_iter().find_map(|misfit| {
        pairs().find_map(|((own, meant), position)| misfit.sentence(session, own, meant, position))
    });
    let lacks_parameter =
        |(own, meant)| types.parameters_of(own).is_empty() && !types.parameters_of(meant).is_empty();
    let by_parameter = pairs().find(|(pair, _)| lacks_parameter(*pair)).map(|(_, position)| {
        format!("Argument {position} needs a parameter, to say where its values come from or go.")
    });
    let otherwise = || "Each argument has the right values, but they go together in another way.".to_owned();
    Some(by_parameter.or(by_value).unwrap_or_else(otherwise))
}

#[derive(Clone, Copy)]
enum Misfit {
    TooWide,
    TooNarrow,
}

impl Misfit {
    /// With a value that shows it, if the student's type of this argument has this fault.
    fn sentence(self, session: &Session, own: TypeId, meant: TypeId, position: usize) -> Option<String> {
        let (types, mut namer) = (&session.spec().types, Namer::new(session.spec(), Audience::Message));
        let (inside, outside, fault, claim) = match self {
            Self::TooWide => (own, meant, "wide", "lets in values that do not belong there"),
            Self::TooNarrow => (meant, own, "narrow", "leaves out values that belong there"),
        };
        let value = types.witness(types.erased(inside), types.erased(outside))?;
        let named = |noun| format!("the {noun} {}", namer.value(&value));
        let example = match &value.kind {
            _ if value.same_as(&value_variable(true)) => "a variable with a domain".to_owned(),
            _ if value.is_nil() || value.as_cons().is_some() => named("list"),
            TermKind::Var(_) => "an unbound variable".to_owned(),
            TermKind::Const(Constant::Atom(_)) => named("atom"),
            TermKind::Const(Constant::Str(_)) => named("string"),
            TermKind::Const(_) => named("number"),
            TermKind::Compound(..) | TermKind::Opaque(..) => named("term"),
        };
        Some(format!(
            "For argument {position}, the type {} is too {fault}: it {claim}, such as {example}.",
            namer.name(own)
        ))
    }
}

pub(super) fn rows(session: &Session, answer: &str) -> Result<Vec<Tuple>, SpecError> {
    let file = SpecFile::of_answer(answer, &session.program().files[0].syntax)?;
    Ok(session.spec().lines_of(&file)?.into_iter().filter_map(|(_, line)| line.call).collect())
}

/// Whether putting types for the parameters of `pattern` gives `row`.
fn is_instance(types: &Types, pattern: &Tuple, row: &Tuple) -> bool {
    let mut bindings = Bindings::default();
    pattern.iter().zip(row).for_each(|(pattern, found)| types.bind(*pattern, *found, &mut bindings));
    let instance: Tuple = pattern.iter().map(|id| types.substitute(*id, &bindings)).collect();
    instance.len() == row.len() && types.includes_all(&instance, row) && types.includes_all(row, &instance)
}
