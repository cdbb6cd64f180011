//! The layouts that hold the spectrum of n reals in n reals.

use super::check_len;
use crate::names::names;
use crate::planner::checked_len;
use crate::{Complex, Float, Result};

/// A way to store the n/2 + 1 values r\[k\] + i·m\[k\] of a real spectrum without the imaginary parts
/// that are always zero. For n = 6:
///
/// | packing | order |
/// |---|---|
/// | `Halfcomplex` | r0 r1 r2 r3 m2 m1 |
/// | `Parallel` | r0 r1 r2 r3 m1 m2 |
/// | `Paired` | r0 r3 r1 m1 r2 m2 |
/// | `Fftpack` | r0 r1 m1 r2 m2 r3 |
/// | `Hartley` | r0, r1 - m1, r2 - m2, r3, r2 + m2, r1 + m1 |
///
/// ```
/// use radixon::{Complex, Packing};
///
/// let mut packed = [0.0; 4];
/// Packing::Halfcomplex.pack(&[10.0.into(), Complex::new(-2.0, 2.0), (-2.0).into()], &mut packed)?;
/// assert_eq!(packed, [10.0, -2.0, -2.0, 2.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Packing {
    /// FFTW's: the real parts rising, then the imaginary ones falling.
    Halfcomplex,
    /// Both rising.
    Parallel,
    /// IPP's Perm: the two real values share the first pair. For an odd n, as `Fftpack`.
    Paired,
    /// FFTPACK's, and IPP's Pack.
    Fftpack,
    /// The Hartley transform of the same data.
    Hartley,
}

names!(Packing, "packing": Halfcomplex = "halfcomplex", Parallel = "parallel", Paired = "paired",
    Fftpack = "fftpack", Hartley = "hartley");

impl Packing {
    /// Where the parts of frequency k are. At 0 and n/2 both places are that of the real part.
    fn places(self, k: usize, n: usize) -> [usize; 2] {
        let [re, im] = match self {
            _ if k == 0 => return [0; 2],
            Self::Halfcomplex | Self::Hartley => [k, n - k],
            Self::Parallel => [k, n / 2 + k],
            Self::Paired if 2 * k == n => [1; 2],
            Self::Paired if n.is_multiple_of(2) => [2 * k, 2 * k + 1],
            Self::Paired | Self::Fftpack => [2 * k - 1, 2 * k],
        };
        if 2 * k == n { [re; 2] } else { [re, im] }
    }

    /// Packs the spectrum of as many reals as `packed` has.
    pub fn pack<T: Float>(self, spectrum: &[Complex<T>], packed: &mut [T]) -> Result<()> {
        check_len("the spectrum", spectrum.len(), checked_len::<T>(packed.len())? / 2 + 1)?;
        for (k, z) in spectrum.iter().enumerate() {
            let [re, im] = self.places(k, packed.len());
            [packed[re], packed[im]] = match self {
                _ if re == im => [z.re; 2],
                Self::Hartley => [z.re - z.im, z.re + z.im],
                _ => [z.re, z.im],
            };
        }
        Ok(())
    }

    /// Undoes [`pack`](Self::pack).
    pub fn unpack<T: Float>(self, packed: &[T], spectrum: &mut [Complex<T>]) -> Result<()> {
        check_len("the spectrum", spectrum.len(), checked_len::<T>(packed.len())? / 2 + 1)?;
        for (k, z) in spectrum.iter_mut().enumerate() {
            let [re, im] = self.places(k, packed.len());
            let (a, b) = (packed[re], packed[im]);
            *z = match self {
                _ if re == im => Complex::from(a),
                Self::Hartley => Complex::new(a + b, b - a) * T::from_f64(0.5),
                _ => Complex::new(a, b),
            };
        }
        Ok(())
    }
}
