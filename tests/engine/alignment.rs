//! Any slice works, whatever its alignment, and nothing around it is read into the result or written.

use radixon::Float;

use crate::every_plan::plans;
use crate::support::{blank, planners, sampled};

/// Where `values` has an element `skew` past a 64-byte boundary, with a margin before it.
fn place<T>(values: &[T], skew: usize) -> usize {
    values.as_ptr().align_offset(64) + 64 / size_of::<T>() + skew
}

fn every_alignment_gives_the_same_bits<T: Float>() {
    let line = 64 / size_of::<T>();
    let sizes: &[_] = if sampled() { &[(256, 7)] } else { &[(64, 1), (4096, 1), (1 << 17, 5)] };
    for &(size, step) in sizes {
        for mut plan in planners().iter().flat_map(|planner| plans::<T>(planner, size)) {
            let expected = plan.result();
            for skew in (0..line).step_by(step) {
                let mut input = blank::<T>(plan.input.len() + 4 * line);
                let mut output = vec![T::from_f64(7.0); expected.len() + 4 * line];
                // The input meets every alignment too, but not in step with the output.
                let (from, to) = (place(&input, skew * 3 % line), place(&output, skew));
                let (from, to) = (from..from + plan.input.len(), to..to + expected.len());
                input[from.clone()].copy_from_slice(&plan.input);
                (plan.run)(&input[from], &mut output[to.clone()]).unwrap();

                assert!(output[to.clone()] == expected, "{}, {skew} past a line", plan.name);
                output.drain(to);
                assert!(output.iter().all(|x| x.to_f64() == 7.0), "{} wrote outside", plan.name);
            }
        }
    }
}

in_both_precisions!(every_alignment_gives_the_same_bits);
