//! π: the methods, and how far each must be taken.

mod chudnovsky;
#[cfg(feature = "files")]
pub(crate) mod extract;
mod iterations;

use std::f64::consts::{LOG2_E, PI};

use super::float::check_room;
use super::{BigFloat, Real, engine};
use crate::Result;
use crate::names::names;

/// A way to compute π. The series is by far the fastest.
///
/// An iteration of order n multiplies the correct digits by n at each step, and works at the full
/// precision throughout.
///
/// ```
/// use radixon::number::PiMethod;
///
/// let pi = "borwein4".parse::<PiMethod>()?.compute(128)?;
/// assert_eq!(format!("{pi:.30}"), "3.141592653589793238462643383280");
///
/// let third: f64 = PiMethod::Agm.iterates(53).nth(2).unwrap()?;
/// assert!((third - std::f64::consts::PI).abs() < 1e-8);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PiMethod {
    /// The Chudnovskys' series by binary splitting. A step is one term, and gives 14 digits.
    #[default]
    Chudnovsky,
    /// Gauss, Brent and Salamin's AGM of 1 and 1/√2. Order 2.
    Agm,
    /// The AGM of 1 and (√6 + √2)/4. Order 2.
    AgmPlus,
    /// The AGM of 1 and (√6 - √2)/4. Order 2.
    AgmMinus,
    /// [`Agm`](Self::Agm), two steps at a time. Order 4.
    Agm4,
    /// [`AgmPlus`](Self::AgmPlus), two steps at a time. Order 4.
    Agm4Plus,
    /// [`AgmMinus`](Self::AgmMinus), two steps at a time. Order 4.
    Agm4Minus,
    /// Schönhage's form of the AGM, with one squaring and one root a step. Order 2.
    Schoenhage,
    /// The same, with an estimate from both means that has twice the digits. Order 2.
    SchoenhageMean,
    /// The Borweins' product. Order 2.
    Product,
    /// The Borweins' cubic AGM. Order 3.
    CubicAgm,
    /// An iteration of the cubic modular equation. Order 3.
    Modular3,
    /// The Borweins' iteration for 1/π of order 2.
    Borwein2,
    /// Theirs of order 3.
    Borwein3,
    /// Theirs of order 4.
    Borwein4,
    /// The same from the singular value r = 16 in place of 4, which has twice the digits.
    Borwein4R16,
    /// Theirs of order 5.
    Borwein5,
    /// Theirs of order 9.
    Borwein9,
    /// An iteration for 1/π from 1/3, on a multiplier m. Order 2.
    Multiplier2,
    /// An iteration for 1/π from 1/3, on a modulus s. Order 2.
    Modulus2,
    /// An iteration for 1/π from 1/3, on a modulus s. Order 4.
    Modulus4,
}

names!(PiMethod, "method for π":
    Chudnovsky = "chudnovsky", Agm = "agm", AgmPlus = "agm-plus", AgmMinus = "agm-minus",
    Agm4 = "agm4", Agm4Plus = "agm4-plus", Agm4Minus = "agm4-minus", Schoenhage = "schoenhage",
    SchoenhageMean = "schoenhage-mean", Product = "product", CubicAgm = "cubic-agm",
    Modular3 = "modular3", Borwein2 = "borwein2", Borwein3 = "borwein3", Borwein4 = "borwein4",
    Borwein4R16 = "borwein4-r16", Borwein5 = "borwein5", Borwein9 = "borwein9",
    Multiplier2 = "multiplier2", Modulus2 = "modulus2", Modulus4 = "modulus4");

impl PiMethod {
    /// Every method.
    pub fn all() -> &'static [Self] {
        Self::ALL
    }

    /// Its order of convergence; 1 for the series.
    pub fn order(self) -> u32 {
        self.convergence().0
    }

    /// The order n and the rate r: after k steps the error is about n^k·exp(-π·r·n^k).
    fn convergence(self) -> (u32, f64) {
        let root3 = f64::sqrt(3.0);
        match self {
            Self::Chudnovsky => (1, 0.0),
            Self::Agm | Self::Schoenhage | Self::Borwein2 => (2, 1.0),
            Self::Multiplier2 | Self::Modulus2 => (2, 1.0),
            Self::AgmPlus => (2, root3),
            Self::AgmMinus => (2, 1.0 / root3),
            Self::SchoenhageMean | Self::Product => (2, 2.0),
            Self::CubicAgm => (3, 2.0 / 3.0),
            Self::Modular3 => (3, 1.0),
            Self::Borwein3 => (3, 2.0),
            Self::Agm4 => (4, 1.0),
            Self::Agm4Plus => (4, root3),
            Self::Agm4Minus => (4, 1.0 / root3),
            Self::Borwein4 | Self::Modulus4 => (4, 2.0),
            Self::Borwein4R16 => (4, 4.0),
            Self::Borwein5 => (5, 1.0),
            Self::Borwein9 => (9, 2.0 / 9.0),
        }
    }

    /// How many steps give this precision, and the precision that they must work at.
    pub(crate) fn effort(self, precision: u64) -> (u32, u64) {
        let wanted = precision + 2 * u64::from(precision.ilog2()) + 32;
        if self == Self::Chudnovsky {
            return (0, wanted);
        }
        let (order, rate) = self.convergence();
        let bits = |steps: u32| PI * LOG2_E * rate * f64::from(order).powi(steps as i32);
        let steps = (1..64).find(|&steps| bits(steps) >= wanted as f64).unwrap_or(64);
        // Each modulus of that iteration is what is left of a difference of far larger terms.
        let cancelled = if self == Self::Modular3 { bits(steps) as u64 / 4 } else { 0 };
        (steps, wanted + cancelled)
    }

    /// π to this precision, in bits.
    pub fn compute(self, precision: u64) -> Result<BigFloat> {
        BigFloat::new(0.0, precision).checked()?;
        check_room(precision)?;
        let (steps, working) = self.effort(precision);
        engine::keeping_tables(|| {
            if self == Self::Chudnovsky {
                return chudnovsky::estimate(chudnovsky::terms_for(working), working);
            }
            engine::begin("iteration", 0.95)?;
            let mut iteration = iterations::start::<BigFloat>(self, working)?;
            for step in 0..steps {
                iteration.step(step);
                engine::advance(1.0 / f64::from(steps))?;
            }
            Ok(iteration.estimate())
        })?
        .with_precision(precision)
        .checked()
    }

    /// The estimate of π after each step, computed at this precision with no guard bits. Once it
    /// has converged, further steps only magnify the rounding errors.
    pub fn iterates<T: Real>(self, precision: u64) -> impl Iterator<Item = Result<T>> {
        let mut iteration = None;
        (0..u32::MAX).map(move |step| {
            let iteration = match &mut iteration {
                Some(iteration) => iteration,
                None => iteration.insert(iterations::start::<T>(self, precision)?),
            };
            iteration.step(step);
            iteration.estimate().checked()
        })
    }
}
