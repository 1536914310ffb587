//! What a rule gives back: edits, each with a cost and a description.

use crate::repair::edit::Edit;

/// Collects the edits that one rule proposes for one clause.
#[derive(Default)]
pub(super) struct Offers(pub Vec<(f64, Edit, String)>);

impl Offers {
    /// `cost` is added to the rule's.
    pub fn add(&mut self, cost: f64, edit: Edit, description: String) {
        self.0.push((cost, edit, description));
    }
}
