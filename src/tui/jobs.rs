//! The work that a key starts in the background.

use super::component::{Effect, Job};
use super::popups::Picker;
use crate::analysis::Finding;
use crate::program::write_atomically;
use crate::report::{counted, markdown, picture};
use crate::session::Session;

pub(super) fn find_repairs(session: &Session, finding: &Finding) -> Effect {
    let (search, blame) = (session.repair_job(finding), session.blame(finding));
    Effect::Start(Job::start(
        "Looking for repairs",
        move |_| search(),
        move |found, _| {
            let shown = match found {
                Ok(repairs) if repairs.is_empty() => {
                    Effect::say("No small change repairs this clause. o opens it in your editor.")
                }
                Ok(repairs) => Effect::open(Picker::of_repairs(repairs, blame)),
                Err(error) => Effect::fail(error),
            };
            // An Enter that was typed during the search would apply a repair that the user has not seen.
            shown.then(Effect::DropHeldKeys)
        },
    ))
}

pub(super) fn export(session: &Session) -> Effect {
    if !session.setup().texts.is_empty() {
        return Effect::say("A lesson is not exported.");
    }
    let (mut copy, outline, program) =
        (session.detached(), session.outline(), session.setup().program.clone());
    let render = move |_: &_| {
        copy.analyse();
        let drawn =
            outline.as_ref().zip(copy.run_record()).map(|(outline, record)| picture(outline, &record));
        [("diagnosis.md", Some(markdown(&copy, outline.as_ref()))), ("diagnosis.svg", drawn)]
    };
    Effect::Start(Job::start("Exporting the session", render, move |files, _| {
        let mut written = Vec::new();
        for (path, text) in
            files.into_iter().filter_map(|(end, text)| Some((program.with_extension(end), text?)))
        {
            if let Err(error) = write_atomically(&path, text.as_bytes()) {
                return Effect::fail(format!("cannot write {}: {error}", path.display()));
            }
            written.push(path.display().to_string());
        }
        Effect::say(format!("Wrote {}.", written.join(" and ")))
    }))
}

pub(super) fn write_tests(session: &Session) -> Effect {
    if !session.setup().texts.is_empty() {
        return Effect::say("A lesson writes no file.");
    }
    match session.regression_tests().and_then(|tests| Ok((session.write_tests(&tests)?, tests))) {
        Ok((path, tests)) => Effect::say(format!(
            "Wrote {} to {}, {} of them for calls that went wrong.",
            counted(tests.count(), "test"),
            path.file_name().unwrap_or_default().display(),
            tests.failing
        )),
        Err(error) => Effect::fail(error),
    }
}

pub(super) fn replay(session: &Session) -> Effect {
    let copy = session.detached();
    Effect::Start(Job::start(
        "Replaying the session",
        move |_| copy.history(),
        |answers, session| {
            if answers.is_empty() && session.call_answers().is_empty() {
                Effect::say("There is no answer to replay yet.")
            } else {
                Effect::open(Picker::of_replay(session.call_answers().to_vec(), answers))
            }
        },
    ))
}
