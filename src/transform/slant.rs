//! The slant transform: a Walsh transform, and rotations that make some of its rows straight ramps.
//!
//! For m = 1, 2, …, n/4 and j = m, 5m, 9m, …, the pair (f\[j\], f\[j+m\]) is turned by the angle whose
//! cosine is √(3N²/(4N² - 1)), N = 2m. Row rev gray k of the result changes its sign k times.

use std::sync::Arc;

use super::RealTransform;
use super::separable::{Line, Way};
use crate::kernel::{Io, Shuffle};
use crate::names::names;
use crate::planner::checked_power_of_two;
use crate::strategy::{Walsh, Workers};
use crate::toolkit::bits::Bits;
use crate::{Float, Planner, Result, WalshOrder};

/// How many elements have all their rotations done together, while they are in L1.
const BLOCK: usize = 2048;

/// The order of the rows of a slant transform.
///
/// ```
/// use radixon::{Planner, SlantOrder};
///
/// let mut ramp = [7.0, 5.0, 3.0, 1.0, -1.0, -3.0, -5.0, -7.0];
/// Planner::new().slant::<f64>(8, SlantOrder::Sequency)?.forward(&mut ramp)?;
/// assert_eq!(ramp.map(|x| x.abs() > 1e-9), [false, true, false, false, false, false, false, false]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SlantOrder {
    /// That of the natural Walsh transform.
    #[default]
    Natural,
    /// Row k changes its sign k times.
    Sequency,
}

names!(SlantOrder, "order of a slant transform": Natural = "natural", Sequency = "sequency");

struct Slant<T: Float> {
    len: usize,
    walsh: Arc<Walsh<T>>,
    /// The cosine and sine for each m.
    angles: Vec<(T, T)>,
    shuffle: Option<Shuffle<T>>,
}

impl<T: Float> Slant<T> {
    fn new(planner: &Planner, len: usize, order: SlantOrder) -> Result<Self> {
        let (bits, natural) =
            (checked_power_of_two("a slant transform", len)?.ilog2(), WalshOrder::Natural);
        let walsh = planner.walsh_line(&planner.walsh_recipe::<T>(len, natural)?, natural)?;
        let angles = (1..bits).map(|level| {
            let square = 4_f64.powi(level as i32);
            let part = |share: f64| T::from_f64((share / (4.0 * square - 1.0)).sqrt());
            (part(3.0 * square), part(square - 1.0))
        });
        let kernels = planner.row_kernels()?;
        let shuffle = (order == SlantOrder::Sequency)
            .then(|| Shuffle::new(kernels, len, |k| k.gray().reverse_low(bits)));
        Ok(Self { len, walsh, angles: angles.collect(), shuffle })
    }

    fn rotate(&self, data: &mut [T], inverse: bool, workers: &Workers) {
        let turn = |data: &mut [T], levels: std::ops::Range<usize>| {
            for level in levels.clone() {
                let level = if inverse { levels.start + levels.end - 1 - level } else { level };
                let ((cos, sin), m) = (self.angles[level], 1 << level);
                let sin = if inverse { -sin } else { sin };
                for block in data.chunks_exact_mut(4 * m) {
                    let (p, q) = (block[m], block[2 * m]);
                    (block[m], block[2 * m]) = (cos * p - sin * q, sin * p + cos * q);
                }
            }
        };
        let (near, all) = (self.angles.len().min(BLOCK.ilog2() as usize - 1), self.angles.len());
        turn(data, if inverse { near..all } else { 0..0 });
        workers.run(data.chunks_mut(BLOCK), |block| turn(block, 0..near));
        turn(data, if inverse { 0..0 } else { near..all });
    }
}

impl<T: Float> Line<T> for Slant<T> {
    fn len(&self) -> usize {
        self.len
    }

    fn scratch(&self, _: usize) -> usize {
        self.len + self.walsh.spare()
    }

    fn recipe(&self) -> String {
        self.walsh.recipe().to_string()
    }

    fn run(&self, mut io: Io<'_, T>, scratch: &mut [T], way: Way, workers: &Workers) {
        let (work, scratch) = scratch.split_at_mut(self.len);
        let scale = (T::from_f64(way.scale), false);
        match (&self.shuffle, way.inverse) {
            (None, false) => {
                self.walsh.transform(io.reborrow(), scratch, scale, workers);
                self.rotate(io.output(), false, workers);
            }
            (Some(shuffle), false) => {
                self.walsh.transform(Io::Apart(io.input(), work), scratch, scale, workers);
                self.rotate(work, false, workers);
                workers.share(shuffle.task(work, io.output(), false));
            }
            (shuffle, true) => {
                match shuffle {
                    Some(shuffle) => workers.share(shuffle.task(io.input(), work, true)),
                    None => work.copy_from_slice(io.input()),
                }
                self.rotate(work, true, workers);
                self.walsh.transform(Io::Apart(work, io.output()), scratch, scale, workers);
            }
        }
    }
}

impl Planner {
    /// Plans a slant transform, whose length is a power of two. Unscaled, its rows have the length
    /// √n, as a Walsh transform's do.
    pub fn slant<T: Float>(&self, len: usize, order: SlantOrder) -> Result<RealTransform<T>> {
        self.slant_axes(&[len], &[0], order)
    }

    /// Plans a [slant transform](Self::slant) along the given axes.
    pub fn slant_axes<T: Float>(
        &self,
        shape: &[usize],
        axes: &[usize],
        order: SlantOrder,
    ) -> Result<RealTransform<T>> {
        let line = |len| Ok(Arc::new(Slant::<T>::new(self, len, order)?) as _);
        self.separable(shape, axes, line).map(RealTransform)
    }
}
