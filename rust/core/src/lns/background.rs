//! Runs the annealing beside the exact search, without making the result depend on timing.
//!
//! The annealing takes no input once started, and stamps each plan with the work done so far. The exact search asks
//! for the best plan as of some amount of work, and waits if need be. So it sees the same plans at the same points
//! whether or not there is a second thread, and however fast that is.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;

use super::annealing::Annealing;
use crate::instance::Route;

/// The work units between two reports.
const SLICE: u64 = 500_000;

/// The work done, and the best plan if it is new.
type Report = (u64, Option<Vec<Route>>);
type Slicer = Box<dyn FnMut() -> Option<Report> + Send>;

enum Source {
    Inline(Slicer),
    Thread(Receiver<Report>, JoinHandle<()>),
    Ended,
}

pub struct Background {
    source: Source,
    work: u64,
}

impl Background {
    pub fn new(mut annealing: Annealing) -> Self {
        let work = annealing.work;
        let slicer = move || {
            let before = annealing.work;
            let improved = annealing.run_until(before + SLICE);
            (annealing.work > before).then(|| (annealing.work, improved.then(|| annealing.best().to_vec())))
        };
        Self { source: Source::Inline(Box::new(slicer)), work }
    }

    /// Moves the annealing to a thread of its own, where it runs until its deadline.
    pub fn detach(&mut self) {
        let run = |mut slicer: Slicer, reports: Sender<Report>| {
            while slicer().is_some_and(|report| reports.send(report).is_ok()) {}
        };
        self.source = match std::mem::replace(&mut self.source, Source::Ended) {
            Source::Inline(slicer) => {
                let (sender, receiver) = channel();
                Source::Thread(receiver, std::thread::spawn(move || run(slicer, sender)))
            }
            other => other,
        };
    }

    /// The best plan as of `work`, if it is new since the last call. Once the deadline has passed, the best of all.
    pub fn plan_at(&mut self, work: u64) -> Option<Vec<Route>> {
        let mut best = None;
        while self.work < work {
            let report = match &mut self.source {
                Source::Inline(slicer) => slicer(),
                Source::Thread(reports, _) => reports.recv().ok(),
                Source::Ended => None,
            };
            let Some((done, plan)) = report else {
                self.close();
                break;
            };
            (self.work, best) = (done, plan.or(best));
        }
        best
    }

    /// Ends the thread, and passes on its panic if it had one.
    pub fn close(&mut self) {
        if let Source::Thread(reports, thread) = std::mem::replace(&mut self.source, Source::Ended) {
            drop(reports);
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    }
}
