//! The library's batch call.

use crate::common::folder::MODEL;
use baryo::batch::{Batch, Task};
use baryo::{Error, Point, Quantity, Reason, Solution};
use std::sync::atomic::{AtomicUsize, Ordering};

#[test]
fn results_come_in_order_whatever_the_threads() {
    let mut point = baryo::parse(MODEL).unwrap().point();
    let velocities: Vec<_> = (0..200).map(|i| f64::from(i) / 150.0).collect();
    // A profile may be varied too.
    let columns = [("v_w", velocities.clone()), ("edge", vec![0.5; 200])];
    let batches =
        [1, 2, 7].map(|threads| Batch::new(&point).threads(threads).solve(&columns).unwrap());
    point.set("edge", 0.5).unwrap();
    let alone: Vec<_> = velocities.iter().map(|&v_w| point.set("v_w", v_w)?.solve()).collect();
    assert!(batches.iter().all(|batch| *batch == alone));
    let reason = alone[0].as_ref().unwrap_err().reason();
    assert!(matches!(reason, Reason::OutOfRange { quantity: Quantity::Velocity, value: 0.0, .. }));
    assert_eq!(alone.iter().flatten().count(), 149);
}

#[test]
fn bad_columns_are_refused_and_empty_ones_give_nothing() {
    let point = baryo::parse(MODEL).unwrap().point();
    let solve = |columns: &[(&str, &[f64])]| Batch::new(&point).solve(columns);
    assert_eq!(solve(&[("v_w", &[])]).unwrap(), []);
    assert_eq!(*solve(&[("v_w", &[0.1]), ("S0", &[])]).unwrap_err().reason(), Reason::InvalidInput);
    assert!(matches!(solve(&[("vw", &[0.1])]).unwrap_err().reason(), Reason::UnknownName { .. }));
}

#[derive(Clone)]
struct Counting<'a>(&'a AtomicUsize);

impl Task for Counting<'_> {
    type Input = u32;
    type Output = u32;

    fn prepare(&mut self, _: &mut u32, _: &mut Point) -> Result<(), Error> {
        self.0.fetch_add(1, Ordering::Relaxed);
        Err(Error::input("skipped".into()))
    }

    fn finish(&mut self, input: u32, _: &mut Point, result: Result<Solution, Error>) -> u32 {
        assert_eq!(result.unwrap_err().to_string(), "skipped");
        input
    }
}

#[test]
fn an_error_of_the_caller_cancels_an_endless_batch() {
    let (point, started) = (baryo::parse(MODEL).unwrap().point(), AtomicUsize::new(0));
    let mut seen = Vec::new();
    let outcome = Batch::new(&point).threads(3).run(0.., &Counting(&started), |more| {
        seen.extend(more);
        if seen.len() < 1000 { Ok(()) } else { Err(Error::input("enough".into())) }
    });
    assert_eq!(outcome.unwrap_err().to_string(), "enough");
    assert!(seen.iter().copied().eq(0..seen.len() as u32));
    assert!(started.into_inner() < 3000, "the threads ran far ahead of the caller");
}
