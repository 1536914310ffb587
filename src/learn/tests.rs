use super::task::Task;
use super::*;
use crate::analysis::{Port, Question, Severity};
use crate::run::Judgement;
use crate::session::{RunStatus, Session, Verdict};
use crate::spec::Library;

struct Student {
    tutor: Tutor,
    session: Session,
}

impl Student {
    fn of(name: &str) -> Self {
        let lesson = Lesson::find(name).unwrap();
        let setup = lesson.setup();
        let library = Library::embedded(setup.dialect);
        let mut session = Session::start(setup, &library).unwrap();
        session.analyse();
        Self { tutor: Tutor::new(lesson), session }
    }

    fn at(name: &str, step: usize) -> Self {
        let mut student = Self::of(name);
        while student.tutor.step_number() < step {
            student.follow_the_text();
        }
        student
    }

    fn task(&self) -> Task {
        self.tutor.lesson().steps[self.tutor.step_number() - 1].task.clone()
    }

    fn question(&self, port: Port, name: &str) -> Question {
        Question { subject: self.session.subject_named(name).unwrap(), port }
    }

    fn answer(&mut self, port: Port, name: &str, text: &str) -> Feedback {
        self.session.answer(self.question(port, name), text).unwrap();
        self.tutor.observe(&mut self.session)
    }

    fn go_on(&mut self) -> bool {
        self.tutor.advance(&mut self.session).unwrap()
    }

    /// Does only what the step says, and so fails if it describes what is not on the screen.
    fn follow_the_text(&mut self) {
        self.session.analyse();
        let (task, text) = (self.task(), self.tutor.text().to_owned());
        if let Task::Diagnose(name) = &task {
            assert!(text.contains(name) && !self.go_on(), "{text}");
            self.session.diagnose(self.session.program().find_predicate(name).unwrap());
        } else if let Task::Run(query) = &task {
            assert!((text.contains(query) || text.contains("Press !")) && !self.go_on(), "{text}");
            self.session.set_query(query);
            self.tutor.replay(&mut self.session).unwrap();
        } else if matches!(task, Task::Judge(_) | Task::Outcome(_)) && !self.tutor.can_advance() {
            let question = self.session.call_questions()[0].clone();
            let truth =
                self.tutor.lesson().meaning.judgement(self.session.program(), &question.shown.statement);
            self.session.judge(&question, truth);
            return assert_eq!(self.tutor.observe(&mut self.session), Feedback::Judged, "{text}");
        } else if let Some((question, answer)) = task.question(&self.session) {
            let label =
                format!("({}) {}", question.port.tag(), question.subject.name(self.session.program()));
            assert!(text.contains(&label) && !self.go_on(), "{text}");
            assert_eq!(self.session.queue().contains(&question), !text.contains("in User"), "{text}");
            let is_accepted = text.contains("press a to accept");
            let shown = self.session.suggestion(question).as_answer();
            self.session.answer(question, if is_accepted { &shown } else { answer }).unwrap();
        } else {
            assert!(self.go_on(), "{text}: {:?} {:?}", self.session.verdict(), self.session.queue());
            return;
        }
        assert_eq!(self.tutor.observe(&mut self.session), Feedback::StepDone, "{text}");
    }

    fn blamed(&self) -> Option<String> {
        if self.session.run_status().is_some() {
            let suspect = self
                .session
                .suspects()
                .first()
                .filter(|_| self.session.run_status() == Some(RunStatus::Located))?;
            return Some(suspect.location.text.slice(suspect.location.span).to_owned());
        }
        let finding = self.session.findings().first().filter(|own| own.severity != Severity::Unproved)?;
        Some(finding.location.text.slice(finding.location.span).to_owned())
    }
}

/// The files of the embedded lessons, by the numbers that their names must have.
fn lesson_files() -> Vec<std::path::PathBuf> {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/lessons");
    let entries = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    assert_eq!(
        entries.filter(|path| !path.to_string_lossy().ends_with(".runs.ron")).count(),
        Lesson::all().len()
    );
    Lesson::all()
        .iter()
        .zip(1..)
        .map(|(lesson, number)| folder.join(format!("{number}-{}.ron", lesson.name)))
        .collect()
}

fn wrong(reaction: &str) -> Feedback {
    Feedback::Wrong(reaction.to_owned())
}

#[test]
fn every_lesson_file_is_embedded_and_valid() {
    let paths = lesson_files();
    let read =
        |path: &std::path::PathBuf| Lesson::find(path.to_str().unwrap()).map_err(|error| error.to_string());
    let embedded: Vec<_> = Lesson::all().into_iter().map(|lesson| Ok(lesson.title)).collect();
    assert_eq!(paths.iter().map(|path| Ok(read(path)?.title)).collect::<Vec<Result<_, String>>>(), embedded);
}

#[test]
fn every_lesson_plays_to_its_end_and_blames_what_it_says() {
    let play = |lesson: Lesson| {
        let (mut student, mut blamed) = (Student::of(&lesson.name), Vec::new());
        while !student.tutor.is_finished() {
            student.follow_the_text();
            blamed.extend(student.blamed());
        }
        blamed.dedup();
        format!("{}: {}", lesson.name, blamed.join(" and "))
    };
    assert_eq!(
        Lesson::all().into_iter().map(play).collect::<Vec<_>>(),
        [
            "oracle: bill([Item|Items], Total)",
            "calls: total(Mark, Rest) and total([], zero)",
            "recursion: add(K, node(L, M, R), node(L, R1, M))",
            "parameters: echo([X|Xs], [X, Xs|Ys])",
            "constraints: Next is Start + 1",
            "limits: ",
            "exact: twice(N, R)",
            "meaning: postage(book, 5)",
            "wrong: insert(X, [Y|Ys], [X|Ys])",
            "missing: P < 10",
            "loop: above(A, C)",
            "inadmissible: width(Sorted, D)",
            "halving: value(five, 6)",
            "together: band(Age, adult) and price(senior, free)",
        ]
    );
}

#[test]
fn hints_and_space_alone_finish_every_lesson_even_if_the_answers_are_thrown_away() {
    for lesson in Lesson::all() {
        let mut student = Student::of(&lesson.name);
        while !student.tutor.is_finished() {
            student.session.withdraw_all();
            while !student.tutor.can_advance() {
                assert!(!student.tutor.hint(&student.session).is_empty());
            }
            assert!(student.go_on(), "{}", student.tutor.text());
        }
    }
}

#[test]
fn no_step_takes_an_answer_that_is_too_narrow() {
    for lesson in Lesson::all() {
        let mut student = Student::of(&lesson.name);
        while !student.tutor.is_finished() {
            if let Some((question, _)) = student.task().question(&student.session) {
                let (functor, before) =
                    (question.subject.functor(student.session.program()), student.session.answered());
                let floats =
                    format!("{}({})", functor.name.as_str(), vec!["float"; functor.arity].join(", "));
                student.session.answer(question, &floats).unwrap();
                assert!(
                    matches!(student.tutor.observe(&mut student.session), Feedback::Wrong(_)),
                    "{floats}"
                );
                assert_eq!(student.session.answered(), before);
            }
            student.follow_the_text();
        }
    }
}

#[test]
fn a_wrong_answer_is_shown_a_value_that_tells_it_from_the_right_one() {
    let mut student = Student::at("oracle", 4);
    let mut answer = |text| student.answer(Port::Success, "bill/2", text);
    let too_wide = "Not quite. For argument 2, the type int is too wide: it lets in values that do not belong there, \
                    such as the number -1.";
    assert_eq!(answer("bill([], int)"), wrong(too_wide));
    let too_narrow = "Not quite. For argument 1, the type [] is too narrow: it leaves out values that belong there, \
                      such as the list [bun].";
    assert_eq!(answer("bill([], nat)"), wrong(too_narrow));
    assert_eq!(student.tutor.observe(&mut student.session), Feedback::Nothing);
    assert!(student.tutor.remark().unwrap().starts_with("Not quite."));
    student.session.analyse();
    student.session.accept(student.question(Port::Success, "bill/2")).unwrap();
    student.tutor.observe(&mut student.session);
    assert!(student.tutor.remark().unwrap().starts_with("That is what the program does"));
}

#[test]
fn answers_are_compared_as_types() {
    let mut student = Student::at("recursion", 3);
    let define = |shape| format!("tree_of(list(int), t). typedef t ---> {shape} ; leaf");
    assert!(matches!(
        student.answer(Port::Success, "tree_of/2", &define("node(t, t, int)")),
        Feedback::Wrong(_)
    ));
    assert_eq!(student.answer(Port::Success, "tree_of/2", &define("node(t, int, t)")), Feedback::StepDone);
    assert_eq!(student.answer(Port::Call, "add/3", "add(int, t, any)"), Feedback::StepDone);
    assert_eq!(student.answer(Port::Success, "add/3", "add(int, t, t)"), Feedback::StepDone);

    let mut student = Student::at("parameters", 4);
    assert_eq!(student.answer(Port::Call, "echo/2", "echo(list(T), any)"), Feedback::StepDone);
    assert_eq!(
        student.answer(Port::Success, "echo/2", "echo(list(T), list(any))"),
        wrong("Not quite. Argument 2 needs a parameter, to say where its values come from or go.")
    );
    assert_eq!(student.answer(Port::Success, "echo/2", "echo(list(T), list(T))"), Feedback::StepDone);
}

#[test]
fn answers_may_come_in_any_order() {
    let mut student = Student::at("limits", 2);
    assert!(matches!(student.answer(Port::Success, "scan/3", "scan(any, int, int)"), Feedback::Wrong(_)));
    assert_eq!(student.answer(Port::Success, "scan/3", "scan(list(int), int, int)"), Feedback::Nothing);
    assert_eq!(student.answer(Port::Call, "scan/3", "scan(list(int), int, any)"), Feedback::StepDone);
    assert!(student.tutor.remark().unwrap().contains("already") && student.go_on());
    assert_eq!(student.session.verdict(), Verdict::Correct);
}

#[test]
fn the_exact_lesson_shows_the_notes_that_it_speaks_of() {
    for (step, words) in [(4, "only a helper's type was too weak"), (6, "twice(z")] {
        let student = Student::at("exact", step);
        let notes = &student.session.findings()[0].notes;
        assert!(notes.iter().any(|note| note.contains(words)), "{notes:?}");
    }
}

#[test]
fn a_lesson_is_found_by_number_or_name() {
    assert_eq!(Lesson::find("4").unwrap().name, "parameters");
    for unknown in ["0", "99", "orcale"] {
        assert!(Lesson::find(unknown).unwrap_err().to_string().contains("1 (oracle), 2 (calls)"));
    }
    assert!(Lesson::find("missing.ron").unwrap_err().to_string().contains("no such file"));
}

#[test]
fn a_bad_file_is_refused_with_the_place_and_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("own.ron");
    let task = |task: &str| format!(r#"steps: [Step(text: "a"), Step(text: "b", task: {task})]"#);
    for (rest, cause) in [
        ("stepz: []".to_owned(), "own.ron:1:"),
        ("steps: []".to_owned(), "at least one step"),
        (format!(r#"steps: [Step(text: "{}")]"#, "word ".repeat(80)), "step 1: a text takes 6 lines"),
        (format!(r#"spec: "entry p(lsit).", {}"#, task("Read")), "in its program or spec"),
        (task(r#"Diagnose("q/1")"#), "step 2: the program has no predicate q/1"),
        (task(r#"Call("p/1", "p(itn)")"#), "step 2: there is no type itn"),
        (task("Verdict(Correct)"), "step 2: the verdict is NotStarted, not Correct"),
        (task(r#"Replace("p(", "q(")"#), "`p(` is there 2 times"),
        (task(r#"Run("p(X)")"#), "step 2: `p(X)` is not recorded for the program as it is"),
        (task(r#"Judge("p(_)")"#), "step 2: no open question is about `p(_)`"),
        (task("Outcome(Located)"), "step 2: no step before this one runs a query"),
        (format!(r#"meaning: [Wrong("q(1)", "no")], {}"#, task("Read")), "`q(1)` is no call of a predicate"),
    ] {
        std::fs::write(&path, format!(r#"Lesson(title: "t", program: "p(1). p(2).", {rest})"#)).unwrap();
        let message = Lesson::find(path.to_str().unwrap()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn the_lesson_in_the_manual_can_be_played() {
    let example =
        include_str!("../../docs/lessons.md").split("```").find_map(|part| part.strip_prefix("ron")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.ron");
    std::fs::write(&path, example).unwrap();
    let mut student = Student::at(path.to_str().unwrap(), 3);
    assert_eq!(student.blamed().unwrap(), "age(bob, unknown)");
    (3..=5).for_each(|_| student.follow_the_text());
    assert!(student.tutor.is_finished());
}

#[test]
fn every_untrue_judgement_is_undone_and_explained() {
    for (_, lesson) in Lesson::listed().into_iter().filter(|(_, own)| own.course() == Course::Runs) {
        let mut student = Student::of(&lesson.name);
        while !student.tutor.is_finished() {
            if let Some(question) = student.session.call_questions().first().cloned() {
                let statement = &question.shown.statement;
                let others = [
                    Judgement::Right,
                    Judgement::Missing(None),
                    Judgement::ShouldEnd,
                    Judgement::Inadmissible,
                    Judgement::Unknown,
                ];
                let truth = lesson.meaning.judgement(student.session.program(), statement);
                let all = (0..statement.answers.len()).map(Judgement::wrong).chain(others);
                for said in all.filter(|said| statement.admits(said) && *said != truth) {
                    let before = student.session.call_answers().to_vec();
                    student.session.judge(&question, said.clone());
                    let feedback = student.tutor.observe(&mut student.session);
                    assert!(matches!(feedback, Feedback::Wrong(_)), "{statement:?}: {said:?}");
                    assert_eq!(student.session.call_answers(), before);
                }
            }
            student.follow_the_text();
        }
    }
}

#[test]
fn the_lesson_on_halving_counts_its_answers_right() {
    let count = |step| Student::at("halving", step).session.call_answers().len();
    assert!(Student::at("halving", 6).tutor.text().contains(&format!(
        "{} answers in place of {}",
        count(6),
        count(3)
    )));
}

#[test]
fn the_run_lessons_come_first_and_the_others_keep_their_numbers() {
    let numbers: Vec<_> = Lesson::listed().into_iter().map(|(number, _)| number).collect();
    assert_eq!(numbers, (8..=14).chain(1..=7).collect::<Vec<_>>());
}

#[test]
fn recordings_of_another_program_and_damaged_ones_are_refused() {
    let (folder, original) = (tempfile::tempdir().unwrap(), &lesson_files()[7]);
    let (lesson, runs) = [original.clone(), recordings::path_beside(original)]
        .map(|path| std::fs::read_to_string(path).unwrap())
        .into();
    let open = |lesson: &str, runs: &str| {
        std::fs::write(folder.path().join("mine.ron"), lesson).unwrap();
        std::fs::write(folder.path().join("mine.runs.ron"), runs).unwrap();
        Lesson::find(folder.path().join("mine.ron").to_str().unwrap())
            .map(drop)
            .map_err(|error| error.to_string())
    };
    assert_eq!(open(&lesson.replace('\n', "\r\n"), &runs.replace('\n', "\r\n")), Ok(()));
    assert!(open(&lesson.replace("lamp, 30", "lamp, 31"), &runs).unwrap_err().contains("--record"));
    assert!(open(&lesson, &runs.replace("end\t", "")).unwrap_err().contains("--record"));
    assert!(open(&lesson, &runs[..200]).unwrap_err().contains("mine.runs.ron:"));
}

/// `telltale learn FILE --record` writes them anew.
#[test]
#[ignore = "needs swipl"]
fn the_recordings_are_what_swipl_reports() {
    for (lesson, path) in Lesson::all().into_iter().zip(lesson_files()) {
        let stored = Lesson::find(&lesson.name).unwrap().recordings;
        assert_eq!(lesson.fresh_recordings(&path).unwrap(), stored, "{}", path.display());
    }
}

#[test]
#[ignore = "needs swipl"]
fn the_run_lesson_in_the_manual_can_be_recorded_and_played() {
    let mut examples =
        include_str!("../../docs/lessons.md").split("```").filter_map(|part| part.strip_prefix("ron"));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.ron");
    std::fs::write(&path, examples.find(|example| example.contains("Run(")).unwrap()).unwrap();
    assert_eq!(Lesson::record(&path).unwrap(), (folder.path().join("mine.runs.ron"), 1));
    assert_eq!(Student::at(path.to_str().unwrap(), 4).blamed().unwrap(), "double(X, Y)");
}
