//! The threads, the order of their results, and cancelling.

use crate::error::Error;
use crate::model::Point;
use baryo_solve::Solution;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// Enough points to hide the cost of passing them between threads.
const MAX_CHUNK: usize = 64;
/// A short batch is cut into this many chunks a thread, so that the threads finish together.
const CHUNKS_PER_THREAD: usize = 16;
/// How far each thread may run ahead of the caller, in chunks. This bounds the memory.
const LEAD: usize = 4;
const MAX_THREADS: usize = 4096;
/// How long the caller goes without a chance to cancel.
const HEARTBEAT: Duration = Duration::from_millis(100);

/// Solves many variations of one point, on all cores.
///
/// The results come in order, and do not depend on the number of threads.
#[derive(Clone, Debug)]
pub struct Batch<'a> {
    pub(super) point: &'a Point,
    threads: Option<usize>,
}

/// What a [`Batch`] does before and after each solve. Each thread has a clone of the task, and one
/// of the point.
pub trait Task: Clone + Send {
    /// What tells one point from the others.
    type Input;
    /// What is kept of it.
    type Output: Send;

    /// Moves `point`, which is as an earlier input left it, to this input. If that fails, the point
    /// is not solved, and the error goes to [`finish`](Self::finish).
    fn prepare(&mut self, input: &mut Self::Input, point: &mut Point) -> Result<(), Error>;

    /// Reads what is wanted from the result and the point.
    fn finish(
        &mut self,
        input: Self::Input,
        point: &mut Point,
        result: Result<Solution, Error>,
    ) -> Self::Output;
}

/// The inputs, and the queue in which each chunk takes its place before it is solved.
struct Shared<I, O> {
    inputs: I,
    places: SyncSender<Receiver<Vec<O>>>,
}

impl<'a> Batch<'a> {
    /// A batch that starts from this point, with its tolerance and method.
    pub fn new(point: &'a Point) -> Self {
        Self { point, threads: None }
    }

    /// Sets the number of threads. `None` and 0 mean one for each core.
    #[must_use]
    pub fn threads(self, threads: impl Into<Option<usize>>) -> Self {
        Self { threads: threads.into().filter(|&threads| threads > 0), ..self }
    }

    /// Solves a point for each input, in constant memory.
    ///
    /// `deliver` gets the outputs in order, a few at a time, on the calling thread. While there are
    /// none it is called ten times a second with an empty list. Its error cancels the batch, once
    /// each thread has finished the point that it is on.
    pub fn run<T: Task, E: From<Error>>(
        &self,
        inputs: impl Iterator<Item = T::Input> + Send,
        task: &T,
        mut deliver: impl FnMut(Vec<T::Output>) -> Result<(), E>,
    ) -> Result<(), E> {
        let most = inputs.size_hint().1.unwrap_or(usize::MAX);
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = self.threads.unwrap_or_else(cores).min(most).clamp(1, MAX_THREADS);
        let chunk = (most / (CHUNKS_PER_THREAD * threads)).clamp(1, MAX_CHUNK);
        let (places, queue) = sync_channel(LEAD * threads);
        // The queue closes when the last thread has dropped its share.
        let shared = Arc::new(Mutex::new(Shared { inputs: inputs.fuse(), places }));
        let shares = vec![shared; threads];
        let is_cancelled = &AtomicBool::new(false);

        std::thread::scope(|scope| {
            let started = shares.into_iter().try_for_each(|shared| {
                let (task, point) = (task.clone(), self.point.clone());
                let work = move || work(task, point, &shared, chunk, is_cancelled);
                std::thread::Builder::new().spawn_scoped(scope, work).map(drop)
            });
            let started =
                started.map_err(|error| Error::input(format!("cannot start threads: {error}")));
            let outcome = started.map_err(E::from).and_then(|()| collect(queue, &mut deliver));
            is_cancelled.store(true, Ordering::Relaxed);
            outcome
        })
    }
}

fn collect<O, E>(
    queue: Receiver<Receiver<Vec<O>>>,
    deliver: &mut impl FnMut(Vec<O>) -> Result<(), E>,
) -> Result<(), E> {
    for place in queue {
        loop {
            match place.recv_timeout(HEARTBEAT) {
                Ok(outputs) => break deliver(outputs)?,
                Err(RecvTimeoutError::Timeout) => deliver(Vec::new())?,
                // A chunk goes missing only by a panic, which the scope passes on.
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
        }
    }
    Ok(())
}

/// Ends when the inputs do, or when nobody takes the outputs.
fn work<T: Task>(
    mut task: T,
    mut point: Point,
    shared: &Mutex<Shared<impl Iterator<Item = T::Input>, T::Output>>,
    chunk: usize,
    is_cancelled: &AtomicBool,
) {
    loop {
        let (result, place) = sync_channel(1);
        let Ok(mut guard) = shared.lock() else { return };
        if guard.places.send(place).is_err() {
            return;
        }
        let inputs: Vec<_> = guard.inputs.by_ref().take(chunk).collect();
        drop(guard);

        let wanted = inputs.into_iter().take_while(|_| !is_cancelled.load(Ordering::Relaxed));
        let solve = |mut input| {
            let solution = task.prepare(&mut input, &mut point).and_then(|()| point.solve());
            task.finish(input, &mut point, solution)
        };
        let outputs: Vec<_> = wanted.map(solve).collect();
        let is_last = outputs.len() < chunk;
        if result.send(outputs).is_err() || is_last {
            return;
        }
    }
}
