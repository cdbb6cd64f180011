//! A job from or to a pipe, front to back: in constant memory, with nothing on the disk, and
//! without knowing how long the signal is.
//!
//! Each round reads some frames, and keeps as many of the earlier ones as the kernel reaches back.
//! Output t needs no frame after t, so it is written in the round that reads that frame; the rest
//! follows when the signal ends.

mod course;
mod filter;

use std::time::{Duration, Instant};

pub use course::Course;
use course::{channels, kept};
use filter::Filter;

use super::input::{Input, Named, no_samples};
use super::io::{failure, with_sample};
use super::options::Options;
use super::output::{self, Finiteness};
use super::workspace::Draft;
use super::{Report, Watch};
use crate::format::{Reader, Writer, is_pipe};
use crate::kernel::Buffer;
use crate::{Result, Sample};

pub struct Flow {
    pub reader: Reader,
    pub kernel: Option<Input>,
    pub course: Course,
}

impl Flow {
    pub fn run(mut self, options: &Options, watch: &mut Watch, start: Instant) -> Result<Report> {
        let (path, Course { output, frames, samples, .. }) = (&options.output, &self.course);
        let (samples, draft) = (*samples, (!is_pipe(path)).then(|| Draft::new(path)).transpose()?);
        (watch.start)(&self.course.plan);
        let mut writer = match &draft {
            Some(draft) => {
                let file = draft.file().try_clone().map_err(failure("create", path))?;
                Writer::file(path, output.clone(), file, &draft.partial())?
            }
            None => Writer::pipe(path, output.clone(), *frames)?,
        };
        let computing = with_sample!(samples.single, samples.complex, S => self.rounds::<S>(options, &mut writer, watch))?;
        self.kernel.iter().try_for_each(Input::confirm)?;
        let clipped = writer.finish()?;

        let mut plan = self.course.plan;
        let signal = Named { path: self.reader.path(), file: self.reader.description() };
        let late = output::remarks(&[signal], |file| &file.warnings)
            .into_iter()
            .filter(|warning| !plan.warnings.contains(warning));
        plan.warnings.extend(Vec::from_iter(late));
        let (seconds, compute_seconds) = (start.elapsed().as_secs_f64(), computing.as_secs_f64());
        Ok(Report {
            plan,
            seconds,
            compute_seconds,
            io_seconds: seconds - compute_seconds,
            clipped,
            gain: None,
        })
    }

    /// Moves all frames, brings the plan's sizes up to date, and returns the time spent computing.
    fn rounds<S: Sample>(
        &mut self,
        options: &Options,
        writer: &mut Writer,
        watch: &mut Watch,
    ) -> Result<Duration> {
        let Self { reader, kernel, course: Course { plan, samples, output, design, round, .. } } =
            self;
        let (path, round, finiteness) =
            (&reader.path().to_owned(), *round, Finiteness::new(options, *samples));
        let (inputs, outputs) = (channels(reader.description()), channels(output));
        let filter = kernel.as_ref().zip(design.as_ref()).map(|(kernel, design)| {
            Filter::<S>::new(kernel, design, (round, inputs), &finiteness, options)
        });
        let (mut filter, mut frames) = (filter.transpose()?, Buffer::<S>::zeroed(round * outputs)?);
        let (mut read, mut written, mut computing) = (0, 0, Duration::ZERO);
        loop {
            let len = reader.read(&mut frames[..round * inputs])?;
            // A signal that ends the job may have ended the pipe's writer too, and so cut it short.
            watch.stop_if_cancelled()?;
            finiteness.of_input(reader.description()).samples(
                path,
                read * inputs,
                &frames[..len],
            )?;
            read += len / inputs;
            let ended = len < round * inputs;
            if read == 0 {
                return Err(no_samples(path));
            }
            let mut due = written..read;
            if let Some(filter) = &mut filter {
                filter.take(&frames[..len]);
                // Until the signal ends, it may yet turn out the longer.
                let window = kept(
                    if ended { read } else { read.max(filter.taps) },
                    kernel.as_ref(),
                    options.mode,
                );
                due = window.start + written..if ended { window.end } else { window.end.min(read) };
            }
            for start in due.clone().step_by(round) {
                let (frames, began) =
                    (&mut frames[..round.min(due.end - start) * outputs], Instant::now());
                filter.iter_mut().for_each(|filter| filter.give(start, read, frames, outputs));
                computing += began.elapsed();
                finiteness.of_output(output).samples(&options.output, written * outputs, frames)?;
                writer.write(frames)?;
                written += frames.len() / outputs;
            }
            let stored = output.data_offset + (written * outputs * output.encoding.bytes()) as u64;
            let moved = stored + (read * inputs * reader.description().encoding.bytes()) as u64;
            if ended {
                (plan.shape[0], plan.output, plan.traffic) = (written, stored, moved);
            }
            watch.show(moved, plan.traffic, "streaming");
            if ended {
                return Ok(computing);
            }
        }
    }
}
