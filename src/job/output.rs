//! What a job writes: its format, what it takes over from the inputs, and what to tell the user.

use std::path::{Path, PathBuf};

use super::Method;
use super::input::{Named, Samples};
use super::io::Check;
use super::options::{Operation, Options};
use crate::format::{self, Description, Encoding, Format, Sink, is_pipe};
use crate::{Error, Result};

/// The folder of the output, or one for temporary files if that is a pipe.
pub fn folder(options: &Options) -> Result<PathBuf> {
    if is_pipe(&options.output) {
        return Ok(options.scratch.clone().unwrap_or_else(std::env::temp_dir));
    }
    Format::of_output(&options.output)?;
    Sink::folder(&options.output)
}

/// Whether the output can hold integers that stand for themselves.
pub fn holds_integers(path: &Path) -> Result<bool> {
    Ok(!is_pipe(path) && matches!(Format::of_output(path)?, Format::Npy | Format::Text))
}

/// The output of a result that has this `shape`, and is `computed` in this encoding.
pub fn describe(
    options: &Options,
    inputs: &[Named],
    shape: Vec<usize>,
    computed: Encoding,
) -> Result<Description> {
    let path = &options.output;
    // A pipe without a name is like the pipe that feeds the job, or else like the first input.
    let model = options.inputs.iter().position(is_pipe).unwrap_or(0);
    let is_raw = computed.is_complex() || inputs[model].file.format == Format::Raw;
    let format = match Format::of_output(path) {
        Ok(format) if path != Path::new("-") => format,
        Err(error) if !is_pipe(path) => return Err(error),
        _ if is_raw => Format::Raw,
        _ => Format::Wav,
    };
    if is_pipe(path) && !matches!(format, Format::Wav | Format::Raw) {
        let cause = "this is a pipe or a device, which takes only WAV or raw samples; name a file";
        return Err(Error::File { path: path.clone(), cause: cause.into() });
    }
    let path = if path == Path::new("-") { Path::new("standard output") } else { path };
    let mut output = Description::for_output(path, format, shape, computed, options.bits)?;
    let files = || inputs.iter().map(|input| input.file);
    let same_channels = || files().filter(|file| file.shape.get(1) == output.shape.get(1));
    let names = same_channels().map(|file| &file.channel_names).find(|names| !names.is_empty());
    (output.channel_mask, output.channel_names) =
        (same_channels().find_map(|file| file.channel_mask), names.cloned().unwrap_or_default());
    output.centre_frequency = files().find_map(|file| file.centre_frequency);
    output.sample_rate = sample_rate(inputs, options)?;
    output.data_offset = format::header(path, &output)?.len() as u64;
    Ok(output)
}

/// The one rate that the inputs, and the caller, have.
fn sample_rate(inputs: &[Named], options: &Options) -> Result<Option<f64>> {
    let given = options.rate;
    let mut rates =
        inputs.iter().filter_map(|input| Some((input.path.display(), input.file.sample_rate?)));
    let problem = match (rates.next(), rates.next(), given) {
        (.., Some(rate)) if !(rate.is_finite() && rate > 0.0) => {
            return Err(Error::Usage(format!("{rate} Hz is no sample rate")));
        }
        (Some((a, a_rate)), Some((b, b_rate)), _) if a_rate != b_rate => format!(
            "the sample rates differ: {a} has {a_rate} Hz and {b} has {b_rate} Hz; \
             --resample brings the second to the rate of the first"
        ),
        (Some((name, own)), _, Some(rate)) if own != rate && !options.resample => format!(
            "{name} has a sample rate of {own} Hz, and --rate {rate} does not resample; leave it out"
        ),
        (first, ..) => return Ok(first.map(|(_, rate)| rate).or(given)),
    };
    Err(Error::Invalid(problem))
}

/// The `remarks` on each input, after its name.
pub fn remarks(inputs: &[Named], remarks: fn(&Description) -> &[String]) -> Vec<String> {
    let mut all = Vec::new();
    for input in inputs {
        let named =
            remarks(input.file).iter().map(|text| format!("{}: {text}", input.path.display()));
        all.extend(Vec::from_iter(named.filter(|text| !all.contains(text))));
    }
    all
}

pub fn notes(options: &Options, inputs: &[Named], output: &Description) -> Vec<String> {
    let (mut notes, first) = (remarks(inputs, |file| &file.notes), inputs[0].file.encoding);
    let rounds = first.is_integer() && first.bytes() == 8 && output.encoding.is_float();
    if rounds && options.operation == Operation::Convert && options.precision.is_none() {
        let name = inputs[0].path.display();
        notes.push(format!("{name}: its integers become float64, which rounds any beyond 2^53"));
    }
    notes
}

pub fn warnings(options: &Options, inputs: &[Named], output: &Description) -> Vec<String> {
    let mut warnings = remarks(inputs, |file| &file.warnings);
    let formats = Vec::from_iter(inputs.iter().map(|input| input.file.format));
    warnings.extend(options.reading.unused(&formats));
    warnings.extend(channels_first(inputs, output.framed && output.format != Format::Text));
    if output.format == Format::Wav && inputs[0].file.encoding.is_integer() && !options.normalize {
        let name = inputs[0].path.display();
        warnings.push(format!(
            "the integers of {name} are not scaled, and full scale in WAV is 1; --normalize scales them"
        ));
    }
    let lacks_rate = |input: &&Named| input.file.sample_rate.or(options.rate).is_none();
    if let Some(input) = inputs.iter().find(lacks_rate).filter(|_| options.resample) {
        let name = input.path.display();
        warnings.push(format!("{name} has no sample rate, so nothing is resampled; give --rate"));
    }
    warnings
}

/// A warning, if an array looks like channels × frames, but goes beside a recording or `into` one.
pub fn channels_first(inputs: &[Named], into: bool) -> Option<String> {
    let recording = inputs.iter().find(|input| input.file.framed);
    let array = inputs.iter().find(|input| !input.file.framed && (into || recording.is_some()))?;
    let [frames, channels] = array.file.shape[..] else { return None };
    let pairs = recording.is_some_and(|input| input.file.shape.get(1) == Some(&channels));
    (channels > frames && !pairs).then(|| {
        let name = array.path.display();
        format!("{name} is taken as {frames} frames of {channels} channels; transpose it if that is wrong")
    })
}

/// What to say after the place of a sample that is not finite, if that is an error.
pub struct Finiteness {
    input: Option<String>,
    output: &'static str,
}

impl Finiteness {
    pub fn new(options: &Options, samples: Samples) -> Self {
        let narrowed = if samples.narrowed { ", or a number too large for f32" } else { "" };
        let input = match options.operation {
            Operation::Convert => None,
            Operation::Transform(_) => Some(format!("{narrowed}; it would spoil the whole result")),
            _ if options.method == Method::Direct => None,
            _ => Some(format!(
                "{narrowed}; a transform would spread it over the result, but --method direct accepts it"
            )),
        };
        let output = match samples.single {
            true => ": the result is too large for f32; give --precision f64",
            false => ": the result is too large for f64; scale the input down",
        };
        Self { input, output }
    }

    pub fn of_input<'a>(&'a self, file: &'a Description) -> Check<'a> {
        let advice = self.input.as_ref().filter(|_| file.encoding.is_float());
        advice.map_or(Check::None, |advice| Check::Finite(file, advice))
    }

    pub fn of_output<'a>(&'a self, file: &'a Description) -> Check<'a> {
        self.input.as_ref().map_or(Check::None, |_| Check::Finite(file, self.output))
    }
}
