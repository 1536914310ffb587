//! Random edits that mostly keep a text readable, so that they get past the reader.

use std::ops::Range;

use fastrand::Rng;
use telltale::syntax::{Dialect, TokenClass, classify};

const WORDS: &str = r#"_ X Y [] 0 1 -1 1.5 1r3 0'a 99999999999999999999 "ab" `ab` 'é' <?> ! true fail [X|X] f() _{a:1} X.a user:X
    \+X {X} call(X) call(X,Y) var(X) X=f(X) X==Y [X]>>Y X^Y maplist(X,Y) foldl(X,Y,X,Y) phrase(X,Y) findall(X,Y,X) assertz(X)
    catch(X,Y,X) freeze(X,Y) any none int ?int @X list(X) list(list(any)) pair(X,Y) var"#;
const OPERATORS: &str =
    ", ; | -> *-> :- --> => ---> = is : / - . ( ) [ ] { } ' \" /* % \\ \0 \u{1b} \u{202e}";

/// Some of the new terms come from `corpus`.
pub fn mutant(original: &str, corpus: &[String], random: &mut Rng) -> Vec<u8> {
    let mut text = original.to_owned();
    for _ in 0..1 << random.usize(0..4) {
        let donor = if random.bool() { text.clone() } else { corpus[random.usize(..corpus.len())].clone() };
        edit(&mut text, &donor, random);
    }
    let mut bytes = text.into_bytes();
    if !bytes.is_empty() && random.usize(..8) == 0 {
        let at = random.usize(..bytes.len());
        if random.bool() { bytes.truncate(at) } else { bytes[at] = random.u8(..) }
    }
    bytes
}

fn edit(text: &mut String, donor: &str, random: &mut Rng) {
    let (Some(operand), Some(gift)) = (term_in(text, random), term_in(donor, random)) else { return };
    let mut one_of = |words: &'static str| {
        random.choice(words.split_ascii_whitespace().collect::<Vec<_>>()).unwrap_or_default()
    };
    let (word, operator, old) = (one_of(WORDS), one_of(OPERATORS), &text[operand.clone()]);
    let new = match random.usize(..12) {
        0..4 => donor[gift].to_owned(),
        4..7 => word.to_owned(),
        7 => format!("[{old}|{word}]"),
        8 => format!("({old} {} {})", [",", ";", "->", "="][random.usize(..4)], &donor[gift]),
        9 => format!("{}{old}{}", "f([".repeat(20), "])".repeat(20)),
        10 => format!("{old} {operator} {word}"),
        _ => operator.to_owned(),
    };
    text.replace_range(operand, &new);
}

/// A name, number, variable or quoted text, with its arguments if it has any.
fn term_in(text: &str, random: &mut Rng) -> Option<Range<usize>> {
    let tokens = classify(text, Dialect::Swi);
    let is_operand = |class| {
        !matches!(
            class,
            TokenClass::Comment | TokenClass::Punctuation | TokenClass::End | TokenClass::Symbolic
        )
    };
    let first =
        random.choice((0..tokens.len()).filter(|index| is_operand(tokens[*index].1)).collect::<Vec<_>>())?;
    let mut range = tokens[first].0.range();
    let mut depth = 0;
    for (span, _) in
        tokens[first + 1..].iter().filter(|_| text[tokens[first].0.range().end..].starts_with('('))
    {
        depth += i32::from(&text[span.range()] == "(") - i32::from(&text[span.range()] == ")");
        range.end = span.range().end;
        if depth == 0 {
            break;
        }
    }
    Some(range)
}
