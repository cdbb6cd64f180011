//! Windows, as functions of the distance from their centre: x runs from -1 to 1.

use std::f64::consts::PI;
use std::fmt;
use std::str::FromStr;

use crate::kernel::collect;
use crate::planner::checked_len;
use crate::{Error, Float, Result};

/// The shape of a window, with the values of `scipy.signal.windows`.
///
/// It prints and parses as SciPy's name, with any parameter after a colon: `hann`, `kaiser:8.6`.
///
/// ```
/// use radixon::Window;
///
/// assert_eq!(Window::Bartlett.periodic::<f32>(4)?, [0.0, 0.5, 1.0, 0.5]);
/// assert_eq!(Window::Bartlett.symmetric::<f32>(3)?, [0.0, 1.0, 0.0]);
/// assert_eq!("kaiser:8.6".parse::<Window>()?, Window::Kaiser(8.6));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Window {
    /// All ones: `boxcar`, or `rectangular`.
    Rectangular,
    /// A triangle that falls to zero.
    Bartlett,
    /// A raised cosine.
    #[default]
    Hann,
    /// The square root of Hann's, for a short-time transform that is altered and inverted.
    SqrtHann,
    /// A raised cosine on a pedestal, with side lobes at -43 dB.
    Hamming,
    /// Three cosines, with side lobes at -58 dB.
    Blackman,
    /// Four cosines, with side lobes at -92 dB.
    BlackmanHarris,
    /// Four cosines, with side lobes at -98 dB.
    Nuttall,
    /// Five cosines, which show a tone at its true height wherever it falls between bins.
    FlatTop,
    /// Kaiser's, with its β from 0 to 700.
    Kaiser(f64),
    /// Flat, but for this share of it, from 0 to 1, in which it tapers as Hann's does.
    Tukey(f64),
    /// A bell with this standard deviation in samples.
    Gaussian(f64),
}

const PLAIN: [(Window, &str); 10] = [
    (Window::Rectangular, "boxcar"),
    (Window::Rectangular, "rectangular"),
    (Window::Bartlett, "bartlett"),
    (Window::Hann, "hann"),
    (Window::SqrtHann, "sqrthann"),
    (Window::Hamming, "hamming"),
    (Window::Blackman, "blackman"),
    (Window::BlackmanHarris, "blackmanharris"),
    (Window::Nuttall, "nuttall"),
    (Window::FlatTop, "flattop"),
];

/// The modified Bessel function I₀(x) = Σ ((x/2)^k / k!)², whose terms are all positive.
fn bessel(x: f64) -> f64 {
    let (mut sum, mut term, mut k) = (1.0, 1.0, 0.0);
    while term > sum * f64::EPSILON / 4.0 {
        k += 1.0;
        term *= (0.5 * x / k).powi(2);
        sum += term;
    }
    sum
}

impl Window {
    /// `len` values of one period, for spectra: the symmetric window of `len + 1` without its last.
    /// This is what SciPy's `get_window` gives.
    pub fn periodic<T: Float>(self, len: usize) -> Result<Vec<T>> {
        self.values(len, len)
    }

    /// `len` values that read the same backwards, for the design of filters.
    pub fn symmetric<T: Float>(self, len: usize) -> Result<Vec<T>> {
        self.values(len, len.saturating_sub(1))
    }

    fn values<T: Float>(self, len: usize, period: usize) -> Result<Vec<T>> {
        let (window, half) = (self.checked()?, period as f64 / 2.0);
        let scale = if let Self::Kaiser(beta) = self { 1.0 / bessel(beta) } else { 1.0 };
        let value = |j: usize| match len {
            1 => 1.0,
            _ => scale * window.at((j as f64 - half).abs() / half, half),
        };
        collect((0..checked_len::<T>(len)?).map(|j| T::from_f64(value(j))))
    }

    /// The value at `x` from 0 to 1, which stands for `half` samples; Kaiser's is not normalised.
    fn at(self, x: f64, half: f64) -> f64 {
        let cosines = |weights: &[f64]| {
            (0..).zip(weights).map(|(k, weight)| weight * (PI * f64::from(k) * x).cos()).sum()
        };
        match self {
            Self::Rectangular => 1.0,
            Self::Bartlett => 1.0 - x,
            Self::Hann => cosines(&[0.5, 0.5]),
            Self::SqrtHann => (0.5 * PI * (1.0 - x)).sin(),
            Self::Hamming => cosines(&[0.54, 0.46]),
            Self::Blackman => cosines(&[0.42, 0.5, 0.08]),
            Self::BlackmanHarris => cosines(&[0.35875, 0.48829, 0.14128, 0.01168]),
            Self::Nuttall => cosines(&[0.3635819, 0.4891775, 0.1365995, 0.0106411]),
            Self::FlatTop => {
                cosines(&[0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368])
            }
            Self::Kaiser(beta) => bessel(beta * (1.0 - x * x).sqrt()),
            Self::Tukey(taper) if 1.0 - x >= taper => 1.0,
            Self::Tukey(taper) => Self::Hann.at(1.0 - (1.0 - x) / taper, half),
            Self::Gaussian(deviation) => (-0.5 * (x * half / deviation).powi(2)).exp(),
        }
    }

    fn checked(self) -> Result<Self> {
        let rule = match self {
            // I₀ overflows soon after.
            Self::Kaiser(beta) if !(0.0..=700.0).contains(&beta) => "a β from 0 to 700",
            Self::Tukey(taper) if !(0.0..=1.0).contains(&taper) => "a taper from 0 to 1",
            Self::Gaussian(width) if width <= 0.0 || width.is_nan() => "a deviation above 0",
            _ => return Ok(self),
        };
        Err(Error::Invalid(format!("the window {self} needs {rule}")))
    }
}

impl fmt::Display for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Kaiser(beta) => write!(f, "kaiser:{beta}"),
            Self::Tukey(taper) => write!(f, "tukey:{taper}"),
            Self::Gaussian(deviation) => write!(f, "gaussian:{deviation}"),
            _ => f.pad(PLAIN.iter().find(|plain| plain.0 == *self).expect("all are named").1),
        }
    }
}

impl FromStr for Window {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.to_ascii_lowercase();
        let found = match lower.split_once(':').map(|(name, number)| (name, number.parse())) {
            Some(("kaiser", Ok(beta))) => Some(Self::Kaiser(beta)),
            Some(("tukey", Ok(taper))) => Some(Self::Tukey(taper)),
            Some(("gaussian", Ok(deviation))) => Some(Self::Gaussian(deviation)),
            Some(_) => None,
            None => {
                PLAIN.iter().find(|plain| plain.1 == lower.replace('-', "")).map(|plain| plain.0)
            }
        };
        let unknown = || {
            let plain = PLAIN.map(|plain| plain.1).join(", ");
            Error::Invalid(format!(
                "{text:?} is no window; choose from {plain}, kaiser:BETA, tukey:TAPER, gaussian:SAMPLES"
            ))
        };
        found.ok_or_else(unknown)?.checked()
    }
}
