//! Long work on threads of its own, while the caller's thread reports progress and listens for Ctrl-C.

use crate::convert::{Failure, Outcome};
use intone::train::Progress;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

const SIGNAL_CHECK_PERIOD: Duration = Duration::from_millis(50);

enum News {
    Step { stage: String, done: usize, total: usize },
    Warning(String),
}

/// The work's line to its caller.
pub struct Reporter(mpsc::Sender<News>);

impl Reporter {
    /// If the caller has gone, this ends the work by unwinding, which prints nothing.
    fn send(&self, news: News) {
        if self.0.send(news).is_err() {
            resume_unwind(Box::new(()));
        }
    }

    pub fn step(&self, stage: &str, done: usize, total: usize) {
        self.send(News::Step { stage: stage.into(), done, total });
    }

    pub fn warn(&self, message: String) {
        self.send(News::Warning(message));
    }

    pub fn report(&self, progress: Progress<'_>) {
        match progress {
            Progress::Step { stage, done, total } => self.step(stage, done, total),
            Progress::SilentQuestions { names } => {
                self.warn(format!("{} questions never fire: {}", names.len(), names.join(", ")));
            }
            _ => {}
        }
    }
}

/// How a caller wants long work done, and to hear of it.
#[derive(FromPyObject)]
pub struct Supervisor {
    /// 0 is all cores.
    threads: usize,
    step: Py<PyAny>,
    warn: Py<PyAny>,
}

impl Supervisor {
    /// Ctrl-C, or an exception in a callback, returns at once, and the work ends at its next report. So it
    /// must write no files.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Reporter) -> Outcome<T> + Send + 'static,
    ) -> Outcome<T> {
        // Unlike the global pool, one for each call also works in a process that `multiprocessing` has forked.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).build();
        let pool = pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
        let ((news_sender, mut news), (result_sender, result)) = (mpsc::channel(), mpsc::channel());
        pool.spawn(move || {
            let reporter = Reporter(news_sender);
            _ = result_sender.send(catch_unwind(AssertUnwindSafe(|| work(&reporter))));
        });
        loop {
            let waiting = &mut news;
            match py.detach(move || waiting.recv_timeout(SIGNAL_CHECK_PERIOD)) {
                Ok(News::Step { stage, done, total }) => _ = self.step.call1(py, (stage, done, total))?,
                Ok(News::Warning(message)) => _ = self.warn.call1(py, (message,))?,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            py.check_signals()?;
        }
        let fault = || Failure::from(PyRuntimeError::new_err("a fault in Intone; please report it"));
        result.recv().ok().and_then(Result::ok).ok_or_else(fault)?
    }
}
