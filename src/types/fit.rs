//! How well the values that arrive suit the type that is expected.

use super::algebra::Step;
use super::{Kinds, Node, TypeId, Types};

/// From best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// Every value fits.
    Sure,
    /// Nothing is known of a place where an unbound variable is welcome. `any` is how a
    /// spec says "unbound", so this counts as fitting.
    Assumed,
    /// Too little is known to tell.
    Unknown,
    /// Some definite shape of value does not fit.
    Partly,
    /// No value fits.
    Never,
}

/// Sets of kinds that the analysis often cannot tell apart: `X / Y` is a `number`, though it may always be an `int`.
const FAMILIES: [Kinds; 7] = [
    Kinds::NUMBER,
    Kinds::ATOM.union(Kinds::HANDLE),
    Kinds::NIL,
    Kinds::STRING,
    Kinds::COMPOUND,
    Kinds::DOMAIN_VARIABLE,
    Kinds::UNBOUND,
];

impl Node {
    /// Whether it comes from a test such as `atomic/1` or `X > 0`, and not from values that were seen:
    /// then its alternatives are what could not be ruled out, and none of them is a definite shape.
    fn is_vague(&self) -> bool {
        let has_text_too =
            self.kinds.contains(Kinds::NUMBER) && self.kinds.intersects(Kinds::ATOM | Kinds::STRING);
        has_text_too || self.is_expression() || self.kinds.contains(Kinds::COMPOUND)
    }

    fn is_expression(&self) -> bool {
        self.kinds.contains(Kinds::INT) && self.rules.len() > 6
    }

    fn has_shape_outside(&self, expected: &Node) -> bool {
        // Some atom is hardly ever `pi` or `e`.
        let welcome = if expected.is_expression() {
            expected.kinds | Kinds::COMPOUND
        } else {
            expected.touched_kinds()
        };
        let is_stranger =
            |family: &Kinds| self.kinds.intersects(*family) && !welcome.intersects(self.kinds & *family);
        FAMILIES.iter().any(is_stranger)
            || self.constants.iter().any(|constant| !expected.has_constant(*constant))
            || self.rules.iter().any(|rule| !expected.has_functor(rule.functor))
    }
}

impl Types {
    pub fn fit(&self, found: TypeId, expected: TypeId) -> Fit {
        if found == expected || expected == TypeId::ANY {
            return Fit::Sure;
        }
        self.memos.fit.get_or((found, expected), || {
            if self.includes(expected, found) {
                return Fit::Sure;
            }
            if !self.overlaps(found, expected) {
                return Fit::Never;
            }
            let mut worst = Fit::Sure;
            self.all_pairs(expected, found, |expected, found| {
                if self.includes(expected, found) {
                    return Step::Holds;
                }
                let (fit, step) = self.root_fit(found, expected);
                worst = worst.max(fit);
                step
            });
            worst
        })
    }

    fn root_fit(&self, found: TypeId, expected: TypeId) -> (Fit, Step) {
        let overlaps = self.overlaps(found, expected);
        let (found, expected) = (self.node(found), self.node(expected));
        if found.is_shapeless() && expected.kinds.contains(Kinds::UNBOUND) && expected.within.is_empty() {
            (Fit::Assumed, Step::Holds)
        } else if overlaps && found.is_vague() {
            (Fit::Unknown, Step::Holds)
        } else if !overlaps || found.has_shape_outside(expected) {
            (Fit::Partly, Step::Fails)
        } else if super::algebra::root_includes(expected, found) {
            (Fit::Sure, Step::Descend)
        } else {
            (Fit::Unknown, Step::Descend)
        }
    }
}
