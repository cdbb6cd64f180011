//! Responses in the form that a filter multiplies by, and the tables that make them.

use std::fmt;
use std::sync::Arc;

use super::layout::{Layout, Partitions};
use super::levels::{Lift, peak};
use super::transform::Transform;
use crate::kernel::{Buffer, collect};
use crate::planner::{Model, checked_len};
use crate::{Complex, Error, Planner, Result, Sample};

/// How a [`Filter`](crate::Filter) or [`FilterMatrix`](crate::FilterMatrix) cuts up its response.
/// A clone goes to another thread, and prepares the responses to swap in.
///
/// It prints as the length of the head, then the number and length of each stage's partitions.
///
/// ```
/// let filter = radixon::Planner::new().filter::<f32>(&[0.5, 0.25, 0.125], 64)?;
/// let layout = filter.layout().clone();
/// assert_eq!(layout.to_string(), "3");
/// let response = std::thread::spawn(move || layout.prepare(&[1.0, -1.0])).join().unwrap()?;
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct FilterLayout<S: Sample> {
    pub(super) cuts: Arc<Layout>,
    /// One for each stage.
    pub(super) transforms: Arc<[Arc<Transform<S>>]>,
}

/// A response, or a matrix of them, that is ready to be swapped into a filter of one layout.
///
/// Clones share their memory, which the last one frees: drop it outside the callback.
///
/// ```
/// let mut filter = radixon::Planner::new().filter::<f64>(&[1.0], 64)?;
/// let response = filter.layout().prepare(&[0.5])?;
/// assert!(filter.swap(&response, 0)?.is_some());
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct Response<S: Sample> {
    pub(super) cuts: Arc<Layout>,
    pub(super) lift: Lift<S::Real>,
    /// By output, then input.
    paths: Arc<Vec<Path<S>>>,
}

/// A swap that has begun. It holds a response that the filter has let go of, and may free that when
/// it is dropped: do so outside the callback.
///
/// ```
/// let mut filter = radixon::Planner::new().filter::<f64>(&[1.0], 64)?;
/// let swap = filter.swap(&filter.layout().prepare(&[0.5])?, 100)?;
/// assert_eq!(swap.map(|swap| swap.delay()), Some(0));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Debug)]
pub struct Swap<S: Sample> {
    pub(super) delay: usize,
    pub(super) _retired: Response<S>,
}

impl<S: Sample> Swap<S> {
    /// The number of samples before the fade starts: at most twice the longest partition, since
    /// work is done that far ahead.
    pub fn delay(&self) -> usize {
        self.delay
    }
}

/// The way from one input to one output. It has only as much as its own taps reach.
pub(super) struct Path<S: Sample> {
    pub(super) head: Buffer<S>,
    /// For each stage, the spectra of the partitions: by row, then partition, then column.
    pub(super) spectra: Vec<Buffer<Complex<S::Real>>>,
}

impl<S: Sample> Response<S> {
    pub(super) fn path(&self, output: usize, input: usize) -> &Path<S> {
        &self.paths[output * self.cuts.inputs + input]
    }
}

fn check_count(responses: usize, inputs: usize, outputs: usize) -> Result<()> {
    if responses > 0 && inputs.checked_mul(outputs) == Some(responses) {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "a filter from {inputs} inputs to {outputs} outputs cannot have {responses} responses; \
         it needs one for each pair, and at least one"
    )))
}

impl<S: Sample> FilterLayout<S> {
    pub(super) fn new(
        planner: &Planner,
        [inputs, outputs]: [usize; 2],
        responses: &[&[S]],
        max_block: usize,
    ) -> Result<Self> {
        check_count(responses.len(), inputs, outputs)?;
        let lens = responses.iter().map(|taps| taps.len()).filter(|&len| len > 0);
        let Some(taps) = lens.clone().max() else {
            return Err(Error::Invalid("a filter needs at least 1 tap, not 0".into()));
        };
        let model = Model::new(planner.kernels::<S::Real>()?);
        let (shape, taps) = ([inputs, outputs, lens.count()], checked_len::<S::Real>(taps)?);
        let cuts = Arc::new(Layout::new::<S>(model, shape, taps, max_block));
        let transforms = cuts.stages.iter().map(|stage| Transform::shared(planner, stage.block));
        Ok(Self { transforms: transforms.collect::<Result<_>>()?, cuts })
    }

    /// The most taps that a response can have: those of the longest that the filter was made with.
    pub fn max_taps(&self) -> usize {
        self.cuts.taps
    }

    /// Prepares a response for a [`Filter`](crate::Filter). This allocates, and takes about as long
    /// as a transform of the taps. No taps at all are silence.
    pub fn prepare(&self, taps: &[S]) -> Result<Response<S>> {
        self.prepare_matrix(&[taps])
    }

    /// Prepares responses in the order of [`Planner::filter_matrix`].
    pub fn prepare_matrix(&self, responses: &[impl AsRef<[S]>]) -> Result<Response<S>> {
        let Layout { inputs, outputs, taps, .. } = *self.cuts;
        check_count(responses.len(), inputs, outputs)?;
        let mut peaks = collect(std::iter::repeat_n(0.0, responses.len()))?;
        for (response, slot) in responses.iter().map(AsRef::as_ref).zip(&mut peaks) {
            if response.len() > taps {
                return Err(Error::Invalid(format!(
                    "a response of {} taps is too long for a filter made with {taps}; pad the \
                     filter's first response with zeros to make room",
                    response.len()
                )));
            }
            *slot = peak(response)?;
        }
        let lift = Lift::new(peaks.iter().copied().fold(0.0, f64::max));
        let paths = responses
            .iter()
            .zip(peaks)
            .map(|(taps, peak)| self.path(taps.as_ref(), &|taps, to| lift.raise(taps, peak, to)));
        Ok(Response {
            cuts: self.cuts.clone(),
            lift,
            paths: Arc::new(paths.collect::<Result<_>>()?),
        })
    }

    /// `raise` copies taps as they are to be used, and pads them with zeros.
    fn path(&self, taps: &[S], raise: &dyn Fn(&[S], &mut [S])) -> Result<Path<S>> {
        let mut head = Buffer::zeroed(self.cuts.head.min(taps.len()))?;
        raise(&taps[..head.len()], &mut head);
        let stage = |(&Partitions { block, offset, count }, transform): (_, &Arc<Transform<S>>)| {
            let partitions = taps[offset.min(taps.len())..].chunks(block).take(count);
            let (count, width) = (partitions.len(), transform.width);
            let mut spectra = Buffer::zeroed(count * transform.len())?;
            let (mut padded, zeros) = (Buffer::zeroed(block)?, Buffer::zeroed(block)?);
            let mut work = Buffer::zeroed(transform.span())?;
            let mut scratch = Buffer::zeroed(transform.scratch())?;
            for (index, partition) in partitions.enumerate() {
                raise(partition, &mut padded);
                for panel in 0..transform.rows {
                    transform.gather([&padded, &zeros], panel, &mut work);
                }
                for row in 0..transform.rows {
                    let to = &mut spectra[(row * count + index) * width..][..width];
                    transform.forward(&mut work, row, to, &mut scratch);
                }
            }
            Ok(spectra)
        };
        let stages = self.cuts.stages.iter().zip(&*self.transforms);
        Ok(Path { head, spectra: stages.map(stage).collect::<Result<_>>()? })
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.head)?;
        self.stages.iter().try_for_each(|stage| write!(f, " + {}×{}", stage.count, stage.block))
    }
}

impl<S: Sample> fmt::Display for FilterLayout<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cuts.fmt(f)
    }
}

impl<S: Sample> fmt::Debug for FilterLayout<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FilterLayout({self})")
    }
}

impl<S: Sample> fmt::Debug for Response<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Response({})", self.cuts)
    }
}
