//! The element declarations of a DTD as typedefs. Attributes are left out.
//!
//! A list type is made for each derivative of a content model: what may still follow.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::Peekable;

use anyhow::{Context, Result, bail};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

const TEXT: &str = "#PCDATA";

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Model {
    Name(String),
    Sequence(Vec<Model>),
    Choice(BTreeSet<Model>),
    Repeat(Box<Model>),
}

const EMPTY: Model = Model::Sequence(Vec::new());

impl Model {
    fn may_end(&self) -> bool {
        match self {
            Self::Name(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::may_end),
            Self::Choice(options) => options.iter().any(Self::may_end),
            Self::Repeat(_) => true,
        }
    }

    fn followed_by(self, rest: &[Self]) -> Self {
        let mut parts = match self {
            Self::Sequence(parts) => parts,
            other => vec![other],
        };
        parts.extend_from_slice(rest);
        if parts.len() == 1 { parts.remove(0) } else { Self::Sequence(parts) }
    }

    /// Each name that may come first, with what may follow it.
    fn steps(&self) -> Vec<(String, Self)> {
        let then = |part: &Self, rest: &[Self]| -> Vec<_> {
            part.steps().into_iter().map(|(name, after)| (name, after.followed_by(rest))).collect()
        };
        match self {
            Self::Name(name) => vec![(name.clone(), EMPTY)],
            Self::Choice(options) => options.iter().flat_map(Self::steps).collect(),
            Self::Repeat(part) => then(part, std::slice::from_ref(self)),
            Self::Sequence(parts) => (0..parts.len())
                .take_while(|index| parts[..*index].iter().all(Self::may_end))
                .flat_map(|index| then(&parts[index], &parts[index + 1..]))
                .collect(),
        }
    }
}

fn parse<'a>(tokens: &mut Peekable<impl Iterator<Item = &'a str>>) -> Result<Model> {
    let model = match tokens.next().context("a content model ends early")? {
        "EMPTY" => EMPTY,
        TEXT => Model::Repeat(Box::new(Model::Name(TEXT.into()))),
        "(" => {
            let mut parts = vec![parse(tokens)?];
            let is_choice = tokens.peek() == Some(&"|");
            while tokens.next().context("a content model lacks a bracket")? != ")" {
                parts.push(parse(tokens)?);
            }
            // Mixed content repeats as a whole, so its text need not.
            let plain = |part| match part {
                Model::Repeat(inner) if *inner == Model::Name(TEXT.into()) => *inner,
                other => other,
            };
            if is_choice {
                Model::Choice(parts.into_iter().map(plain).collect())
            } else {
                EMPTY.followed_by(&parts)
            }
        }
        name => Model::Name(name.into()),
    };
    Ok(match tokens.next_if(|token| ["*", "+", "?"].contains(token)) {
        Some("*") => Model::Repeat(Box::new(model)),
        Some("+") => model.clone().followed_by(&[Model::Repeat(Box::new(model))]),
        Some(_) => Model::Choice([model, EMPTY].into()),
        None => model,
    })
}

fn elements(dtd: &str) -> Result<BTreeMap<String, Model>> {
    let pieces = dtd.split("<!--").map(|piece| piece.split_once("-->").map_or(piece, |(_, after)| after));
    let uncommented: String = pieces.collect();
    let mut entities: Vec<(String, String)> = Vec::new();
    let mut elements = BTreeMap::new();
    for declaration in uncommented.split("<!").filter_map(|piece| Some(piece.split_once('>')?.0)) {
        let text =
            entities.iter().fold(declaration.to_owned(), |text, (name, value)| text.replace(name, value));
        let spaced =
            "()|,*+?".chars().fold(text.clone(), |text, mark| text.replace(mark, &format!(" {mark} ")));
        match spaced.split_whitespace().collect::<Vec<_>>()[..] {
            ["ENTITY", "%", name, ..] => {
                entities.push((format!("%{name};"), text.split('"').nth(1).unwrap_or_default().into()));
            }
            ["ELEMENT", name, ref model @ ..] => {
                elements.insert(name.to_owned(), parse(&mut model.iter().copied().peekable())?);
            }
            _ => {}
        }
    }
    Ok(elements)
}

/// Defines a type named `root`, and for each element `element_TAG` and `content_TAG`.
pub fn typedefs(dtd: &str, root: &str) -> Result<String> {
    let elements = elements(dtd)?;
    if !elements.contains_key(root) {
        bail!("the DTD declares no element {root}");
    }
    let mut lists = IndexSet::<Model, FxBuildHasher>::default();
    let mut groups = IndexSet::<BTreeSet<String>, FxBuildHasher>::default();
    let mut lines = vec![format!("typedef {root} ---> @element_{root}.")];
    for (tag, model) in &elements {
        let content = lists.insert_full(model.clone()).0;
        lines.push(format!("typedef tag_{tag} ---> ('{tag}')."));
        lines.push(format!("typedef content_{tag} ---> @nodes_{content}."));
        lines.push(format!("typedef element_{tag} ---> el(tag_{tag}, nodes_{content})."));
    }
    let mut next = 0;
    while let Some(model) = lists.get_index(next).cloned() {
        let mut firsts = BTreeMap::<usize, BTreeSet<String>>::new();
        for (name, rest) in model.steps() {
            firsts.entry(lists.insert_full(rest).0).or_default().insert(name);
        }
        let cells = firsts
            .into_iter()
            .map(|(rest, names)| format!("[node_{}|nodes_{rest}]", groups.insert_full(names).0));
        let alternatives: Vec<_> = cells.chain(model.may_end().then(|| "[]".into())).collect();
        lines.push(format!("typedef nodes_{next} ---> {}.", alternatives.join(" ; ")));
        next += 1;
    }
    for (index, names) in groups.iter().enumerate() {
        let alternative =
            |name: &String| if name == TEXT { "text(atom)".into() } else { format!("@element_{name}") };
        let alternatives: Vec<_> = names.iter().map(alternative).collect();
        lines.push(format!("typedef node_{index} ---> {}.", alternatives.join(" ; ")));
    }
    Ok(lines.join("\n") + "\n")
}
