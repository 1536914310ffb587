//! Reads the recorder's events, one to a line, into a [`Recording`]. A line that makes no sense is passed over.

use rustc_hash::FxHashMap;

use crate::program::FileId;
use crate::run::instance::{Instance, read_canonical};
use crate::run::recording::{
    Answer, AnswerRef, Call, CallEnd, CallId, CallNumber, ClauseNumber, Detail, Ending, LoadMessage,
    LoadedClause, Marks, MessageKind, Moment, Ordinal, Recording, Site, SiteNumber,
};
use crate::syntax::{Constant, Functor, Symbol, TermKind};

/// `count/3` in `record.pl` packs a site, a distance and a call number into one integer, with this many bits
/// for each of the last two.
const NUMBER_BITS: u32 = 25;
const NUMBER_MASK: u128 = (1 << NUMBER_BITS) - 1;

/// The bytes of terms that one recording may hold.
const SIZE_LIMIT: usize = 128 << 20;

#[derive(Default, Clone)]
pub(in crate::run) struct EventReader {
    recording: Recording,
    now: Moment,
    /// The distance to the parent and the site that hold until the next link.
    link: Option<(usize, SiteNumber)>,
    /// Calls whose parent was not reported.
    orphans: Vec<CallId>,
    names: FxHashMap<String, Symbol>,
    size: usize,
    pub has_ended: bool,
}

impl EventReader {
    pub fn read(&mut self, lines: &str) {
        for line in lines.lines() {
            if !self.has_ended {
                self.event(line);
            }
        }
    }

    pub fn end(&mut self, ending: Ending) {
        (self.recording.ending, self.has_ended) = (ending, true);
    }

    pub fn finish(mut self) -> Recording {
        let recording = &mut self.recording;
        recording.skeleton.measure();
        for orphan in self.orphans {
            let reported = |number| recording.find(number).filter(|above| *above < orphan);
            let parent = recording.skeleton.ancestors(recording[orphan].number).find_map(reported);
            recording.calls[orphan.index()].parent = parent.unwrap_or(CallId::QUERY);
        }
        for id in (1..recording.calls.len() as u32).map(CallId) {
            let parent = recording[id].parent;
            recording.calls[parent.index()].children.push(id);
        }
        self.recording
    }

    fn event(&mut self, line: &str) -> Option<()> {
        if let Ok(packed) = line.parse::<u128>() {
            let field = |position: u32| (packed >> (position * NUMBER_BITS) & NUMBER_MASK) as usize;
            self.extend_skeleton(field(0).checked_sub(1)?);
            self.link = Some((field(1), SiteNumber(field(2) as u32)));
            return Some(());
        }
        self.now.0 += 1;
        self.size += line.len();
        if self.size > SIZE_LIMIT {
            self.end(Ending::TooLarge);
        }
        match line.split('\t').collect::<Vec<_>>()[..] {
            ["call", number, parent, site, detail, before, arity, name, goal] => {
                let (number, parent) = (call_number(number)?, call_number(parent)?);
                let call = Call {
                    number,
                    parent: CallId::QUERY,
                    children: Vec::new(),
                    site: SiteNumber(site.parse().ok()?),
                    functor: self.functor(name, arity)?,
                    goal: Instance::new(goal),
                    moment: self.now,
                    before: answer_refs(before)?,
                    detail: match detail {
                        "deep" => Detail::Deep,
                        "children" => Detail::Children,
                        _ => Detail::Ports,
                    },
                    entered: Vec::new(),
                    answers: Vec::new(),
                    end: CallEnd::Open,
                    marks: Marks::empty(),
                };
                self.add_call(call, parent)?;
            }
            ["enter", number, clause] => {
                let entry = (clause_number(clause)?, self.now);
                self.call(number)?.entered.push(entry);
            }
            ["answer", number, ordinal, clause, proof, instance] => {
                let answer = Answer {
                    ordinal: Ordinal(ordinal.parse().ok()?),
                    instance: Instance::new(instance),
                    clause: clause_number(clause),
                    proof: answer_refs(proof)?,
                    moment: self.now,
                };
                let answers = &mut self.call(number)?.answers;
                answers
                    .last()
                    .is_none_or(|last| last.ordinal < answer.ordinal)
                    .then(|| answers.push(answer))?;
            }
            ["exhausted", number] => self.call(number)?.end = CallEnd::Exhausted,
            ["raised", number, ball] => self.call(number)?.end = CallEnd::Raised(Instance::new(ball)),
            ["partial", number] => self.call(number)?.marks |= Marks::PARTIAL,
            ["unreported", number] => self.call(number)?.marks |= Marks::UNREPORTED,
            ["suspended", number] => self.call(number)?.marks |= Marks::SUSPENDED,
            ["clause", number, file, line, arity, name] => {
                let (file, line) = (FileId(file.parse().ok()?), line.parse().ok()?);
                let clause = LoadedClause { file, line, functor: self.functor(name, arity)? };
                self.recording.clauses.insert(clause_number(number)?, clause);
            }
            ["site", number, clause, kind, cut, path] => {
                let site = Site {
                    clause: clause_number(clause),
                    is_condition: kind == "condition",
                    is_before_cut: cut == "before_cut",
                    path: items(path).rev().map(|step| step.parse().ok()).collect::<Option<_>>()?,
                };
                self.recording.sites.insert(SiteNumber(number.parse().ok()?), site);
            }
            ["message", kind, file, line, text] => self.recording.messages.push(LoadMessage {
                kind: match kind {
                    "error" => MessageKind::Error,
                    "singleton" => MessageKind::Singleton,
                    _ => MessageKind::Warning,
                },
                file: FileId(file.parse().ok()?),
                line: line.parse().ok()?,
                text: string(text)?,
            }),
            ["end" | "sampled", kind, calls, current, detail] => {
                self.extend_skeleton(calls.parse::<usize>().ok()?.min(NUMBER_MASK as usize));
                self.recording.current = call_number(current)?;
                self.end(ending(kind, string(detail)?));
            }
            _ => {}
        }
        Some(())
    }

    fn extend_skeleton(&mut self, last: usize) {
        let (last, (distance, site)) = self.link.map_or((0, Default::default()), |link| (last, link));
        self.recording.skeleton.extend(last, distance, site);
    }

    fn add_call(&mut self, mut call: Call, parent: CallNumber) -> Option<()> {
        let id = CallId(self.recording.calls.len() as u32);
        let is_in_place = (id == CallId::QUERY) == (call.number == CallNumber::QUERY);
        (is_in_place && self.recording.find(call.number).is_none()).then_some(())?;
        match self.recording.find(parent) {
            Some(parent) => call.parent = parent,
            None if id != CallId::QUERY => self.orphans.push(id),
            None => {}
        }
        self.recording.ids.insert(call.number, id);
        self.recording.calls.push(call);
        Some(())
    }

    fn call(&mut self, number: &str) -> Option<&mut Call> {
        let id = self.recording.find(call_number(number)?)?;
        self.recording.calls.get_mut(id.index())
    }

    fn functor(&mut self, name: &str, arity: &str) -> Option<Functor> {
        if !self.names.contains_key(name) {
            let atom = read_canonical(name).and_then(|term| term.as_atom());
            self.names.insert(name.to_owned(), atom.unwrap_or_else(|| Symbol::new(name)));
        }
        Some(Functor { name: self.names[name], arity: arity.parse().ok()? })
    }
}

fn call_number(text: &str) -> Option<CallNumber> {
    text.parse().ok().map(CallNumber)
}

/// The recorder writes 0 for no clause.
fn clause_number(text: &str) -> Option<ClauseNumber> {
    text.parse().ok().filter(|number| *number > 0).map(ClauseNumber)
}

fn items(list: &str) -> impl DoubleEndedIterator<Item = &str> {
    list.trim_matches(['[', ']']).split(',').filter(|item| !item.is_empty())
}

/// The recorder lists the latest first.
fn answer_refs(list: &str) -> Option<Vec<AnswerRef>> {
    let reference = |item: &str| {
        let (call, ordinal) = item.rsplit_once('-')?;
        Some(AnswerRef { call: call_number(call)?, ordinal: Ordinal(ordinal.parse().ok()?) })
    };
    items(list).rev().map(reference).collect()
}

pub(super) fn string(text: &str) -> Option<String> {
    match read_canonical(text)?.kind {
        TermKind::Const(Constant::Str(text)) => Some(text.as_str().trim().to_owned()),
        _ => None,
    }
}

pub(super) fn ending(kind: &str, detail: String) -> Ending {
    match kind {
        "done" => Ending::Done,
        "answers" => Ending::AnswerLimit,
        "error" => Ending::Error(detail),
        "time" => Ending::TimeLimit,
        "calls" => Ending::CallLimit,
        "overflow" => Ending::Overflow,
        "halt" => Ending::Halted(detail),
        "input" => Ending::WaitsForInput,
        "unreadable" => Ending::Unreadable(detail),
        _ => Ending::Broken(detail),
    }
}
