//! Bringing a response to its signal's sample rate.

use wide::bytemuck::cast_slice;

use super::Precision;
use super::decide::{default_memory, overhead};
use super::input::{Input, Named};
use super::io::{Check, Disk, with_sample};
use super::method::{gather, scatter};
use super::options::Options;
use super::report::{Size, memory_option};
use crate::format::{Encoding, Positioned, Spool};
use crate::kernel::Buffer;
use crate::transform::spectral::resample;
use crate::{Error, Mode, Result, Sample};

/// `response` at the rate of `signal`, if the options ask for that and both have rates.
pub fn to_rate_of(
    signal: Named,
    response: Input,
    options: &Options,
    spool: &Spool,
) -> Result<Input> {
    let rates =
        response.file.sample_rate.or(options.rate).zip(signal.file.sample_rate.or(options.rate));
    let Some((from, to)) = rates.filter(|(from, to)| options.resample && from != to) else {
        return Ok(response);
    };
    if !matches!(options.mode, Mode::Full | Mode::Same | Mode::Valid) {
        return Err(Error::Usage(format!("--resample cannot go with --mode {}", options.mode)));
    }
    let rank = response.file.shape.len();
    if !(1..=2).contains(&rank) {
        return Err(response.refusal("only frames, or frames × channels, can be resampled"));
    }
    let encoding = response.file.encoding;
    let single = encoding.fits_f32() && options.precision != Some(Precision::F64);
    with_sample!(single, encoding.is_complex(), S => resampled::<S>(response, [from, to], options, spool))
}

fn resampled<S: Sample>(
    mut response: Input,
    [from, to]: [f64; 2],
    options: &Options,
    spool: &Spool,
) -> Result<Input> {
    let (frames, elements) = (response.file.shape[0], response.file.elements());
    let channels = elements / frames;
    // All channels and one more, before and after, and the resampler's own tables.
    let samples = (elements + frames) as f64 * (1.0 + to / from) + (channels * 1024) as f64;
    let needed = ((samples * size_of::<S>() as f64) as u64)
        .saturating_add(overhead(&options.planner) + (1 << 20));
    let cap = options.memory.unwrap_or_else(default_memory);
    if needed > cap {
        let (name, option) = (response.named().path.display(), memory_option(needed));
        return Err(Error::Resources(format!(
            "{} of memory is too little to resample {name}; {option} would do",
            Size(cap)
        )));
    }

    let (old, mut line) = (
        response.read::<S>(Check::Finite(&response.file, "; resampling would spread it"))?,
        Buffer::zeroed(frames)?,
    );
    let mut new = Buffer::<S>::zeroed(0)?;
    for channel in 0..channels {
        gather(&old[channel..], &[(frames, channels)], &mut line);
        let resampled = resample(&line, from, to)?;
        if channel == 0 {
            (new, response.lead) =
                (Buffer::zeroed(resampled.taps.len() * channels)?, resampled.lead);
        }
        scatter(&resampled.taps, &[(resampled.taps.len(), channels)], &mut new[channel..]);
    }

    let copy = Positioned { file: spool.file()?, path: spool.folder.into() };
    copy.write(0, cast_slice(&new))?;
    response.disk = Disk::new(&copy.file, response.named().path, false)?;
    let file = &mut response.file;
    (file.shape[0], file.encoding, file.data_offset) =
        (new.len() / channels, Encoding::of::<S>(), 0);
    (file.sample_rate, file.fortran_order) = (Some(to), false);
    file.notes.push(format!("resampled from {from} Hz to {to} Hz"));
    Ok(response)
}
