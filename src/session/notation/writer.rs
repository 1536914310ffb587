//! Writes the types of many predicates. Most share theirs with others, and then only the name in front differs.

use rustc_hash::FxHashMap;

use super::TypeText;
use crate::spec::Namer;
use crate::syntax::{Functor, Symbol};
use crate::types::Tuple;

pub(in crate::session) struct TextWriter<'n, 's> {
    namer: &'n mut Namer<'s>,
    /// The texts that need no new name, each with the predicate that it was written for.
    written: FxHashMap<Vec<Tuple>, (Symbol, TypeText)>,
}

impl<'n, 's> TextWriter<'n, 's> {
    pub fn new(namer: &'n mut Namer<'s>) -> Self {
        Self { namer, written: FxHashMap::default() }
    }

    /// The same as [`TypeText::of`].
    pub fn text(&mut self, functor: Functor, rows: Vec<Tuple>) -> TypeText {
        let (name, is_plain) = (functor.name, self.namer.is_written_plainly(functor.name));
        if let Some((other, text)) = self.written.get(&rows).filter(|_| is_plain) {
            let renamed = |signature: &String| [name.as_str(), &signature[other.as_str().len()..]].concat();
            return TypeText {
                signatures: text.signatures.iter().map(renamed).collect(),
                definitions: Vec::new(),
                named_types: text.named_types.clone(),
                included: text.included,
            };
        }
        let names_before = self.namer.names_made_up();
        let text = TypeText::of(self.namer, functor, &rows);
        if self.namer.names_made_up() > names_before {
            self.written.clear();
        } else if is_plain && text.definitions.is_empty() {
            self.written.insert(rows, (name, text.clone()));
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::analysis::{Context, Port, Progress, infer_signatures};
    use crate::program::Overlay;
    use crate::session::lines::rows;
    use crate::spec::{Audience, Library, Project, SpecChoice};

    #[test]
    fn it_writes_what_the_namer_alone_would() {
        let text = "a(1, [x]).\nlonger(2, [x]).\n'B c'(3, [x]).\nmod(4, [x]).\nd(5, [x]).\n\
                    e(x).\ne(y).\nf(x).\nf(y).\ng(6, 7).\nh(8, 9).\nxor(1, 2).";
        let (library, sources) = (Library::embedded(Default::default()), Overlay::empty().with("p.pl", text));
        let Project { program, spec } =
            Project::open(Path::new("p.pl"), &library, &sources, &SpecChoice::default()).unwrap();
        let [mut alone, mut shared] = [(); 2].map(|()| Namer::new(&spec, Audience::SpecFile));
        let mut writer = TextWriter::new(&mut shared);
        for (subject, line) in
            infer_signatures(Context::new(&program, &spec), &Progress::default()).in_order()
        {
            for port in [Port::Call, Port::Success] {
                let (functor, rows) = (subject.functor(&program), rows(std::slice::from_ref(&line), port));
                assert_eq!(writer.text(functor, rows.clone()), TypeText::of(&mut alone, functor, &rows));
            }
        }
    }
}
