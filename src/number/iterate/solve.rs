//! Steps towards a root of any function, from its derivatives f, f1, f2, … at the estimate x.
//!
//! With t_j = f_j/j! the Taylor coefficients, Householder's step is a quotient of two coefficients
//! of the series of 1/f, and Schröder's is the series of the inverse function, cut short.

use super::super::{Real, invalid};
use super::check_order;
use crate::Result;

/// A method to solve f(x) = 0.
///
/// ```
/// use radixon::number::iterate::Solver;
///
/// // x³ - 2x - 5 and its derivatives at 2.
/// let x = Solver::Householder(3).step(&2.0, &[-1.0, 10.0, 12.0])?;
/// assert!((x - 2.0943396_f64).abs() < 1e-7);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Solver {
    /// Householder's method of this order: 2 is Newton's, and 3 is Halley's.
    Householder(u8),
    /// Schröder's method of this order.
    Schroeder(u8),
    /// x - p·f/f1, which has order 2 at a root of this multiplicity p.
    Multiple(u32),
    /// x - f·(1 + αf)/f1 with this α. Order 2.
    Damped(f64),
    /// x²·f1/(f + x·f1), which is Newton's method in 1/x. Order 2.
    Reciprocal,
    /// 2x³f1³/(2f²f1 + 2xf·f1² + xf²f2 + 2x²f1³), which is Schröder's in 1/x. Order 3.
    CubicReciprocal,
    /// The nearer root of the osculating parabola, x - (f1/f2)·(1 - √(1 - 2f·f2/f1²)). Order 3.
    Parabola,
}

impl Solver {
    /// Its order of convergence, which is also how many of f, f1, f2, … a step needs.
    pub fn order(self) -> u8 {
        match self {
            Self::Householder(order) | Self::Schroeder(order) => order,
            Self::Multiple(_) | Self::Damped(_) | Self::Reciprocal => 2,
            Self::CubicReciprocal | Self::Parabola => 3,
        }
    }

    /// The next estimate, from `x` and the `derivatives` there, the function's value first.
    pub fn step<T: Real>(self, x: &T, derivatives: &[T]) -> Result<T> {
        check_order(self.order())?;
        let Some(derivatives) = derivatives.get(..self.order().into()) else {
            let (needed, given) = (self.order() - 1, derivatives.len());
            return Err(invalid(format!(
                "{self:?} needs a value and {needed} derivatives, but got {given} numbers in all"
            )));
        };
        let (f, t) = (&derivatives[0], taylor(derivatives));
        if *f == 0.0 {
            return x.clone().checked();
        }
        let newton = f / &t[1];
        let next = match self {
            Self::Householder(_) => x - householder(&t),
            Self::Schroeder(_) => x + schroeder(&t),
            Self::Multiple(multiplicity) => x - f64::from(multiplicity) * newton,
            Self::Damped(alpha) => x - newton * (1.0 + alpha * f),
            Self::Reciprocal => x.square() / (x + newton),
            Self::CubicReciprocal => {
                let bend = newton.square() * (1.0 + x * &t[2] / &t[1]);
                x.pow(3) / (x * (x + &newton) + bend)
            }
            // The conjugate form, in which nothing cancels.
            Self::Parabola => {
                x - 2.0 * &newton / (1.0 + (1.0 - 4.0 * &newton * &t[2] / &t[1]).sqrt())
            }
        };
        next.checked()
    }
}

fn taylor<T: Real>(derivatives: &[T]) -> Vec<T> {
    let over_factorial = |(j, f): (usize, &T)| (2..=j).fold(f.clone(), |t, k| t / k as f64);
    derivatives.iter().enumerate().map(over_factorial).collect()
}

/// Σ a_j·b_(n-j), for two slices of length n + 1.
fn convolution<T: Real>(a: &[T], b: &[T]) -> T {
    a.iter().zip(b.iter().rev()).fold(a[0].constant(0.0), |sum, (a, b)| sum + a * b)
}

/// f·D_(n-2)/D_(n-1), where D_0 = 1 and D_m = Σ (-f)^(j-1)·t_j·D_(m-j).
fn householder<T: Real>(t: &[T]) -> T {
    let weights: Vec<T> = (1..t.len()).map(|j| (-&t[0]).pow(j as i64 - 1) * &t[j]).collect();
    let mut d = vec![t[0].constant(1.0)];
    for m in 1..t.len() {
        d.push(convolution(&weights[..m], &d));
    }
    &t[0] * &d[t.len() - 2] / &d[t.len() - 1]
}

/// The h with f(x + h) = 0, as a series in -f. By Lagrange's inversion its coefficient a is that of
/// h^(a-1) in g^a, over a, where g = h/(f(x + h) - f).
fn schroeder<T: Real>(t: &[T]) -> T {
    let mut one = vec![t[0].constant(0.0); t.len() - 1];
    one[0] = t[0].constant(1.0);
    let (mut power, mut sum) = (one, t[0].constant(0.0));
    for a in 1..t.len() {
        power = series_quotient(&power, &t[1..]);
        sum = sum + &power[a - 1] * (-&t[0]).pow(a as i64) / a as f64;
    }
    sum
}

/// The series a/b, as long as `a`.
fn series_quotient<T: Real>(a: &[T], b: &[T]) -> Vec<T> {
    let mut quotient = vec![&a[0] / &b[0]];
    for k in 1..a.len() {
        quotient.push((&a[k] - convolution(&b[1..=k], &quotient)) / &b[0]);
    }
    quotient
}

/// The value and derivatives of f/f1 from those of f, of which it has one fewer.
///
/// That function has the roots of f, all simple. So with it a [`Solver`] keeps its order at a root
/// of unknown multiplicity.
///
/// ```
/// use radixon::number::iterate::{Solver, quotient_derivatives};
///
/// // (x - 1)³ at 3.
/// let derivatives = quotient_derivatives(&[8.0, 12.0, 12.0])?;
/// assert!((Solver::Householder(2).step(&3.0, &derivatives)? - 1_f64).abs() < 1e-15);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn quotient_derivatives<T: Real>(derivatives: &[T]) -> Result<Vec<T>> {
    if derivatives.len() < 2 {
        return Err(invalid("f/f1 needs the value of f and at least one derivative"));
    }
    let (f, slope) = (&derivatives[..derivatives.len() - 1], &derivatives[1..]);
    let times_factorial = |(j, t): (usize, T)| (2..=j).fold(t, |f, k| f * k as f64).checked();
    let quotient = series_quotient(&taylor(f), &taylor(slope));
    quotient.into_iter().enumerate().map(times_factorial).collect()
}

/// Aitken's extrapolation of three successive estimates: x2 - (x2 - x1)²/(x2 - 2·x1 + x0).
///
/// On x, Φ(x) and Φ(Φ(x)) it lifts an iteration of order 1 to 2, and one of order n to 2n - 1.
///
/// ```
/// let x = radixon::number::iterate::aitken(&[4.0, 8.0 / 3.0, 52.0 / 15.0])?;
/// assert!((x - 19.0 / 6.0_f64).abs() < 1e-15);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn aitken<T: Real>([x0, x1, x2]: &[T; 3]) -> Result<T> {
    let (before, last) = (x1 - x0, x2 - x1);
    // Equal steps are those of an iteration that has converged, or that never will.
    if before == last { x2.clone() } else { x2 - last.square() / (&last - before) }.checked()
}
