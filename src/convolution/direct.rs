//! Direct convolution over any range of outputs, the edges included.

use crate::kernel::Kernels;
use crate::sample::scalars;
use crate::{Float, Sample};

/// How many taps are summed in registers before they join the output. Summing in such blocks
/// keeps the rounding error of a long kernel near that of a transform.
const TAPS: usize = 32;

/// Sets `output[i]` to Σ taps[k]·signal[start + i - k], or adds that to it.
pub(super) fn convolve<S: Sample>(
    kernels: &Kernels<S::Real>,
    (signal, taps): (&[S], &[S]),
    start: usize,
    output: &mut [S],
    mut accumulate: bool,
) {
    let end = start + output.len();
    // Only these taps meet the signal.
    let first = (start + 1).saturating_sub(signal.len()).min(taps.len());
    let block =
        if taps.len() <= 2 * TAPS { 2 * TAPS } else { taps.len().isqrt().next_multiple_of(TAPS) };
    for (delay, taps) in
        (first..).step_by(block).zip(taps[first..taps.len().min(end).max(first)].chunks(block))
    {
        // All of the block's taps meet it from `from` to `to`, and some from `low` to `high`.
        let (low, high) = (delay.max(start), end.min(signal.len() + delay + taps.len() - 1));
        let from = (delay + taps.len() - 1).clamp(low, high);
        let to = (signal.len() + delay).clamp(from, high);
        if !accumulate {
            output[..from - start].fill(S::default());
            output[to - start..].fill(S::default());
        }
        if from < to {
            let signal = &signal[from - delay + 1 - taps.len()..to - delay];
            kernels.fir(signal, taps, &mut output[from - start..to - start], accumulate);
        }
        for (from, to) in [(low, from), (to, high)] {
            edge(kernels, (signal, taps), from - delay, &mut output[from - start..to - start]);
        }
        accumulate = true;
    }
    if !accumulate {
        output.fill(S::default());
    }
}

/// Adds to outputs for which some taps lie beyond an end of the signal.
fn edge<S: Sample>(
    kernels: &Kernels<S::Real>,
    (signal, taps): (&[S], &[S]),
    start: usize,
    output: &mut [S],
) {
    for (start, output) in (start..).step_by(TAPS).zip(output.chunks_mut(TAPS)) {
        let mut sums = [S::default(); TAPS];
        for (delay, taps) in (0..).step_by(TAPS).zip(taps.chunks(TAPS)) {
            let sample = |i: usize| {
                (start + i + 1).checked_sub(delay + taps.len()).and_then(|j| signal.get(j))
            };
            // Padding the signal with zeros would turn an infinite tap into a NaN.
            if scalars(taps).iter().all(|tap| tap.to_f64().is_finite()) {
                let padded: [S; 2 * TAPS] =
                    std::array::from_fn(|i| sample(i).copied().unwrap_or_default());
                kernels.fir(&padded[..TAPS + taps.len() - 1], taps, &mut sums, true);
            } else {
                for (t, sum) in sums.iter_mut().enumerate() {
                    let terms =
                        taps.iter().rev().zip(t..).filter_map(|(&tap, i)| Some(*sample(i)? * tap));
                    *sum = terms.fold(*sum, |sum, term| sum + term);
                }
            }
        }
        super::mode::accumulate(output, &sums, false);
    }
}
