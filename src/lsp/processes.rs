//! The loops of the two processes, on standard input and output.

use std::io::{self, BufReader};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use super::frames;
use super::messages::Incoming;
use super::server::{Exit, Server};
use super::tasks::{Order, Report, Task};
use super::worker::Worker;
use super::workspace::Settings;
use crate::analysis::Progress;

/// Reading a file and searching for repairs cannot be cancelled. A worker that goes on for this long with a stale
/// task is replaced.
const PATIENCE: Duration = Duration::from_secs(1);
/// How long the requests that are still open may take once the editor has said `exit`, or has gone.
const LAST_REQUESTS: Duration = Duration::from_secs(30);

enum Event {
    Editor(Incoming),
    /// From the worker with this number. `None` says that it has ended.
    Worker(WorkerNumber, Option<Report>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct WorkerNumber(u64);

/// Serves an editor until it says `exit` or goes away. `worker` starts a process that calls [`work`].
pub(crate) fn serve(worker: impl Fn() -> Command) -> Exit {
    let (sender, events) = channel();
    let from_editor = sender.clone();
    std::thread::spawn(move || {
        let messages = frames::read(io::stdin().lock()).map(Incoming::of);
        messages.chain([Incoming::Exit]).try_for_each(|message| from_editor.send(Event::Editor(message)))
    });
    let mut host = Host { server: Server::default(), sender, worker: None, started: 0, leave_at: None };
    loop {
        while let Some(task) = host.server.advance() {
            host.assign(task, &worker);
        }
        host.cancel_stale_work();
        let output = host.server.take_output();
        let is_gone = output.iter().any(|message| frames::write(&mut io::stdout().lock(), message).is_err());
        match host.server.exit() {
            Some(exit) => return exit,
            None if is_gone || host.leave_at.is_some_and(|time| time <= Instant::now()) => {
                return Exit::Abrupt;
            }
            None => host.wait(&events),
        }
    }
}

struct Host {
    server: Server,
    sender: Sender<Event>,
    worker: Option<WorkerProcess>,
    started: u64,
    leave_at: Option<Instant>,
}

impl Host {
    fn assign(&mut self, task: Task, command: impl Fn() -> Command) {
        if self.worker.is_none() {
            self.started += 1;
            match WorkerProcess::start(command(), WorkerNumber(self.started), self.sender.clone()) {
                Ok(worker) => self.worker = Some(worker),
                Err(error) => self.server.lose_worker(&format!("telltale cannot start its worker: {error}")),
            }
        }
        if let Some(worker) = &mut self.worker {
            worker.send(&Order::Do(Box::new(task)));
        }
    }

    fn cancel_stale_work(&mut self) {
        if let Some(worker) = self.worker.as_mut().filter(|it| it.replace_at.is_none())
            && self.server.has_stale_work()
        {
            worker.send(&Order::Cancel);
            worker.replace_at = Some(Instant::now() + PATIENCE);
        }
    }

    /// Takes all the events that are there, so that a burst of edits is checked once.
    fn wait(&mut self, events: &Receiver<Event>) {
        let replace_at = |host: &Self| host.worker.as_ref()?.replace_at;
        let first = match replace_at(self).into_iter().chain(self.leave_at).min() {
            Some(time) => events.recv_timeout(time.saturating_duration_since(Instant::now())).ok(),
            None => events.recv().ok(),
        };
        first.into_iter().chain(events.try_iter()).for_each(|event| self.handle(event));
        if replace_at(self).is_some_and(|time| time <= Instant::now()) {
            self.replace_worker();
        }
    }

    fn handle(&mut self, event: Event) {
        match (event, &mut self.worker) {
            (Event::Editor(message), _) => {
                if matches!(message, Incoming::Exit) {
                    self.leave_at.get_or_insert(Instant::now() + LAST_REQUESTS);
                }
                self.server.receive(message);
            }
            (Event::Worker(number, Some(report)), Some(worker)) if worker.number == number => {
                worker.replace_at = None;
                self.server.finish(report.outcome);
                if report.is_spent {
                    self.replace_worker();
                }
            }
            (Event::Worker(number, None), Some(worker)) if worker.number == number => {
                self.worker = None;
                self.server.lose_worker(
                    "telltale's analysis stopped, and starts again at the next edit. This is not a fault in your \
                     program. The editor's log of the server may say why.",
                );
            }
            (Event::Worker(..), _) => {}
        }
    }

    fn replace_worker(&mut self) {
        self.worker = None;
        self.server.replace_worker();
    }
}

struct WorkerProcess {
    number: WorkerNumber,
    child: Child,
    orders: ChildStdin,
    /// Set while a cancelled task has not ended.
    replace_at: Option<Instant>,
}

impl WorkerProcess {
    fn start(mut command: Command, number: WorkerNumber, events: Sender<Event>) -> io::Result<Self> {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (orders, output) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        std::thread::spawn(move || {
            let reports = frames::read(BufReader::new(output)).map_while(decoded::<Report>);
            reports.map(Some).chain([None]).try_for_each(|report| events.send(Event::Worker(number, report)))
        });
        Ok(Self { number, child, orders, replace_at: None })
    }

    /// If the worker has ended, the thread that reads its reports says so.
    fn send(&mut self, order: &Order) {
        let _ = frames::write(&mut self.orders, order);
    }
}

impl Drop for WorkerProcess {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn decoded<T: serde::de::DeserializeOwned>(frame: frames::Frame) -> Option<T> {
    serde_json::from_slice(&frame.ok()?).ok()
}

/// Does the server's tasks. The process ends as soon as the server has gone, even in the middle of a task.
pub(crate) fn work(settings: Settings) -> io::Result<()> {
    let (sender, tasks) = channel();
    std::thread::spawn(move || {
        let mut progress = Arc::<Progress>::default();
        for order in frames::read(io::stdin().lock()).map_while(decoded) {
            match order {
                Order::Cancel => progress.cancel(),
                Order::Do(task) => {
                    progress = Arc::default();
                    let _ = sender.send((task, progress.clone()));
                }
            }
        }
        std::process::exit(0)
    });
    let mut worker = Worker::new(settings);
    tasks
        .iter()
        .try_for_each(|(task, progress)| frames::write(&mut io::stdout(), &worker.perform(*task, &progress)))
}
