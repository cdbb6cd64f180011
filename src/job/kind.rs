//! The transforms that a job can take of a file.

use std::fmt;

use crate::{Complex, DctType, HaarOrder, SlantOrder, WalshOrder};

/// A transform, with its parameters. It prints as its name on the command line.
///
/// The real transforms, from `Hartley` to `Haar`, take the two parts of complex samples apart.
/// Only `Fft` and `Rfft` can work on a single line that memory cannot hold.
///
/// ```
/// use radixon::DctType;
/// use radixon::job::{Job, Kind};
///
/// let kind = Kind::Dct(DctType::II);
/// let plan = Job::transform(kind, "examples/data/dry.wav", "cosines.npy").length(512).plan()?;
/// assert_eq!((kind.to_string(), plan.shape), ("dct2".into(), vec![512]));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// The Fourier transform, with a complex result.
    Fft,
    /// The Fourier transform of n real samples, as n/2+1 complex ones along the last of its axes.
    Rfft,
    /// The Hartley transform.
    Hartley,
    /// A cosine transform.
    Dct(DctType),
    /// A sine transform.
    Dst(DctType),
    /// The Walsh transform.
    Walsh(WalshOrder),
    /// The slant transform.
    Slant(SlantOrder),
    /// The Haar transform.
    Haar(HaarOrder),
    /// SciPy's `czt`: the z-transform at z = a·w^-k. It has no inverse.
    Czt {
        /// The length of the result; by default the input's.
        points: Option<usize>,
        /// The ratio between points; by default they go once round the circle.
        w: Option<Complex<f64>>,
        /// The first point.
        a: Complex<f64>,
    },
    /// SciPy's `zoom_fft`: the spectrum within a band. It has no inverse.
    Zoom {
        /// The length of the result; by default the input's.
        points: Option<usize>,
        /// The first frequency, and the one after the last: in Hz if the input has a sample rate,
        /// and else with Nyquist's at 1.
        band: [f64; 2],
    },
    /// The fractional Fourier transform `X[k] = Σ x[j]·e^(-2πi·α·jk/n)`. It has no inverse.
    Frft {
        /// α.
        alpha: f64,
    },
    /// A power of the orthonormal Fourier transform, whatever the norm.
    FftPower {
        /// The exponent.
        power: f64,
    },
    /// The number-theoretic transform of integers. The result is int64, or uint64 if it must be.
    Ntt {
        /// It needs a root of unity whose order is the length.
        modulus: u64,
    },
}

impl Kind {
    /// Whether it is a chirp z-transform, which takes one axis at a time and has no inverse.
    pub(super) fn is_chirp(self) -> bool {
        matches!(self, Self::Czt { .. } | Self::Zoom { .. } | Self::Frft { .. })
    }

    /// The length of its result along an axis, if that was chosen.
    pub(super) fn points(self) -> Option<usize> {
        match self {
            Self::Czt { points, .. } | Self::Zoom { points, .. } => points,
            _ => None,
        }
    }

    pub(super) fn is_fourier(self) -> bool {
        matches!(self, Self::Fft | Self::Rfft)
    }

    /// Whether it turns real numbers into real numbers.
    pub(super) fn is_real(self) -> bool {
        use Kind::*;
        matches!(self, Hartley | Dct(_) | Dst(_) | Walsh(_) | Slant(_) | Haar(_))
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match *self {
            Self::Fft => "fft",
            Self::Rfft => "rfft",
            Self::Hartley => "hartley",
            Self::Dct(kind) => return f.pad(&format!("dct{kind}")),
            Self::Dst(kind) => return f.pad(&format!("dst{kind}")),
            Self::Walsh(_) => "walsh",
            Self::Slant(_) => "slant",
            Self::Haar(_) => "haar",
            Self::Czt { .. } | Self::Zoom { .. } => "czt",
            Self::Frft { .. } => "frft",
            Self::FftPower { .. } => "fftpower",
            Self::Ntt { .. } => "ntt",
        })
    }
}
