//! Goals that are in the wrong order, or that are missing because Prolog has no functions or assignment.

use super::names::capitalised;
use super::offers::Offers;
use super::operators::is_sum;
use crate::analysis::Code;
use crate::program::{Program, Target};
use crate::repair::edit::Edit;
use crate::repair::site::{Node, Role, Site};
use crate::repair::suspects::lacks_value;
use crate::repair::tokens::Tokens;
use crate::syntax::{Functor, Span, Symbol, Term};

/// How many goals a moved goal may pass.
const MAX_MOVE: usize = 12;

pub(super) fn reorder(site: &Site, offers: &mut Offers) {
    let shares = |a: &Term, b: &Term| a.vars().any(|var| b.vars().any(|other| other == var));
    // Moving the goal that gives a wrong value only hides that value.
    let of_finding = if lacks_value(site.cx, site.finding) { 0 } else { 8 };
    for goals in &site.conjunctions {
        for (first, early) in goals.iter().enumerate() {
            for (last, late) in goals.iter().enumerate().skip(first + 1).take(MAX_MOVE) {
                let Some(of_place) = site.cost_at(early).filter(|_| shares(early, late)) else { continue };
                let run = &goals[first..=last];
                let passes_cut = run.iter().any(|goal| goal.as_atom().is_some_and(|name| name == "!"));
                let cost = of_place + (last - first - 1) as i32 + 6 * i32::from(passes_cut) + of_finding;
                let rotated = |by: usize| site.rotate(run, by);
                let (early, late) = (site.quote(early), site.quote(late));
                offers.add(cost, rotated(1), format!("move {early} after {late}"));
                if run.len() > 2 {
                    offers.add(cost + 1, rotated(run.len() - 1), format!("move {late} before {early}"));
                }
            }
        }
    }
}

pub(super) fn grammar_braces(site: &Site, offers: &mut Offers) {
    for node in site.nodes_in_slice() {
        let Some(written) = node.term.functor() else { continue };
        if let Some(("{}", [inner])) = node.term.parts() {
            let is_nonterminal = inner.functor().is_some_and(|own| site.is_known(Role::Nonterminal, own));
            if node.role == Role::Goal || node.role == Role::Nonterminal && is_nonterminal {
                let edit = Edit::replace(node.term.span, site.text(inner));
                offers.add_at(
                    site,
                    node.term,
                    0,
                    edit,
                    format!("remove the braces around {}", site.quote(inner)),
                );
            }
        } else if node.role == Role::Nonterminal && written.name != "!" && site.is_predicate(written) {
            let edit = Edit::insert(node.term.span.start, "{ ").and_insert(node.term.span.end, " }");
            let description = format!("put {} in braces, to call it as a plain goal", site.quote(node.term));
            offers.add_at(site, node.term, 0, edit, description);
        }
    }
}

/// `N is N + 1` gets a new variable, which the goals after it use.
pub(super) fn new_variable(site: &Site, offers: &mut Offers) {
    for node in site.nodes_in_slice().filter(|node| node.role == Role::Goal) {
        let Some(("=" | "is" | "#=", [left, right])) = node.term.parts() else { continue };
        let Some(old) =
            site.variable_name(left).filter(|_| right.subterms().any(|inner| inner.same_as(left)))
        else {
            continue;
        };
        let new = site.fresh_variable(old, &[]);
        let later = site
            .nodes
            .iter()
            .filter(|other| other.term.span.start >= node.term.span.end && other.term.same_as(left));
        let edit = later.fold(Edit::replace(left.span, &new), |edit, other| edit.and(other.term.span, &new));
        offers.add_at(
            site,
            node.term,
            0,
            edit,
            format!("give the new value of `{old}` its own variable, `{new}`"),
        );
    }
}

/// `X is size(T) + 1` becomes `size(T, Size), X is Size + 1`.
pub(super) fn call_before_arithmetic(site: &Site, offers: &mut Offers) {
    let is_call = |node: &&Node| {
        let as_predicate = node.term.functor().map(|own| Functor { arity: own.arity + 1, ..own });
        let is_own = |functor| {
            matches!(site.cx.program.resolve(site.clause.module, functor), Some(Target::Defined(_)))
        };
        node.role == Role::Data
            && site.is_plain(node.term)
            && as_predicate.is_some_and(|functor| is_own(functor) || functor.parts() == ("length", 2))
    };
    for goal in site.nodes_in_slice().filter(|node| node.role == Role::Goal) {
        let (mut edit, mut names, mut calls, mut end) = (Edit::default(), Vec::new(), Vec::new(), 0);
        for node in site.nodes.iter().filter(|node| std::ptr::eq(node.within.0, goal.term)).filter(is_call) {
            let Some(name) = site.name_span(node.term).filter(|_| node.term.span.start >= end) else {
                continue;
            };
            let name = site.tokens.slice(name);
            let stem = name.rsplit('_').next().filter(|word| word.starts_with(char::is_lowercase));
            let result = site.fresh_variable(&capitalised(stem.unwrap_or("value")), &names);
            let args: Vec<&str> =
                node.term.args().iter().map(|arg| site.text(arg)).chain([result.as_str()]).collect();
            calls.push(format!("{name}({})", args.join(", ")));
            (edit, end) = (edit.and(node.term.span, &result), node.term.span.end);
            names.push(result);
        }
        if !calls.is_empty() {
            let description =
                format!("call the predicate in {} first, and use its result", site.quote(goal.term));
            offers.add_at(site, goal.term, 0, site.insert_before(edit, goal.within, &calls), description);
        }
    }
}

/// `count(N - 1)` passes a term, not a number.
pub(super) fn evaluate_argument(site: &Site, offers: &mut Offers) {
    for node in site.nodes_in_slice().filter(|node| node.role == Role::Data) {
        let (goal, role) = node.within;
        if !is_sum(node.term) || !site.is_plain(goal) {
            continue;
        }
        let stem =
            node.term.subterms().find_map(|inner| site.variable_name(inner).filter(|name| *name != "_"));
        let result = site.fresh_variable(stem.unwrap_or("Value"), &[]);
        let evaluation = format!("{result} is {}", site.tokens.slice(node.term.span));
        let edit = Edit::replace(site.outer(node.term), &result);
        let whole = &site.clause.written.term;
        let edit = match (role, whole.parts()) {
            (Role::Head, Some((":-", [_, body]))) => {
                let last = site.outer(body.chain(",").last().unwrap_or(body));
                edit.and_insert(site.outer(body).end, site.separator(last) + &evaluation)
            }
            (Role::Head, Some(("-->" | "=>", [_, _]))) => continue,
            (Role::Head, _) => edit.and_insert(whole.span.end, format!(" :- {evaluation}")),
            _ => site.insert_before(edit, node.within, &[evaluation]),
        };
        offers.add_at(site, node.term, 0, edit, format!("work out {} with `is`", site.quote(node.term)));
    }
}

/// The built-ins that turn a value of a type into a list or a number, each with a name for the result.
const CONVERSIONS: &[(&str, &str, &str)] = &[
    ("string", "string_codes", "Codes"),
    ("string", "string_chars", "Chars"),
    ("string", "atom_number", "Number"),
    ("atom", "atom_codes", "Codes"),
    ("atom", "atom_chars", "Chars"),
    ("atom", "atom_number", "Number"),
];

pub(super) fn convert_text(site: &Site, offers: &mut Offers) {
    let (Some(mismatch), Some((blamed, _))) = (&site.finding.mismatch, &site.finding.label) else { return };
    let is_blamed = |node: &Node| {
        node.term.span == *blamed && node.term.as_var().is_some() && node.within.1 != Role::Head
    };
    for node in site.nodes_in_slice().filter(is_blamed) {
        let conversions = CONVERSIONS
            .iter()
            .filter(|(from, ..)| site.cx.spec.standard_type(from) == Some(mismatch.types.0));
        for (index, (_, builtin, stem)) in conversions.enumerate() {
            let result = site.fresh_variable(stem, &[]);
            let conversion = format!("{builtin}({}, {result})", site.text(node.term));
            let edit = site.insert_before(Edit::replace(node.term.span, result), node.within, &[conversion]);
            let description = format!("convert {} with {builtin}/2 first", site.quote(node.term));
            offers.add_at(site, node.term, index as i32, edit, description);
        }
    }
}

pub(super) fn import_library(site: &Site, offers: &mut Offers) {
    let is_unknown = |node: &&Node| {
        site.finding.code == Code::UnknownPredicate && node.term.span == site.finding.location.span
    };
    let called = site.nodes.iter().find(is_unknown).and_then(|node| site.called(*node));
    if let Some(library) = called.and_then(|functor| site.cx.spec.layers.library.exporter(functor)) {
        offer_import(site.cx.program, &site.tokens, library, offers);
    }
}

/// The import goes after a module's declaration, and else before the first clause and its comment.
pub(super) fn offer_import(program: &Program, clause: &Tokens, library: Symbol, offers: &mut Offers) {
    let tokens = Tokens::of(clause.text, Span::new(0, clause.text.len()), program.dialect);
    let (line_end, name) = (tokens.line_end(), library.as_str());
    let directive = format!(":- use_module(library({name})).");
    let opening = tokens.all.split_inclusive(|token| token.class == crate::syntax::TokenClass::End);
    let declarations = opening.take_while(|clause| matches!(clause, [neck, name, ..] if neck.text == ":-" && matches!(name.text, "module" | "encoding")));
    let shebang = tokens.text.starts_with("#!").then_some(0);
    let edit = match declarations
        .last()
        .and_then(|clause| clause.last())
        .map(|end| end.span.end as usize)
        .or(shebang)
    {
        Some(end) => {
            let at = tokens.text[end..].find(['\n', '\r']).map_or(tokens.text.len(), |length| end + length);
            Edit::insert(at as u32, format!("{line_end}{directive}"))
        }
        None => Edit::insert(0, format!("{directive}{line_end}")),
    };
    offers.add_import(edit, format!("import library({name})"));
}
