//! Threads change nothing but the time.

use std::thread;

use radixon::{Complex, Cpu, Float, Planner};

use crate::every_plan::plans;
use crate::support::{Random, output, planners, sampled};

fn any_number_of_threads_gives_the_same_bits<T: Float>() {
    // Both sizes are large enough to be shared, in both precisions.
    let (size, counts): (_, &[_]) = if sampled() { (1 << 15, &[3]) } else { (1 << 18, &[2, 3, 8]) };
    for planner in planners().into_iter().take(if sampled() { 1 } else { usize::MAX }) {
        let some = |planner: &Planner| {
            plans::<T>(planner, size).into_iter().step_by(if sampled() { 7 } else { 1 })
        };
        let expected: Vec<_> = some(&planner).map(|mut plan| plan.result()).collect();
        for &threads in counts {
            for (mut plan, expected) in some(&planner.clone().with_threads(threads)).zip(&expected)
            {
                assert!(plan.result() == *expected, "{}, {threads} threads", plan.name);
            }
        }
    }
}

/// The clones share one pool and their tables, but not their scratch.
fn clones_run_side_by_side<T: Float>() {
    let n = if sampled() { 1000 } else { 1 << 17 };
    let fft = Planner::new().with_threads(2).fft::<T>(n).unwrap();
    thread::scope(|scope| {
        for seed in 0..4 {
            let (x, mut fft) = (Random::new(seed).samples::<Complex<T>>(n), fft.clone());
            let expected = output(n, |y| fft.forward_into(&x, y));
            scope.spawn(move || {
                for _ in 0..10 {
                    assert!(output(n, |y| fft.forward_into(&x, y)) == expected);
                }
            });
        }
    });
}

in_both_precisions!(any_number_of_threads_gives_the_same_bits, clones_run_side_by_side);

/// They share its tables and its pool, and make and drop the same plans at the same time.
#[test]
fn many_threads_on_one_planner_get_the_results_of_one() {
    let sizes = if sampled() { vec![64] } else { vec![64, 1024, 1 << 16] };
    let results = |planner: &Planner| -> Vec<Vec<f32>> {
        let plans = sizes.iter().flat_map(|&size| plans::<f32>(planner, size));
        plans.map(|mut plan| plan.result()).collect()
    };
    let (expected, planner) = (results(&Planner::new()), Planner::new().with_threads(3));
    thread::scope(|scope| {
        for _ in 0..if sampled() { 2 } else { 8 } {
            scope.spawn(|| assert!(results(&planner) == expected));
        }
    });
}

#[test]
fn the_default_is_one_thread_and_zero_means_all() {
    let possible = |threads: usize| if cfg!(feature = "threads") { threads } else { 1 };
    assert_eq!(Planner::new().threads(), 1);
    assert_eq!(Planner::new().with_threads(3).threads(), possible(3));
    assert_eq!(Planner::new().with_threads(0).threads(), possible(Cpu::detect().cores()));
}
