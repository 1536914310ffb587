//! The language server. See `docs/editors.md`.
//!
//! It is two processes. The server speaks the protocol and holds the editor's texts, and a worker does all that
//! reads Prolog. A [`Symbol`](crate::syntax::Symbol) is never freed, and nearly every keystroke makes one, so the
//! worker is replaced once it holds too many. That also lets the server outlive a panic, and end work that cannot
//! be cancelled.

mod analysed;
mod client;
mod defined;
mod diagnostics;
mod documents;
mod files;
mod fixes;
mod frames;
mod goals;
mod hover;
mod mentions;
mod messages;
mod navigation;
mod positions;
mod processes;
mod replay;
mod server;
mod symbols;
mod tasks;
#[cfg(test)]
mod tests;
mod worker;
mod workspace;

pub(crate) use processes::{serve, work};
pub(crate) use replay::replay;
pub(crate) use server::Exit;
pub(crate) use workspace::Settings;
