//! Opening a job's inputs: as a stream if a pipe allows that, and else to be read by position.

use std::path::{Path, PathBuf};

use super::flow::{Course, Flow};
use super::input::{Input, Named};
use super::options::Options;
use super::{Job, output, resample};
use crate::format::{Reader, Source, Spool, is_pipe};
use crate::{Error, Result};

pub enum Opened {
    Flow(Box<Flow>),
    Files(Vec<Input>),
}

pub fn open(job: &Job) -> Result<Opened> {
    let options = &job.options;
    check_pipes(options, job.team.size())?;
    // A pipe can be read only once, so an output that cannot be had is refused first.
    let folder = output::folder(options)?;
    let spool =
        Spool { folder: options.scratch.as_ref().unwrap_or(&folder), cancel: &job.watch.cancel };
    let reading =
        options.rate.into_iter().fold(options.reading.clone(), |reading, hz| reading.rate(hz));
    let reading = |path: &Path| reading.for_input(path, &options.inputs);
    let input = |path: &PathBuf| Input::new(Source::open(path, &reading(path), &spool)?);
    let response =
        |path: &PathBuf, signal: Named| resample::to_rate_of(signal, input(path)?, options, &spool);

    let Some(streamed) = Course::signal(options) else {
        let first = input(&options.inputs[0])?;
        let second = options.inputs.get(1).map(|path| response(path, first.named())).transpose()?;
        return Ok(Opened::Files([first].into_iter().chain(second).collect()));
    };
    let path = &options.inputs[streamed];
    let reader = Reader::open(path, &reading(path), &spool)?;
    let signal = Named { path: reader.path(), file: reader.description() };
    let kernel = options.inputs.get(1 - streamed).map(|path| response(path, signal)).transpose()?;
    if let Some(course) = Course::new(options, (signal, reader.frames()), kernel.as_ref())? {
        return Ok(Opened::Flow(Box::new(Flow { reader, kernel, course })));
    }
    let mut inputs = Vec::from_iter(kernel);
    inputs.insert(streamed, Input::new(reader.into_source(&spool)?)?);
    Ok(Opened::Files(inputs))
}

fn check_pipes(options: &Options, ranks: usize) -> Result<()> {
    if options.inputs.iter().filter(|path| *path == Path::new("-")).count() > 1 {
        return Err(Error::Usage("only one input can be `-`, which is standard input".into()));
    }
    match options.inputs.iter().chain([&options.output]).find(|path| ranks > 1 && is_pipe(path)) {
        Some(pipe) => Err(Error::Usage(format!(
            "ranks cannot share the pipe {}; name a file",
            pipe.display()
        ))),
        None => Ok(()),
    }
}
