use super::task::Task;
use super::*;
use crate::analysis::{Port, Question, Severity};
use crate::session::{Session, Verdict};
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
        let finding = self.session.findings().first().filter(|own| own.severity != Severity::Unproved)?;
        Some(finding.location.text.slice(finding.location.span).to_owned())
    }
}

fn wrong(reaction: &str) -> Feedback {
    Feedback::Wrong(reaction.to_owned())
}

#[test]
fn every_lesson_file_is_embedded_and_valid() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/lessons")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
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
                assert!(!student.tutor.hint().is_empty());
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
    assert_eq!(answer("bill(list(atom), nat)"), wrong("Not quite. Your argument 2 should also allow -1."));
    assert_eq!(answer("bill(atom, int)"), wrong("Not quite. Your argument 1 allows a, and should not."));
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
