//! The Walsh transform in each order, by the plain network W or the Gray one G.
//!
//! Row k of every order is a row of W whose index is linear in the bits of k. So an order is a
//! network after a linear permutation of the input, x\[P·i\]. With the signs grs of G cancelled:
//!
//! ```text
//! order      row k of W     plain: P       Gray: P, network
//! natural    k              none           gray, G
//! Paley      rev k          rev            gray·rev, Gᵀ
//! sequency   rev gray k     gray⁻¹·rev     rev, Gᵀ
//! Hartley    gray rev k     rev·gray⁻¹     rev, G
//! ```

use super::{Node, Recipe, Workers};
use crate::kernel::{Io, Network, RowKernels, Shuffle};
use crate::names::names;
use crate::sample::sealed::Element;
use crate::toolkit::bits::Bits;
use crate::{Error, Result};

/// The order of the rows of a Walsh transform, each of which is a row of
/// W\[j,k\] = (-1)^popcount(j & k). All but `Gray` are their own inverse, up to the scale.
///
/// ```
/// use radixon::{Planner, WalshOrder};
///
/// let mut step = [1.0, 1.0, -1.0, -1.0];
/// Planner::new().walsh::<f32>(4, WalshOrder::Sequency)?.forward(&mut step)?;
/// assert_eq!(step, [0.0, 4.0, 0.0, 0.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WalshOrder {
    /// Kronecker's or Hadamard's: W as it is. It is the fastest.
    #[default]
    Natural,
    /// Dyadic: row k is the row of W whose index has the bits of k reversed.
    Paley,
    /// Row k changes its sign k times.
    Sequency,
    /// G\[j,k\] = grs(j)·W\[j, k ^ (k >> 1)\], with grs(j) = (-1)^popcount(j & (j >> 1)). Some other
    /// tools use this name for `Paley`.
    Gray,
    /// The rows with 0, 2, …, n - 2 changes of sign, then those with n - 1, …, 3, 1.
    Hartley,
}

names!(WalshOrder, "order of a Walsh transform":
    Natural = "natural", Paley = "paley", Sequency = "sequency", Gray = "gray", Hartley = "hartley");

pub(crate) struct Walsh<E: 'static> {
    recipe: Recipe,
    order: WalshOrder,
    network: Network<E>,
    shuffle: Option<Shuffle<E>>,
}

impl<E: Element> Walsh<E> {
    pub(crate) fn new(
        kernels: &'static RowKernels<E>,
        recipe: &Recipe,
        order: WalshOrder,
    ) -> Result<Self> {
        let refuse = |cause: &str| Error::Invalid(format!("cannot run {recipe}: {cause}"));
        let Node::Walsh { gray, ref radices } = recipe.0 else {
            return Err(refuse("it is for a Fourier transform"));
        };
        let network = Network::new(kernels, radices, gray);
        let network = network.ok_or_else(|| refuse("this back end lacks one of its radices"))?;
        let len = recipe.len();
        let rev = |i: usize| i.reverse_low(len.ilog2());
        let shuffle = |source: &dyn Fn(usize) -> usize| Some(Shuffle::new(kernels, len, source));
        let shuffle = match (order, gray) {
            (WalshOrder::Natural, false) | (WalshOrder::Gray, true) => None,
            (WalshOrder::Gray, false) => {
                return Err(refuse("the Gray order needs the Gray network"));
            }
            (WalshOrder::Natural, true) => shuffle(&|i| i.gray()),
            (WalshOrder::Paley, true) => shuffle(&|i| rev(i).gray()),
            (WalshOrder::Sequency, false) => shuffle(&|i| rev(i).inverse_gray()),
            (WalshOrder::Hartley, false) => shuffle(&|i| rev(i.inverse_gray())),
            _ => shuffle(&rev),
        };
        Ok(Self { recipe: recipe.clone(), order, network, shuffle })
    }

    pub(crate) fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// How many elements of scratch it needs.
    pub(crate) fn spare(&self) -> usize {
        if self.shuffle.is_some() { self.recipe.len() } else { 0 }
    }

    #[inline]
    pub(crate) fn transform(
        &self,
        io: Io<'_, E>,
        scratch: &mut [E],
        (scale, inverse): (E, bool),
        workers: &Workers,
    ) {
        let io = match (&self.shuffle, io) {
            (None, io) => io,
            (Some(shuffle), Io::Apart(input, output)) => {
                workers.share(shuffle.task(input, output, false));
                Io::InPlace(output)
            }
            (Some(shuffle), Io::InPlace(data)) => {
                workers.share(shuffle.task(data, scratch, false));
                Io::Apart(&scratch[..data.len()], data)
            }
        };
        let way = match self.order {
            WalshOrder::Gray => (scale, inverse, false),
            WalshOrder::Paley | WalshOrder::Sequency => (scale, true, true),
            WalshOrder::Natural | WalshOrder::Hartley => (scale, false, true),
        };
        self.network.tasks(io, way, workers.threads(), |task| workers.share(task));
    }
}
