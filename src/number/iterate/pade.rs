//! Steps that correct an estimate by a Padé approximant in its residual y.
//!
//! ```text
//! d^(-1/n) = x·(1 - y)^(-1/n),  y = 1 - d·x^n        exp d = x·exp y,       y = d - log x
//! d^(1/n)  = x·(1 - y)^(1/n),   y = 1 - d/x^n        log d = x + log(1 - y),  y = 1 - d/exp x
//! ```
//!
//! The denominator of degree j for (1 - y)^-ν is ₂F₁(-j, -ν-i; -i-j; y), with ν = 0 for the
//! logarithm, and that for exp y is ₁F₁(-j; -i-j; -y). The numerator is the series times the
//! denominator, cut off after degree i.

use super::super::{Real, invalid};
use super::{check_degree, check_order};
use crate::Result;

/// A family of iterations, by the degrees [i, j] of a Padé approximant. Their order is i + j + 1.
///
/// [1, 0] is Newton's method and [1, 1] Halley's; with j = 0 the approximant is a power series,
/// and takes no division.
///
/// ```
/// use radixon::number::iterate::Pade;
///
/// let x = Pade::NEWTON.inverse_root_step(&3.1415926, 1, &0.31)?;
/// assert!((x - 0.31809295_f64).abs() < 1e-8);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pade {
    numerator: u8,
    denominator: u8,
}

/// A function to approximate at y = 0.
#[derive(Clone, Copy)]
enum Function {
    /// (1 - y)^(-1/n), for n of either sign.
    Binomial(f64),
    /// log(1 - y).
    Log,
    Exp,
}

impl Pade {
    /// Newton's method.
    pub const NEWTON: Self = Self::new(1, 0);

    /// The approximant with these degrees.
    pub const fn new(numerator: u8, denominator: u8) -> Self {
        Self { numerator, denominator }
    }

    /// The power series that gives this order.
    pub const fn series(order: u8) -> Self {
        Self::new(order.saturating_sub(1), 0)
    }

    /// A step from `x` towards d^(-1/degree). With a power series it only multiplies.
    pub fn inverse_root_step<T: Real>(self, d: &T, degree: u32, x: &T) -> Result<T> {
        self.check().and(check_degree(degree))?;
        self.towards_inverse_root(d, degree, x).checked()
    }

    /// A step from `x` towards d^(1/degree). For a square root, the step from d/x is another
    /// iteration of the same order.
    pub fn root_step<T: Real>(self, d: &T, degree: u32, x: &T) -> Result<T> {
        self.check().and(check_degree(degree))?;
        let y = 1.0 - d / x.pow(degree.into());
        (x + x * self.change(Function::Binomial(-f64::from(degree)), &y)).checked()
    }

    /// A step from `x` towards log d, for one exponential. It needs i ≥ j.
    pub fn log_step<T: Real>(self, d: &T, x: &T) -> Result<T> {
        self.check()?;
        if self.numerator < self.denominator {
            return Err(invalid(
                "a logarithm needs a numerator of at least the denominator's degree",
            ));
        }
        (x + self.change(Function::Log, &(1.0 - d * (-x).exp()))).checked()
    }

    /// A step from `x` towards exp d, for one logarithm.
    pub fn exp_step<T: Real>(self, d: &T, x: &T) -> Result<T> {
        self.check()?;
        self.times_exp(x, &(d - x.ln())).checked()
    }

    pub(in super::super) fn towards_inverse_root<T: Real>(self, d: &T, degree: u32, x: &T) -> T {
        x + x * self.inverse_root_change(degree, &(1.0 - d * x.pow(degree.into())))
    }

    /// About (1 - y)^(-1/degree) - 1.
    pub(super) fn inverse_root_change<T: Real>(self, degree: u32, y: &T) -> T {
        self.change(Function::Binomial(degree.into()), y)
    }

    /// About x·exp y.
    pub(in super::super) fn times_exp<T: Real>(self, x: &T, y: &T) -> T {
        x + x * self.change(Function::Exp, y)
    }

    fn check(self) -> Result<()> {
        check_order(self.numerator.saturating_add(self.denominator).saturating_add(1))
    }

    /// The approximant at y, less its value at 0, which would only swamp the small part.
    fn change<T: Real>(self, function: Function, y: &T) -> T {
        let (i, j) = (f64::from(self.numerator), f64::from(self.denominator));
        // Each gives the coefficient k + 1 from that of k, as a fraction.
        let series = coefficients(y, self.numerator, |k| match function {
            Function::Binomial(n) => (1.0 + k * n, (k + 1.0) * n),
            Function::Log if k == 0.0 => (-1.0, 1.0),
            Function::Log => (k, k + 1.0),
            Function::Exp => (1.0, k + 1.0),
        });
        let denominator = coefficients(y, self.denominator, |k| {
            let (above, below) = match function {
                Function::Binomial(n) => ((k - i) * n - 1.0, n),
                Function::Log => (k - i, 1.0),
                Function::Exp => (-1.0, 1.0),
            };
            ((k - j) * above, (k - i - j) * (k + 1.0) * below)
        });

        // The numerator less the denominator, from the highest power of y down to the first.
        let zero = y.constant(0.0);
        let top = (1..series.len().max(denominator.len())).rev().fold(zero.clone(), |sum, k| {
            let coefficient = match series.get(1..=k) {
                Some(series) => (series.iter().rev().zip(&denominator))
                    .fold(zero.clone(), |sum, (c, q)| sum + c * q),
                None => -&denominator[k],
            };
            (sum + coefficient) * y
        });
        top / denominator.iter().rev().fold(zero, |sum, q| sum * y + q)
    }
}

/// The coefficients up to `degree` of a series that starts with 1, at the precision of `like`.
fn coefficients<T: Real>(like: &T, degree: u8, ratio: impl Fn(f64) -> (f64, f64)) -> Vec<T> {
    let mut all = vec![like.constant(1.0)];
    for k in 0..degree {
        let (above, below) = ratio(k.into());
        all.push(&all[usize::from(k)] * above / below);
    }
    all
}
