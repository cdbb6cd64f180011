//! Every plan runs on a small stack. That is hardest without optimisation, where each inlined
//! function keeps stack slots of its own, so `ci/unoptimised.sh` runs this in such a build.

use std::thread;

use radixon::{Complex, Float};

use crate::every_plan::plans;
use crate::support::{Random, output, planners, sampled};

fn on_half_a_mebibyte(work: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}

fn every_kind_of_plan<T: Float>() {
    on_half_a_mebibyte(|| {
        for size in if sampled() { vec![64] } else { vec![64, 1024, 1 << 15] } {
            for planner in planners() {
                for mut plan in plans::<T>(&planner.with_threads(2), size) {
                    assert!(plan.result().iter().all(|x| x.to_f64().is_finite()), "{}", plan.name);
                }
            }
        }
    });
}

/// The largest frames are those of the largest radices, which the planner need not pick above.
fn every_radix<T: Float>() {
    on_half_a_mebibyte(|| {
        for planner in planners() {
            let squares = (2..=17).chain([20, 32]).map(|radix| 8 * radix * radix);
            for n in (1..=32).chain([128, 256]).chain(squares).take(if sampled() { 8 } else { 99 })
            {
                let x = Random::new(n).samples::<Complex<T>>(n);
                for candidate in planner.candidates::<T>(n).unwrap() {
                    let mut fft = planner.fft_from_recipe(&candidate.recipe).unwrap();
                    let y = output(n, |y| fft.forward_into(&x, y));
                    assert!(y.iter().all(|y| y.re.to_f64().is_finite()), "{}", candidate.recipe);
                }
            }
        }
    });
}

in_both_precisions!(every_kind_of_plan, every_radix);
