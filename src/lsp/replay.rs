//! The server and its worker in one thread, for fuzzing.

use super::frames;
use super::messages::Incoming;
use super::server::Server;
use super::worker::Worker;
use super::workspace::Settings;
use crate::analysis::Progress;

/// Serves what an editor might send. Panics unless each request and each malformed message gets one reply.
pub(crate) fn replay(input: &[u8]) {
    let (mut server, mut worker) = (Server::default(), Worker::new(Settings::default()));
    for message in frames::read(input).map(Incoming::of) {
        let needs_reply = matches!(message, Incoming::Request(..) | Incoming::Malformed(..));
        server.receive(message);
        while let Some(mut task) = server.advance() {
            // A damaged URI may name any folder of this machine, and the outcome must not depend on those.
            task.client.folders.clear();
            server.finish(worker.perform(task, &Progress::default()).outcome);
        }
        let replies = server.take_output().into_iter().filter(|output| output.get("method").is_none());
        assert_eq!(replies.count(), usize::from(needs_reply));
        if server.exit().is_some() {
            return;
        }
    }
}
