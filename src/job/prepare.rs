//! From a job's options and open inputs to its task, and a description of its output.

use super::input::{Input, Named, Samples};
use super::io::{Array, Disk};
use super::method::{Means, Needs, Scheme};
use super::options::Options;
use super::output::{self, Finiteness};
use super::task::{self, Task};
use crate::format::{Description, Format, is_pipe};
use crate::{Error, Result};

pub struct Prepared {
    pub inputs: Vec<Input>,
    pub task: Box<dyn Task>,
    pub output: Description,
    /// The bare result, if the task's sweeps cannot write the output itself: a pipe takes it in
    /// order, and its peak must be known before it is normalised.
    pub interim: Option<Description>,
    /// Whether another run could find this one's work, and know that the inputs are the same.
    pub resumable: bool,
    /// How often the interim result is read.
    passes: u64,
    finiteness: Finiteness,
}

/// The length of a file.
pub fn bytes(file: &Description) -> u64 {
    file.byte_range(0..file.elements()).end
}

impl Prepared {
    pub fn new(options: &Options, inputs: Vec<Input>, cancel: &dyn Fn() -> bool) -> Result<Self> {
        let named = Vec::from_iter(inputs.iter().map(Input::named));
        let samples = Samples::new(options, &named);
        let task =
            task::new(options, &inputs, samples, cancel).map_err(|e| explained(e, &named))?;
        let output = output::describe(options, &named, task.shape(), task.encoding());
        let output = output.map_err(|error| explained(error, &named))?;
        let to_pipe = is_pipe(&options.output);
        let interim = (to_pipe || options.normalize).then(|| Description {
            framed: output.framed,
            ..Description::new(Format::Raw, task.shape(), task.encoding())
        });
        Ok(Self {
            resumable: !to_pipe && !inputs.iter().any(Input::is_piped),
            passes: 1 + u64::from(options.normalize),
            finiteness: Finiteness::new(options, samples),
            inputs,
            task,
            output,
            interim,
        })
    }

    pub fn named(&self) -> Vec<Named<'_>> {
        self.inputs.iter().map(Input::named).collect()
    }

    /// The file that the sweeps write.
    pub fn partial(&self) -> &Description {
        self.interim.as_ref().unwrap_or(&self.output)
    }

    /// The traffic that follows the sweeps.
    pub fn finishing(&self) -> u64 {
        self.interim
            .as_ref()
            .map_or(0, |interim| self.passes * bytes(interim) + bytes(&self.output))
    }

    pub fn needs(&self, schemes: &[Scheme], means: &Means) -> Needs {
        let needs = self.task.needs(schemes, means);
        let traffic = needs.traffic.saturating_add(self.finishing());
        Needs { traffic, volatile: needs.volatile || !self.resumable, ..needs }
    }

    pub fn input_arrays(&self) -> Vec<Array<'_>> {
        self.inputs
            .iter()
            .map(|input| input.array().checked(self.finiteness.of_input(&input.file)))
            .collect()
    }

    pub fn output_array<'a>(&'a self, disk: &'a Disk) -> Array<'a> {
        Array::of(disk, self.partial()).checked(self.finiteness.of_output(self.partial()))
    }

    /// Words that differ between any two jobs whose partial outputs would, their inputs apart.
    pub fn identity(&self, options: &Options) -> String {
        let Description { format, shape, encoding, sample_rate, .. } = self.partial();
        let rate = sample_rate.map(|rate| format!(" at {rate} Hz")).unwrap_or_default();
        let (task, computed, reading) =
            (self.task.identity(), self.task.encoding(), &options.reading);
        let rates =
            Vec::from_iter(self.inputs.iter().map(|input| input.file.sample_rate.or(options.rate)));
        format!(
            "{task}, as {computed}, to {shape:?} {encoding} in {format}{rate}, from {reading:?} at {rates:?}"
        )
    }
}

/// Adds the likely reason to a refusal of shapes.
pub fn explained(error: Error, inputs: &[Named]) -> Error {
    match (error, output::channels_first(inputs, false)) {
        (Error::Invalid(text), Some(hint)) => Error::Invalid(format!("{text} ({hint})")),
        (Error::File { path, cause }, Some(hint)) => {
            Error::File { path, cause: format!("{cause} ({hint})") }
        }
        (error, _) => error,
    }
}
