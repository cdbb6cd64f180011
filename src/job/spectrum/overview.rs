//! A spectrogram of bounded size, from an input whose length may be unknown.
//!
//! Each time stands for a group of segments, at first just one. Whenever there is one time too
//! many, neighbours are merged in pairs and the groups double.

use super::analysis::{self, check_memory};
use super::{Options, Summary};
use crate::job::Watch;
use crate::kernel::allocation_error;
use crate::{Error, Result};

/// A spectrum or a spectrogram in memory.
///
/// ```
/// let job = radixon::job::spectrum::Spectrum::spectrogram("examples/data/dry.wav");
/// let overview = job.overview(10, 100)?;
/// let (times, frequencies) = (overview.summary.times, overview.summary.frequencies);
/// assert!(times.len <= 10 && overview.values.len() == times.len * frequencies.len);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Overview {
    /// The axes of the values. The last time and the last frequency may stand for smaller groups.
    pub summary: Summary,
    /// By time, then frequency, then channel.
    pub values: Vec<f64>,
}

pub(super) fn gather(
    options: &Options,
    (watch, start): (&mut Watch<'_>, analysis::Start<'_>),
    times: usize,
    frequencies: usize,
) -> Result<Overview> {
    if times == 0 || frequencies == 0 {
        return Err(Error::Invalid("an overview needs at least 1 time and 1 frequency".into()));
    }
    let mut rows = analysis::open(options, watch, (&std::env::temp_dir(), start))?;
    let Summary { frequencies: bins, channels, .. } = rows.summary();
    let (band, channels) = (bins.len.div_ceil(frequencies), channels.len());
    let width = bins.grouped(band).len * channels;

    // Sums over the segments of each group; the last group may still be open.
    let (mut values, mut segments) = (Vec::<f64>::new(), 0);
    let mut group = if options.spectrogram { 1 } else { usize::MAX };
    // A peak of means is lower than a mean of peaks, so it would show where the groups had grown.
    let most = if options.spectrogram && band > 1 { 1 } else { usize::MAX };
    while let Some((row, count)) = rows.next(most.min(group - segments % group))? {
        if segments / group == times {
            merge_pairs(&mut values, width);
            group *= 2;
        }
        let start = segments / group * width;
        if start == values.capacity() {
            let more = start.clamp(width, times.saturating_mul(width) - start);
            check_memory((more * size_of::<f64>()) as f64)?;
            values.try_reserve_exact(more).map_err(|_| allocation_error::<f64>(start + more))?;
        }
        values.resize(start + width, 0.0);
        for (sums, bins) in values[start..].chunks_mut(channels).zip(row.chunks(band * channels)) {
            for (channel, sum) in sums.iter_mut().enumerate() {
                let peak = bins[channel..].iter().step_by(channels).copied().fold(0.0, f64::max);
                *sum += peak * count as f64;
            }
        }
        segments += count;
    }
    for (time, sums) in values.chunks_mut(width).enumerate() {
        let count = group.min(segments - time * group) as f64;
        sums.iter_mut().for_each(|sum| *sum /= count);
    }
    let mut summary = rows.summary();
    summary.frequencies = bins.grouped(band);
    if options.spectrogram {
        summary.times = summary.times.grouped(group);
    }
    Ok(Overview { summary, values })
}

/// Replaces rows of `width` by the sums of their pairs.
fn merge_pairs(values: &mut Vec<f64>, width: usize) {
    let len = (values.len() / width).div_ceil(2) * width;
    for to in 0..len {
        let from = to + to / width * width;
        values[to] = values[from] + values.get(from + width).unwrap_or(&0.0);
    }
    values.truncate(len);
}
