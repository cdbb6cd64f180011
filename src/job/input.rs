//! A job's inputs, once they can be read by position.

use std::fs::{self, Metadata};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use super::Precision;
use super::io::{Array, Axis, Check, Crew, Disk, View, failure, os};
use super::options::Options;
use crate::format::{Description, Positioned, Source};
use crate::kernel::Buffer;
use crate::{Error, Result, Sample};

/// What is known of an input before any of its samples is read.
#[derive(Clone, Copy)]
pub struct Named<'a> {
    pub path: &'a Path,
    pub file: &'a Description,
}

impl Named<'_> {
    pub fn refusal(&self, cause: impl Into<String>) -> Error {
        Error::File { path: self.path.into(), cause: cause.into() }
    }
}

/// The type that a job computes in, unless it is exact.
#[derive(Clone, Copy)]
pub struct Samples {
    pub single: bool,
    pub complex: bool,
    /// Whether an input has values that this type cannot hold.
    pub narrowed: bool,
}

impl Samples {
    pub fn new(options: &Options, inputs: &[Named]) -> Self {
        let narrow = inputs.iter().all(|input| input.file.encoding.fits_f32());
        let single = options.precision.map_or(narrow, |precision| precision == Precision::F32);
        let complex = inputs.iter().any(|input| input.file.encoding.is_complex());
        Self { single, complex, narrowed: single && !narrow }
    }
}

pub struct Input {
    source: Source,
    /// The samples that are read, which are the source's unless they have been resampled.
    pub file: Description,
    pub disk: Disk,
    /// The frames of ringing that resampling has put at each end.
    pub lead: usize,
    /// The source's origins, as they were when it was opened.
    states: Vec<Metadata>,
}

impl Input {
    pub fn new(source: Source) -> Result<Self> {
        let file = source.description().clone();
        if file.elements() == 0 {
            return Err(no_samples(source.path()));
        }
        let states = source.origins().iter().map(state).collect::<Result<_>>()?;
        Ok(Self {
            disk: Disk::new(source.file(), source.path(), false)?,
            source,
            file,
            lead: 0,
            states,
        })
    }

    pub fn named(&self) -> Named<'_> {
        Named { path: self.source.path(), file: &self.file }
    }

    pub fn refusal(&self, cause: impl Into<String>) -> Error {
        self.named().refusal(cause)
    }

    pub fn array(&self) -> Array<'_> {
        let transposed = self.file.fortran_order.then_some(&self.source);
        Array { transposed, ..Array::of(&self.disk, &self.file) }
    }

    /// All its samples.
    pub fn read<S: Sample>(&self, check: Check) -> Result<Buffer<S>> {
        let mut samples = Buffer::zeroed(self.file.elements())?;
        let all = self.array().checked(check).input(View::new([Axis::whole(samples.len())]));
        all.read(0, &mut samples, &mut Crew::new(0)?).map(|()| samples)
    }

    /// Whether it came through a pipe, and so cannot be known again.
    pub fn is_piped(&self) -> bool {
        self.states.is_empty()
    }

    /// Whether both are the same samples of the same file.
    pub fn is_same_file(&self, other: &Self) -> bool {
        let place = |input: &Self| -> Option<(u64, u64, PathBuf)> {
            let (os::Facts { device, inode, .. }, path) =
                (os::facts(input.states.first()?), input.source.path());
            // An archive's members share its inode, and some systems have no inodes at all.
            let is_whole = inode != 0 && path.exists();
            Some((
                device,
                inode,
                if is_whole {
                    PathBuf::new()
                } else {
                    fs::canonicalize(path).unwrap_or(path.into())
                },
            ))
        };
        self.file == other.file && place(self).is_some() && place(self) == place(other)
    }

    /// Words that will be different if the input is ever changed or replaced.
    pub fn stamp(&self) -> String {
        if self.is_piped() {
            return format!("pipe {}", RandomState::new().hash_one(0));
        }
        let stamp = |state: &Metadata| {
            let modified = state.modified().ok().and_then(|at| at.duration_since(UNIX_EPOCH).ok());
            let (len, modified) = (state.len(), modified.unwrap_or_default().as_nanos());
            let os::Facts { inode, changed: (seconds, nanoseconds), .. } = os::facts(state);
            format!(
                "{len} bytes, inode {inode}, modified {modified}, changed {seconds}{nanoseconds:09}"
            )
        };
        let path = self.source.path();
        let member = (!path.exists()).then(|| format!("{:?}", path.file_name()));
        Vec::from_iter(self.states.iter().map(stamp).chain(member)).join("; ")
    }

    /// Fails if the input has been written to since it was opened.
    pub fn confirm(&self) -> Result<()> {
        for (origin, then) in self.source.origins().iter().zip(&self.states) {
            let now = state(origin)?;
            if (now.len(), now.modified().ok()) != (then.len(), then.modified().ok()) {
                let cause = "it changed while the job was reading it; run the job again once it is complete";
                return Err(origin.refusal(cause));
            }
        }
        Ok(())
    }
}

fn state(origin: &Positioned) -> Result<Metadata> {
    origin.file.metadata().map_err(failure("read", &origin.path))
}

pub fn no_samples(path: &Path) -> Error {
    Error::File { path: path.into(), cause: "it holds no samples".into() }
}
