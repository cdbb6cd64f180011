//! Iterations for roots that carry more than the estimate from step to step.

use std::iter::successors;

use super::super::{BigInt, Real, invalid};
use super::{Pade, check_degree, check_order};
use crate::Result;

/// An iteration for a root of d that needs no start, or only one for x.
///
/// ```
/// use radixon::number::iterate::RootMethod;
///
/// let method = RootMethod::Goldschmidt { degree: 3, order: 2 };
/// let root = method.iterates(&1000.0)?.nth(7).unwrap()?;
/// assert!((root - 10_f64).abs() < 1e-14);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum RootMethod {
    /// √d with no division but the first: u' = u + u·(1 - xu) follows 1/x, and
    /// x' = x - u'·(x² - d)/2. Order 2.
    Coupled {
        /// The first x.
        start: f64,
    },
    /// d^(1/n) by Goldschmidt's method: x' = x·r and E' = E·r^n, where r ≈ E^(-1/n) is a power
    /// series. Its two products are independent, but it does not correct its rounding errors.
    Goldschmidt {
        /// The n.
        degree: u32,
        /// The order, from 2.
        order: u8,
    },
    /// d^(-1/n) likewise, which for n = 1 is Goldschmidt's division.
    InverseGoldschmidt {
        /// The n.
        degree: u32,
        /// The order, from 2.
        order: u8,
    },
    /// √d = Π(1 + 1/q), from q = (d + 1)/(d - 1) by q' = 2q² - 1. Order 2.
    QuadraticProduct,
    /// √d = Π(1 + 2/h), from h = (d + 3)/(d - 1) by h' = h³ + 3h² - 3. Order 3.
    CubicProduct,
}

impl RootMethod {
    /// The estimate after each step, for a positive `d` and at its precision.
    pub fn iterates<T: Real>(self, d: &T) -> Result<impl Iterator<Item = Result<T>> + use<T>> {
        let (d, one) = (d.clone().checked()?, d.constant(1.0));
        if d <= 0.0 {
            return Err(invalid("these iterations take the roots of positive numbers only"));
        }
        // The products follow 1/q and 1/h, which stay finite for d = 1 and for any count of steps.
        let first = match self {
            Self::Coupled { start } => (d.constant(start), one / start),
            Self::Goldschmidt { degree, order } | Self::InverseGoldschmidt { degree, order } => {
                check_degree(degree).and(check_order(order))?;
                // x^n/E stays as it starts: d, or 1/d.
                match self {
                    Self::Goldschmidt { .. } => {
                        let power = d.pow(i64::from(degree) - 1).checked()?;
                        if power == 0.0 {
                            return Err(invalid(
                                "the method needs d^(degree - 1), which underflows",
                            ));
                        }
                        scaled(d.clone(), power, degree)
                    }
                    _ => scaled(one, d.clone(), degree),
                }
            }
            Self::QuadraticProduct => (one, (&d - 1.0) / (&d + 1.0)),
            Self::CubicProduct => (one, (&d - 1.0) / (&d + 3.0)),
        };
        let states = successors(Some(first), move |(x, other)| Some(self.step(&d, x, other)));
        Ok(states.skip(1).map(|(x, _)| x.checked()))
    }

    fn step<T: Real>(self, d: &T, x: &T, u: &T) -> (T, T) {
        match self {
            Self::Coupled { .. } => {
                let u = Pade::NEWTON.towards_inverse_root(x, 1, u);
                (x - &u * (x.square() - d) / 2.0, u)
            }
            Self::Goldschmidt { degree, order } | Self::InverseGoldschmidt { degree, order } => {
                let r = 1.0 + Pade::series(order).inverse_root_change(degree, &(1.0 - u));
                (x * &r, u * r.pow(degree.into()))
            }
            Self::QuadraticProduct => (x + x * u, u.square() / (2.0 - u.square())),
            Self::CubicProduct => {
                let cube = u.pow(3);
                (x + 2.0 * x * u, &cube / (1.0 + 3.0 * (u - &cube)))
            }
        }
    }
}

/// Goldschmidt's x and E, scaled by a power of two to E < 5/3, where the series converge.
fn scaled<T: Real>(x: T, e: T, degree: u32) -> (T, T) {
    let n = i64::from(degree);
    let shift = ((&e * 0.6).exponent().unwrap_or(0) + n - 1).div_euclid(n);
    (x.scale(-shift), e.scale(-shift * n))
}

/// A step of this order from the fraction p/q towards √d, in integers: the P and Q of
/// P + Q·√d = (p + q·√d)^order. Steps of orders m and n make one of order m·n.
///
/// ```
/// use radixon::number::iterate::rational_sqrt_step;
///
/// let next = rational_sqrt_step(&2.into(), (&1.into(), &1.into()), 5)?;
/// assert_eq!(next, (41.into(), 29.into()));
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn rational_sqrt_step(
    d: &BigInt,
    (p, q): (&BigInt, &BigInt),
    order: u8,
) -> Result<(BigInt, BigInt)> {
    check_order(order)?;
    let times = |(a, b): (&BigInt, &BigInt), (x, y): (&BigInt, &BigInt)| {
        Ok((((a * x)? + ((b * y)? * d)?)?, ((a * y)? + (b * x)?)?))
    };
    (0..order.ilog2()).rev().try_fold((p.clone(), q.clone()), |(a, b), bit| {
        let (a, b) = times((&a, &b), (&a, &b))?;
        if order >> bit & 1 == 1 { times((&a, &b), (p, q)) } else { Ok((a, b)) }
    })
}
