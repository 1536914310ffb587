//! Which known name a mistaken one was meant to be.

use super::Functor;

/// The same name with another arity, else a name that is a slip of the fingers away.
pub fn nearest<'a>(wanted: Functor, known: impl Iterator<Item = (&'a str, usize)>) -> Option<Functor> {
    let (name, arity) = wanted.parts();
    let allowed = (name.chars().count() / 3).min(2);
    let scored = known.filter(|other| *other != (name, arity)).filter_map(|(other, other_arity)| {
        let is_in_reach =
            other.len().abs_diff(name.len()) <= allowed && (other_arity == arity || other == name);
        let distance =
            is_in_reach.then(|| strsim::osa_distance(name, other)).filter(|distance| *distance <= allowed)?;
        Some((distance, other_arity.abs_diff(arity), other, other_arity))
    });
    scored.min().map(|(_, _, name, arity)| Functor::new(name, arity))
}
