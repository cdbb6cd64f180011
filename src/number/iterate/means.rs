//! Approximations that rest on the arithmetic-geometric mean: of logarithms, and of K as a product.

use std::iter::successors;

use super::super::real::negligible;
use super::super::{Agm, Real, agm, invalid};
use crate::Result;

/// A formula for a logarithm through the arithmetic-geometric mean.
///
/// ```
/// use radixon::number::iterate::LogFormula;
///
/// assert!((LogFormula::Theta.log(&1e4)? - 1e4_f64.ln()).abs() < 1e-14);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum LogFormula {
    /// log x ≈ π/(2·AGM(1, 4/x)) for large x, with an error of about 4·log x/x².
    Asymptotic,
    /// log x ≈ 1/s(ε) - 1/s(εx) for x near 1, where s(b) = E/K at the complementary modulus b. It
    /// needs no π, and its error is about ε²·log²ε.
    Difference {
        /// The ε.
        epsilon: f64,
    },
    /// log x = π/AGM(θ3², θ2²) at the nome q = 1/x, which is exact for any x ≥ 2. The theta series
    /// are shorter the larger x is.
    Theta,
}

impl LogFormula {
    /// The formula's value at `x`, computed at its precision.
    pub fn log<T: Real>(self, x: &T) -> Result<T> {
        let (x, one) = (x.clone().checked()?, x.constant(1.0));
        let pi = || T::pi(x.precision());
        let log = match self {
            _ if x <= 0.0 => return Err(invalid("only a positive number has a real logarithm")),
            Self::Asymptotic => pi() / (2.0 * agm(&one, &(4.0 / &x))?),
            Self::Difference { epsilon } => {
                let s = |b: T| Agm::new(&one, &b)?.converge().map(|agm| 1.0 - agm.sum() / 2.0);
                1.0 / s(x.constant(epsilon))? - 1.0 / s(&x * epsilon)?
            }
            Self::Theta if x < 2.0 => {
                return Err(invalid("the theta formula takes a number of at least 2; scale it"));
            }
            Self::Theta => {
                // θ3 = 2·Σ q^(j²) - 1 and θ2 = 2·q^¼·Σ q^(j² + j), over j ≥ 0.
                let q = 1.0 / &x;
                let [mut power, mut term, mut squares, mut oblongs] = [(); 4].map(|()| one.clone());
                while !negligible(&term, &one, x.precision()) {
                    power = power * &q;
                    let square = term * &power;
                    term = (&square * &power).checked()?;
                    (squares, oblongs) = (squares + square, oblongs + &term);
                }
                pi() / agm(&(2.0 * squares - 1.0).square(), &(4.0 * q.sqrt() * oblongs.square()))?
            }
        };
        log.checked()
    }
}

/// The partial products of (π/2)·Π 2/(1 + κ), with κ' = 2√κ/(1 + κ): Landen's transformation.
///
/// From the complementary modulus κ = √(1 - k²) they tend to K(k), and from k to K′(k). Order 2.
///
/// ```
/// let k = radixon::number::iterate::landen_products(&0.8).nth(4).unwrap()?;
/// assert!((k - 1.750753802915753_f64).abs() < 1e-15);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn landen_products<T: Real>(complement: &T) -> impl Iterator<Item = Result<T>> + use<T> {
    let first = (T::pi(complement.precision()) / 2.0, complement.clone());
    let states = successors(Some(first), |(product, kappa)| {
        let factor = 2.0 / (1.0 + kappa);
        Some((product * &factor, kappa.sqrt() * factor))
    });
    states.skip(1).map(|(product, kappa)| kappa.checked().and(product.checked()))
}
