//! What is known of a predicate that the program calls and does not define.

use std::sync::Arc;

use super::{Layer, Layers, Line, Lowering, MetaCall, Spec, SpecFile};
use crate::program::MetaArg;
use crate::syntax::{Functor, Symbol};

bitflags::bitflags! {
    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
    pub struct Behaviour: u8 {
        /// A call outside its lines raises no error, but is almost surely a mistake.
        const LENIENT = 1;
        const NEVER_SUCCEEDS = 1 << 1;
        /// Every unbound variable in its arguments becomes an `anyfd`.
        const MAKES_DOMAIN_VARIABLES = 1 << 2;
    }
}

#[derive(Debug, Default)]
pub struct Builtin {
    pub lines: Vec<Line>,
    pub behaviour: Behaviour,
    pub meta_args: Option<Vec<MetaArg>>,
    pub meta_calls: Vec<MetaCall>,
}

#[derive(Debug, Clone)]
pub enum Provided {
    Specified(Arc<Builtin>),
    /// It exists, and that is all that is known.
    Unspecified,
    Missing,
}

/// The arguments of [`Spec::provided`].
pub(crate) type Lookup = (Functor, Option<Symbol>);

impl Spec {
    /// `library` is where the program imports it from, if it does.
    pub fn provided(&self, functor: Functor, library: Option<Symbol>) -> Provided {
        if let Some(noted) =
            self.lookups.borrow_mut().as_mut().filter(|own| !own.contains(&(functor, library)))
        {
            noted.push((functor, library));
        }
        if let Some(known) = self.builtins.borrow().get(&(functor, library)) {
            return known.clone();
        }
        let provided = self.look_up(functor, library);
        self.builtins.borrow_mut().insert((functor, library), provided.clone());
        provided
    }

    /// A look-up changes the store of types, so whoever reuses the result of some work must repeat its look-ups.
    pub(crate) fn start_noting_lookups(&self) {
        self.lookups.replace(Some(Vec::new()));
    }

    /// Stops noting them.
    pub(crate) fn take_lookups(&self) -> Vec<Lookup> {
        self.lookups.take().unwrap_or_default()
    }

    /// The layers, with the libraries that goals were seen to autoload counted as loaded.
    pub(super) fn layers_in_use(&self) -> Layers {
        let providers = self
            .builtins
            .borrow()
            .keys()
            .filter_map(|(functor, _)| self.layers.library.provider(*functor))
            .collect();
        self.layers.with_libraries(providers)
    }

    fn look_up(&self, functor: Functor, imported: Option<Symbol>) -> Provided {
        let catalog = &self.layers.library;
        let provider = imported.or_else(|| catalog.provider(functor));
        let own = self.layers.files_from(Layer::Program).take_while(|(_, layer)| *layer <= Layer::User);
        let library = provider.and_then(|name| catalog.file(name)).map(|file| (&**file, Layer::Library));
        // Another library may export something else under a built-in's name.
        let is_foreign = imported.is_some() && library.is_none() && catalog.provider(functor) != imported;
        // The meta-calls of all dialects are in one file, so the list of names decides which of them exist.
        let standard = self.layers.files_from(Layer::Standard).filter(|_| provider.is_some() && !is_foreign);
        let mut builtin = Builtin::default();
        for (file, layer) in own.chain(library).chain(standard) {
            let Some(declared) = file.predicates.get(&functor) else { continue };
            builtin.behaviour |= declared.behaviour;
            builtin.meta_args = builtin.meta_args.or_else(|| declared.meta_args.clone());
            builtin.meta_calls.extend(declared.meta_calls.iter().cloned());
            // The lines of a program's spec are its contracts.
            if builtin.lines.is_empty() && layer != Layer::Program {
                builtin.lines = if declared.has_common_lines {
                    self.library_lines(catalog.common_file(), Layer::Standard, functor)
                } else {
                    self.library_lines(file, layer, functor)
                };
            }
        }
        let says_nothing =
            builtin.lines.is_empty() && builtin.meta_calls.is_empty() && builtin.meta_args.is_none();
        match provider {
            _ if !says_nothing || !builtin.behaviour.is_empty() => Provided::Specified(Arc::new(builtin)),
            Some(_) => Provided::Unspecified,
            None => Provided::Missing,
        }
    }

    /// If one of the lines cannot be used, none is returned, so nothing is assumed of the predicate.
    fn library_lines(&self, file: &SpecFile, layer: Layer, functor: Functor) -> Vec<Line> {
        let indices = file.predicates.get(&functor).into_iter().flat_map(|declared| &declared.lines);
        let mut lowering = Lowering::new(&self.layers);
        let typed = |written| {
            self.argument_types.line(file, written).or_else(|| {
                let line = lowering.typed_line(&self.types, file, layer, written).ok()?;
                self.argument_types.note(file, written, &line);
                Some(line)
            })
        };
        let lines: Vec<Line> =
            indices.map(|index| &file.lines[*index]).map(typed).collect::<Option<_>>().unwrap_or_default();
        lines.iter().flat_map(|line| line.success.iter().flatten()).for_each(|id| self.types.protect(*id));
        lines
    }
}
