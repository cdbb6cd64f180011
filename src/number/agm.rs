//! The arithmetic-geometric mean, and the complete elliptic integrals that it gives.
//!
//! ```text
//! a' = (a + b)/2,  b' = √(ab),  c² = a² - b²
//! K(k) = π/(2·AGM(1, κ)),  E(k) = K(k)·(1 - Σ 2^(j-1)·c_j²),  κ = √(1 - k²)
//! ```
//!
//! Two steps at once, on α = √a and β = √b, are α' = (α + β)/2 and β' = (αβ(α² + β²)/2)^¼.

use super::real::negligible;
use super::{Real, invalid};
use crate::Result;

/// Bits beyond the argument's, for the roundings of all steps.
const GUARD: u64 = 48;

/// The iteration of the arithmetic-geometric mean, a step at a time.
///
/// ```
/// use radixon::number::Agm;
///
/// let mut agm = Agm::new(&1.0_f64, &0.5_f64.sqrt())?;
/// (0..4).for_each(|_| agm.step());
/// let pi = 2.0 * agm.mean().powi(2) / (1.0 - agm.sum());
/// assert!((pi - std::f64::consts::PI).abs() < 1e-14);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Agm<T> {
    /// The two means, or their square roots if `quartic`.
    a: T,
    b: T,
    quartic: bool,
    /// The c² that the next plain step adds to the sum.
    next: T,
    sum: T,
    /// Counts plain steps.
    steps: i64,
}

impl<T: Real> Agm<T> {
    /// The iteration of order 2, from two positive numbers.
    pub fn new(a: &T, b: &T) -> Result<Self> {
        let (a, b) = (a.clone().checked()?, b.clone().checked()?);
        if a <= 0.0 || b <= 0.0 {
            return Err(invalid("an arithmetic-geometric mean starts from two positive numbers"));
        }
        let next = (&a - &b) * (&a + &b);
        Ok(Self { sum: next.constant(0.0), next, a, b, quartic: false, steps: 0 })
    }

    /// The iteration of order 4, each step of which is two of the other.
    pub fn quartic(a: &T, b: &T) -> Result<Self> {
        let plain = Self::new(a, b)?;
        let [a, b] = [a, b].map(|x| x.with_precision(plain.sum.precision()).sqrt());
        Ok(Self { a, b, quartic: true, ..plain })
    }

    /// Takes a step.
    pub fn step(&mut self) {
        let (a, b) = (&self.a, &self.b);
        let (term, geometric) = if self.quartic {
            let square = a.square();
            let middle = (&square + b.square()) / 2.0;
            (2.0 * (square.square() - middle.square()), (a * b * middle).root(4))
        } else {
            (std::mem::replace(&mut self.next, ((a - b) / 2.0).square()), (a * b).sqrt())
        };
        self.sum = &self.sum + term.scale(self.steps);
        (self.a, self.b) = ((a + b) / 2.0, geometric);
        self.steps += 1 + i64::from(self.quartic);
    }

    /// The arithmetic mean of the last step.
    pub fn mean(&self) -> T {
        if self.quartic { self.a.square() } else { self.a.clone() }
    }

    /// Σ 2^j·c_j² over the plain steps so far, where c² = a² - b² before each.
    pub fn sum(&self) -> T {
        self.sum.clone()
    }

    /// Takes steps until the mean and the sum have their limits.
    pub fn converge(mut self) -> Result<Self> {
        let half = self.sum.precision() / 2;
        while !negligible(&(&self.a - &self.b).checked()?, &self.a, half) {
            self.step();
        }
        self.step();
        if !self.quartic {
            self.sum = &self.sum + self.next.scale(self.steps);
            self.next = self.next.constant(0.0);
        }
        Ok(self)
    }
}

fn guarded<T: Real>(x: &T, precision: u64) -> Result<T> {
    x.with_precision(precision + GUARD).checked()
}

/// The arithmetic-geometric mean of two numbers that are not negative.
///
/// ```
/// assert!((radixon::number::agm(&1.0, &2_f64.sqrt())? - 1.198140234735592).abs() < 1e-15);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn agm<T: Real>(a: &T, b: &T) -> Result<T> {
    let precision = a.precision().max(b.precision());
    let (mut a, mut b) = (guarded(a, precision)?, guarded(b, precision)?);
    if a < 0.0 || b < 0.0 {
        return Err(invalid("negative numbers have no real arithmetic-geometric mean"));
    }
    // Products must stay within the range of an f64.
    loop {
        let (Some(x), Some(y)) = (a.exponent(), b.exponent()) else {
            return Ok(T::new(0.0, precision));
        };
        if x.abs_diff(y) < 512 {
            let mean = Agm::new(&a.scale(-x.max(y)), &b.scale(-x.max(y)))?.converge()?.mean();
            return mean.scale(x.max(y)).with_precision(precision).checked();
        }
        (a, b) = (&a / 2.0 + &b / 2.0, (a.sqrt() * b.sqrt()).checked()?);
    }
}

/// K(k) and E(k)/K(k), with guard bits.
fn elliptic<T: Real>(modulus: &T) -> Result<(T, T)> {
    let k = guarded(modulus, modulus.precision())?;
    if k.abs() >= 1.0 {
        return Err(invalid("the modulus of an elliptic integral must lie between -1 and 1"));
    }
    let complement = ((1.0 - &k) * (1.0 + &k)).sqrt();
    let agm = Agm::new(&k.constant(1.0), &complement)?.converge()?;
    Ok((T::pi(k.precision()) / (2.0 * agm.mean()), 1.0 - agm.sum() / 2.0))
}

/// The complete elliptic integral of the first kind, for a modulus |k| < 1.
///
/// SciPy and mpmath take the parameter m = k² instead.
///
/// ```
/// assert!((radixon::number::elliptic_k(&0.6)? - 1.750753802915753).abs() < 1e-15);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn elliptic_k<T: Real>(modulus: &T) -> Result<T> {
    elliptic(modulus)?.0.with_precision(modulus.precision()).checked()
}

/// The complete elliptic integral of the second kind, for a modulus |k| ≤ 1.
///
/// ```
/// assert!((radixon::number::elliptic_e(&0.6)? - 1.418083394448724).abs() < 1e-15);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn elliptic_e<T: Real>(modulus: &T) -> Result<T> {
    if modulus.abs() == 1.0 {
        return Ok(modulus.abs());
    }
    let (first, ratio) = elliptic(modulus)?;
    (first * ratio).with_precision(modulus.precision()).checked()
}
