//! What a user may say about a file that does not say it itself.

use std::path::Path;

use super::{Columns, Description, Encoding, Format, MAX_CHANNELS, Source, Spool, refusal};
use crate::{Error, Result, Sample};

/// How to read files that do not explain themselves. A type, channels, columns or a member
/// that a file has no use for is ignored, with a warning in its description.
///
/// ```
/// use radixon::format::ReadOptions;
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("scope.csv");
/// std::fs::write(&path, "Time (ms);A;B\n0;1,5;7\n1;2,5;8\n").unwrap();
/// let (file, samples) = ReadOptions::new().columns("A".parse()?).read::<f64>(&path)?;
/// assert_eq!((file.sample_rate, samples), (Some(1000.0), vec![1.5, 2.5]));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct ReadOptions {
    pub(super) raw: Option<Encoding>,
    pub(super) channels: Option<usize>,
    pub(super) columns: Option<Columns>,
    pub(super) rate: Option<f64>,
    pub(super) member: Option<String>,
    /// Whether the options may be meant for another input of the same job.
    pub(super) shared: bool,
}

impl ReadOptions {
    /// No options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a file that has no header as raw samples of this type, such as `"cf32_le".parse()?`.
    pub fn raw(self, encoding: Encoding) -> Self {
        Self { raw: Some(encoding), ..self }
    }

    /// The number of interleaved channels in raw samples. The default is 1.
    pub fn channels(self, channels: usize) -> Self {
        Self { channels: Some(channels), ..self }
    }

    /// The columns of a text file that are data, whatever its header says.
    pub fn columns(self, columns: Columns) -> Self {
        Self { columns: Some(columns), ..self }
    }

    /// The sample rate in Hz of raw samples, or of a text file whatever it says itself.
    pub fn rate(self, rate: f64) -> Self {
        Self { rate: Some(rate), ..self }
    }

    /// The array to read from a `.npz` archive, unless the path names one, as `data.npz:name`.
    pub fn member(self, name: impl Into<String>) -> Self {
        Self { member: Some(name.into()), ..self }
    }

    /// What the file at `path` holds, checked against its length. `-` is standard input.
    ///
    /// Text, FLAC, a compressed `.npz` and a pipe are read through, by way of a temporary file.
    pub fn describe(&self, path: impl AsRef<Path>) -> Result<Description> {
        Ok(self.open(path.as_ref())?.1)
    }

    /// What the file at `path` holds, and all its samples in C order, so frame by frame.
    ///
    /// A real file can be read as complex samples, but the reverse is an error.
    pub fn read<S: Sample>(&self, path: impl AsRef<Path>) -> Result<(Description, Vec<S>)> {
        let (source, description) = self.open(path.as_ref())?;
        if description.encoding.complex && !S::IS_COMPLEX {
            return Err(refusal(
                path.as_ref(),
                "the samples are complex, and real ones are needed",
            ));
        }
        let (len, mut samples) = (description.elements(), Vec::new());
        let bytes = len as u128 * size_of::<S>() as u128;
        samples.try_reserve_exact(len).map_err(|_| Error::Allocation { bytes })?;
        samples.resize(len, S::default());
        source.read(0, &mut samples)?;
        Ok((description, samples))
    }

    fn open(&self, path: &Path) -> Result<(Source, Description)> {
        let spool = Spool { folder: &std::env::temp_dir(), cancel: &|| false };
        let source = Source::open(path, self, &spool)?;
        let mut description = source.description().clone();
        description.warnings.extend(self.unused(&[description.format]));
        Ok((source, description))
    }

    /// A warning for each option that none of these `formats` has a use for.
    pub(crate) fn unused(&self, formats: &[Format]) -> Vec<String> {
        let options = [
            (self.raw.is_some(), "--format", Format::Raw, "samples without a header"),
            (self.channels.is_some(), "--channels", Format::Raw, "samples without a header"),
            (self.columns.is_some(), "--columns", Format::Text, "text files"),
            (self.member.is_some(), "--member", Format::Npz, ".npz archives"),
        ];
        let unused = options.iter().filter(|(given, _, of, _)| *given && !formats.contains(of));
        unused.map(|(_, name, _, of)| format!("{name} is ignored: it is only for {of}")).collect()
    }

    /// The options for `path`, which is one of the `inputs` of a job. Beside a file that needs to
    /// be told its raw type, one whose name gives a type keeps it.
    pub(crate) fn for_input(&self, path: &Path, inputs: &[impl AsRef<Path>]) -> Self {
        let named = |path: &Path| Format::from_extension(path).is_some();
        let others = || inputs.iter().map(AsRef::as_ref).filter(|&other| other != path);
        let mut options = Self { shared: others().next().is_some(), ..self.clone() };
        if self.raw.is_some() && named(path) && !others().all(named) {
            (options.raw, options.channels) = (None, None);
        }
        options
    }

    pub(super) fn check(&self) -> Result<()> {
        if let Some(rate) = self.rate.filter(|rate| !(rate.is_finite() && *rate > 0.0)) {
            return Err(Error::Invalid(format!("{rate} Hz is no sample rate")));
        }
        match self.channels.filter(|count| !(1..=MAX_CHANNELS).contains(count)) {
            Some(count) => {
                Err(Error::Invalid(format!("a file has 1 to {MAX_CHANNELS} channels, not {count}")))
            }
            None => Ok(()),
        }
    }
}
