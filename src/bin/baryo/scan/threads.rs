//! Solves points on many threads, and delivers them in order.

use super::inputs::{Feed, Job};
use super::worker::{Batch, Worker};
use crate::output::{Failure, Outcome};
use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

/// Enough points to hide the cost of passing them between threads.
const MAX_BATCH: u64 = 64;
/// How far each thread may run ahead of the output, in batches.
const LEAD: usize = 4;
const MAX_THREADS: usize = 4096;

/// The points, and the queue in which each batch takes its place before it is solved.
type Shared<'a> = Mutex<(Feed<'a>, SyncSender<Receiver<Outcome<Batch>>>)>;

pub fn solve_all<'a>(
    feed: Feed<'a>,
    worker: &Worker<'a>,
    threads: Option<NonZeroUsize>,
    mut deliver: impl FnMut(Batch) -> Outcome,
) -> Outcome {
    let len = feed.indices.end - feed.indices.start;
    let threads = threads.map_or(0, |n| n.get().min(MAX_THREADS).min(len.max(1) as usize));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(|error| Failure::Input(format!("cannot start threads: {error}")))?;
    let threads = pool.current_num_threads();
    let size = (len / (16 * threads as u64)).clamp(1, MAX_BATCH);
    let (places, queue) = sync_channel(LEAD * threads);
    // The queue closes when the last thread has dropped its share.
    let shared = std::sync::Arc::new(Mutex::new((feed, places)));
    let workers: Vec<_> = (0..threads).map(|_| (worker.clone(), shared.clone())).collect();
    drop(shared);
    pool.in_place_scope(|scope| {
        for (worker, shared) in workers {
            scope.spawn(move |_| work(worker, &shared, size));
        }
        // A batch goes missing only by a panic, which the scope passes on.
        let mut batches = queue.into_iter().map_while(|place| place.recv().ok());
        batches.try_for_each(|batch| deliver(batch?))
    })
}

/// Ends when the points do, or when nobody takes the results.
fn work<'a>(mut worker: Worker<'a>, shared: &Shared<'a>, size: u64) {
    let mut jobs: Vec<_> = (0..size).map(|_| Job::default()).collect();
    let (mut bytes, mut numbers) = (0, 0);
    loop {
        let (result, place) = sync_channel(1);
        let Ok(mut guard) = shared.lock() else { return };
        let (feed, places) = &mut *guard;
        if feed.indices.is_empty() || places.send(place).is_err() {
            return;
        }
        let taken = jobs.iter_mut().try_fold(0, |len, job| Ok(len + usize::from(feed.next(job)?)));
        let inputs = feed.inputs;
        drop(guard);
        let batch = taken.map(|len| {
            let mut batch = Batch::default();
            batch.text.reserve(bytes);
            batch.numbers.reserve(numbers);
            for job in &mut jobs[..len] {
                inputs.complete(job);
                worker.solve(job, &mut batch);
            }
            (bytes, numbers) = (batch.text.len() + 256, batch.numbers.len());
            batch
        });
        if result.send(batch).is_err() {
            return;
        }
    }
}
