//! Whether a back end can run a recipe, found without making any table.

use super::Node;
use crate::Float;
use crate::kernel::{Kernels, MAX_ODD, RING_WIDTH, Ring, SplitRadix};
use crate::modular::is_prime;

fn require(holds: bool, rule: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(rule()) }
}

impl Node {
    /// The widest of `kernels` and its narrower sets that is not too wide for this node.
    pub(super) fn vector<T: Float>(
        &self,
        kernels: &'static Kernels<T>,
    ) -> Option<&'static Kernels<T>> {
        let kernels = kernels.widths().find(|kernels| kernels.lanes <= self.width())?;
        Some(if let Self::Narrow(_) = self { kernels.narrower.unwrap_or(kernels) } else { kernels })
    }

    /// Says why the recipe cannot run, if it cannot.
    pub(crate) fn check<T: Float>(&self, kernels: &'static Kernels<T>) -> Result<(), String> {
        let kernels = self.vector(kernels).ok_or("it is too narrow for any vector")?;
        let passes = |radices: &[usize]| {
            radices.iter().try_for_each(|&radix| {
                require(kernels.has_pass(radix), || {
                    format!("this back end has no pass of radix {radix}")
                })
            })
        };
        let turn = |radix| {
            require(kernels.has_turn(radix), || {
                format!("this back end cannot end with radix {radix}")
            })
        };
        match self {
            Self::Direct(len) => require(*len <= MAX_ODD, || format!("direct stops at {MAX_ODD}")),
            Self::Radix(radices) if kernels.has_short(radices) => Ok(()),
            Self::Radix(radices) => match &radices[..] {
                [down @ .., last] if !down.is_empty() => passes(down).and(turn(*last)),
                _ => Err("a lone butterfly has a radix of at most 16".into()),
            },
            Self::Split(rows, last) => {
                let least = SplitRadix::<T>::MIN_LEN;
                let fits = self.len().is_power_of_two() && *rows >= least;
                require(fits, || format!("split needs powers of two, the first from {least}"))
                    .and(turn(*last))
            }
            Self::Matrix { columns, rows, .. } => passes(columns).and(passes(rows)),
            Self::Rader(inner) => {
                let prime = u32::try_from(self.len()).is_ok_and(|len| is_prime(len.into()));
                require(prime, || format!("{} is not a prime below 2^32", self.len()))
                    .and(inner.check(kernels))
            }
            Self::Bluestein(len, radices) => {
                let points = RING_WIDTH * radices.iter().product::<usize>();
                let (least, most) = (2 * len - 2, 8 * len + 1024);
                let rule =
                    || format!("its product has {points} points, not from {least} to {most}");
                require((least..=most).contains(&points), rule).and(Ring::check(kernels, radices))
            }
            Self::Narrow(inner) => inner.check(kernels),
            Self::Walsh { .. } => Err("it is for a Walsh transform".into()),
        }
    }
}
