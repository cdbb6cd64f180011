//! From a job's options to its open inputs, its task, and a description of its output.

use std::fs;
use std::path::Path;
use std::time::UNIX_EPOCH;

use super::io::{Array, Check, Disk, failure, os};
use super::options::{Operation, Options};
use super::task::{self, Task};
use super::{Method, Precision};
use crate::format::{self, Description, Format, Source};
use crate::{Error, Result};

pub struct Input {
    pub source: Source,
    pub disk: Disk,
    /// The file as it was when it was opened.
    state: fs::Metadata,
}

impl Input {
    fn open(path: &Path) -> Result<Self> {
        let source = Source::open(path)?;
        if source.description().elements() == 0 {
            return Err(Error::File { path: path.into(), cause: "it holds no samples".into() });
        }
        let state = source.file().metadata().map_err(failure("open", path))?;
        Ok(Self { disk: Disk::new(source.file(), path, false)?, source, state })
    }

    pub fn description(&self) -> &Description {
        self.source.description()
    }

    pub fn name(&self) -> std::path::Display<'_> {
        self.source.path().display()
    }

    pub fn array(&self) -> Array<'_> {
        let transposed = self.description().fortran_order.then_some(&self.source);
        Array { transposed, ..Array::new(&self.disk, self.description()) }
    }

    pub fn is_same_file(&self, other: &Self) -> bool {
        let (a, b) = (os::facts(&self.state), os::facts(&other.state));
        let path = |input: &Self| fs::canonicalize(input.source.path()).ok();
        match a.inode {
            0 => path(self).is_some() && path(self) == path(other),
            _ => (a.device, a.inode) == (b.device, b.inode),
        }
    }

    /// Words that will be different if the file is ever changed or replaced.
    pub fn stamp(&self) -> String {
        let modified = self.state.modified().ok().and_then(|at| at.duration_since(UNIX_EPOCH).ok());
        let (len, modified) = (self.state.len(), modified.unwrap_or_default().as_nanos());
        let os::Facts { inode, changed: (seconds, nanoseconds), .. } = os::facts(&self.state);
        format!(
            "{len} bytes, inode {inode}, modified {modified}, changed {seconds}{nanoseconds:09}"
        )
    }

    /// Fails if the file has been written to since it was opened.
    pub fn confirm(&self) -> Result<()> {
        let path = self.source.path();
        let now = self.source.file().metadata().map_err(failure("read", path))?;
        if (now.len(), now.modified().ok()) == (self.state.len(), self.state.modified().ok()) {
            return Ok(());
        }
        let cause =
            "it changed while the job was reading it; run the job again once it is complete";
        Err(Error::File { path: path.into(), cause: cause.into() })
    }
}

pub struct Prepared {
    pub inputs: Vec<Input>,
    pub task: Box<dyn Task>,
    pub output: Description,
    /// The length of the output file.
    pub output_bytes: u64,
    pub warnings: Vec<String>,
    /// What to say after the place of an input that is not finite, if that is an error.
    input_advice: Option<String>,
    output_advice: &'static str,
}

impl Prepared {
    pub fn new(options: &Options, cancel: &dyn Fn() -> bool) -> Result<Self> {
        let format = Format::of_output(&options.output)?;
        let inputs =
            options.inputs.iter().map(|path| Input::open(path)).collect::<Result<Vec<_>>>()?;
        let narrow = inputs.iter().all(|input| input.description().encoding.fits_f32());
        let single = options.precision.map_or(narrow, |precision| precision == Precision::F32);
        let sample_rate = sample_rate(&inputs, options.rate)?;
        let task = task::new(options, &inputs, single, cancel)?;

        let mut output = Description::new(format, task.shape(), task.encoding());
        output.sample_rate = sample_rate;
        output.channel_mask = inputs.iter().map(Input::description).find_map(|input| {
            input.channel_mask.filter(|_| input.shape.get(1) == output.shape.get(1))
        });
        output.data_offset = format::header(&options.output, &output)?.len() as u64;

        let mut warnings = Vec::new();
        for input in &inputs {
            warnings.extend(
                input.description().warnings.iter().map(|w| format!("{}: {w}", input.name())),
            );
        }
        warnings.dedup();
        let beside_recording = inputs.iter().any(|input| input.description().framed);
        for input in inputs.iter().filter(|input| beside_recording && !input.description().framed) {
            if let [frames, channels] = input.description().shape[..]
                && channels > frames.max(64)
            {
                let name = input.name();
                warnings.push(format!(
                    "{name} is taken as {frames} frames of {channels} channels; transpose it if that is wrong"
                ));
            }
        }
        let narrowed = if single && !narrow { ", or a number too large for f32" } else { "" };
        let input_advice = match options.operation {
            Operation::Convert => None,
            Operation::Transform(_) => Some(format!("{narrowed}; it would spoil the whole result")),
            _ if options.method == Method::Direct => None,
            _ => Some(format!(
                "{narrowed}; a transform would spread it over the result, but --method direct accepts it"
            )),
        };
        let output_advice = match output.encoding == format::Encoding::INT64 || !single {
            true => ": the result is too large for f64; scale the input down",
            false => ": the result is too large for f32; give --precision f64",
        };
        let output_bytes = output.byte_range(0..output.elements()).end;
        Ok(Self { inputs, task, output, output_bytes, warnings, input_advice, output_advice })
    }

    pub fn input_arrays(&self) -> Vec<Array<'_>> {
        let arrays = self.inputs.iter().map(|input| match &self.input_advice {
            Some(advice) if input.description().encoding.is_float() => {
                input.array().checked(Check::Finite(input.description(), advice))
            }
            _ => input.array(),
        });
        arrays.collect()
    }

    pub fn output_array<'a>(&'a self, disk: &'a Disk) -> Array<'a> {
        let array = Array::new(disk, &self.output);
        match self.input_advice {
            Some(_) => array.checked(Check::Finite(&self.output, self.output_advice)),
            None => array,
        }
    }

    /// Words that differ between any two jobs whose outputs would, their inputs apart.
    pub fn identity(&self) -> String {
        let Description { format, shape, encoding, sample_rate, .. } = &self.output;
        let rate = sample_rate.map(|rate| format!(" at {rate} Hz")).unwrap_or_default();
        format!("{}, to {shape:?} {encoding} in {format}{rate}", self.task.identity())
    }
}

/// The one rate that the inputs, and the caller, have.
fn sample_rate(inputs: &[Input], given: Option<f64>) -> Result<Option<f64>> {
    let mut rates =
        inputs.iter().filter_map(|input| Some((input.name(), input.description().sample_rate?)));
    let problem = match (rates.next(), rates.next(), given) {
        (.., Some(rate)) if !(rate.is_finite() && rate > 0.0) => {
            format!("{rate} Hz is no sample rate")
        }
        (Some((a, a_rate)), Some((b, b_rate)), _) if a_rate != b_rate => format!(
            "the sample rates differ: {a} has {a_rate} Hz and {b} has {b_rate} Hz; resample one of them"
        ),
        (Some((name, own)), _, Some(rate)) if own != rate => {
            format!(
                "{name} has a sample rate of {own} Hz, and --rate {rate} does not resample; leave it out"
            )
        }
        (first, ..) => return Ok(first.map(|(_, rate)| rate).or(given)),
    };
    Err(Error::Invalid(problem))
}
