//! The iterations for π, each as its start, its step k = 0, 1, … and its estimate.
//!
//! All are modular equations of order n: a step takes a nome q to q^n, and q is the error.

use super::super::{Agm, BigFloat, Real};
use super::{PiMethod, chudnovsky};
use crate::Result;

pub(super) trait Iteration<T> {
    fn step(&mut self, k: u32);
    fn estimate(&self) -> T;
}

/// An iteration from its parts.
struct Parts<S, F, G>(S, F, G);

impl<T, S, F: Fn(&S, u32) -> S, G: Fn(&S) -> T> Iteration<T> for Parts<S, F, G> {
    fn step(&mut self, k: u32) {
        self.0 = self.1(&self.0, k);
    }

    fn estimate(&self) -> T {
        self.2(&self.0)
    }
}

type Boxed<T> = Box<dyn Iteration<T> + Send>;

fn iteration<T, S: Send + 'static>(
    start: S,
    step: impl Fn(&S, u32) -> S + Send + 'static,
    estimate: impl Fn(&S) -> T + Send + 'static,
) -> Boxed<T> {
    Box::new(Parts(start, step, estimate))
}

/// An iteration whose first variable tends to 1/π.
fn reciprocal<T: Real, const N: usize>(
    start: [T; N],
    step: impl Fn(&[T; N], u32) -> [T; N] + Send + 'static,
) -> Boxed<T> {
    iteration(start, step, |state| 1.0 / &state[0])
}

pub(super) fn start<T: Real>(method: PiMethod, precision: u64) -> Result<Boxed<T>> {
    let one = T::new(1.0, precision).checked()?;
    Ok(match method {
        PiMethod::Chudnovsky => {
            let precision = one.precision();
            let estimate = move |&terms: &u64| {
                let pi = chudnovsky::estimate(terms, precision + 8);
                T::from_big(BigFloat::from_outcome(precision, pi))
            };
            iteration(0, |terms, _| terms + 1, estimate)
        }
        PiMethod::Agm => agm(Agm::new, &one, 0.0)?,
        PiMethod::AgmPlus => agm(Agm::new, &one, 1.0)?,
        PiMethod::AgmMinus => agm(Agm::new, &one, -1.0)?,
        PiMethod::Agm4 => agm(Agm::quartic, &one, 0.0)?,
        PiMethod::Agm4Plus => agm(Agm::quartic, &one, 1.0)?,
        PiMethod::Agm4Minus => agm(Agm::quartic, &one, -1.0)?,
        PiMethod::Schoenhage => schoenhage(one, |[_, aa, _, t]| 2.0 * aa / t),
        PiMethod::SchoenhageMean => schoenhage(one, |[_, aa, bb, t]| (aa + bb) / t),
        PiMethod::Product => product(&one),
        PiMethod::CubicAgm => cubic_agm(one),
        PiMethod::Modular3 => modular3(one),
        PiMethod::Borwein2 => borwein2(&one),
        PiMethod::Borwein3 => borwein3(&one),
        PiMethod::Borwein4 => {
            let root2 = root_of(&one, 2.0);
            borwein4([6.0 - 4.0 * &root2, root2 - 1.0], 3)
        }
        PiMethod::Borwein4R16 => {
            let q = one.constant(0.5).root(4);
            let a = (4.0 * root_of(&one, 2.0) - 2.0) / (1.0 + &q).pow(4);
            borwein4([a, landen(&q)], 4)
        }
        PiMethod::Borwein5 => borwein5(&one),
        PiMethod::Borwein9 => borwein9(&one),
        PiMethod::Multiplier2 => reciprocal([&one / 3.0, one * 2.0], |[a, m], k| {
            let next = 4.0 / (1.0 + ((4.0 - m) * (2.0 + m)).sqrt());
            [m * a + (1.0 - m).scale(k.into()) / 3.0, next]
        }),
        PiMethod::Modulus2 => reciprocal([&one / 3.0, one / 3.0], |[a, s], k| {
            let next = (4.0 / (1.0 + 3.0 * (1.0 - s.square()).sqrt()) - 1.0) / 3.0;
            [(1.0 + 3.0 * s) * a - s.scale(k.into()), next]
        }),
        PiMethod::Modulus4 => reciprocal([&one / 3.0, root_of(&one, 2.0) - 1.0], |[a, s], k| {
            let s = landen(&(1.0 - s.pow(4)).root(4));
            let m = (1.0 + &s).pow(4);
            [&m * a + (1.0 - &m).scale(2 * i64::from(k) + 2) / 3.0, s]
        }),
    })
}

fn root_of<T: Real>(like: &T, value: f64) -> T {
    like.constant(value).sqrt()
}

/// n^k, at the precision of `like`.
fn power_of<T: Real>(like: &T, n: f64, k: u32) -> T {
    like.constant(n).pow(k.into())
}

fn landen<T: Real>(r: &T) -> T {
    (1.0 - r) / (1.0 + r)
}

/// The AGM of 1 and 1/√2 for a `sign` of 0, and else of 1 and (√6 ± √2)/4.
fn agm<T: Real>(new: fn(&T, &T) -> Result<Agm<T>>, one: &T, sign: f64) -> Result<Boxed<T>> {
    let (b, slope) = match sign {
        0.0 => (root_of(one, 0.5), one.clone()),
        _ => ((root_of(one, 6.0) + sign * root_of(one, 2.0)) / 4.0, root_of(one, 3.0)),
    };
    let step = |agm: &Agm<T>, _| {
        let mut agm = agm.clone();
        agm.step();
        agm
    };
    let factor = if sign < 0.0 { 6.0 } else { 2.0 };
    let estimate =
        move |agm: &Agm<T>| factor * agm.mean().square() / (&slope * (1.0 - agm.sum()) - sign);
    Ok(iteration(new(one, &b)?, step, estimate))
}

/// On a, its square, the square of b, and t.
fn schoenhage<T: Real>(one: T, estimate: fn(&[T; 4]) -> T) -> Boxed<T> {
    let step = |[a, aa, bb, t]: &[T; 4], k| {
        let a = (a + bb.sqrt()) / 2.0;
        let square = a.square();
        let bb = 2.0 * &square - (aa + bb) / 2.0;
        let t = t - (&square - &bb).scale(i64::from(k) + 1);
        [a, square, bb, t]
    };
    iteration([one.clone(), one.clone(), &one / 2.0, one / 2.0], step, estimate)
}

fn product<T: Real>(one: &T) -> Boxed<T> {
    let y = one.constant(2.0).root(4);
    let step = |[p, x, y]: &[T; 3], _| {
        let root = x.sqrt();
        let (inverse, over) = (1.0 / &root, 1.0 / (y + 1.0));
        [p * (x + 1.0) * &over, (&root + &inverse) / 2.0, (y * root + inverse) * over]
    };
    iteration([2.0 + root_of(one, 2.0), (&y + 1.0 / &y) / 2.0, y], step, |[p, ..]| p.clone())
}

fn cubic_agm<T: Real>(one: T) -> Boxed<T> {
    let step = |[a, b, t]: &[T; 3], k| {
        let next = (a + 2.0 * b) / 3.0;
        let t = t - power_of(a, 3.0, k) * (a - &next) * (a + &next);
        [next, (b * (a.square() + (a + b) * b) / 3.0).root(3), t]
    };
    let b = (root_of(&one, 3.0) - 1.0) / 2.0;
    iteration([one.clone(), b, one], step, |[a, _, t]| 3.0 * a.square() / t)
}

/// On two successive moduli v, the derivative w of the later by the first of all, α and β. Step 0
/// finds both moduli in the start.
fn modular3<T: Real>(one: T) -> Boxed<T> {
    let eighth = one.constant(2.0).root(8);
    let sum = (1.0 - root_of(&one, 3.0)) * root_of(&one, 0.5) + one.constant(3.0).root(4);
    let start = [1.0 / &eighth, &eighth / 2.0 * sum, one.clone(), one.clone(), one * 0.0];
    let step = |[before, last, w, alpha, beta]: &[T; 5], k| {
        let (v, next) = if k == 0 {
            (before, last.clone())
        } else {
            let inner = (4.0 * last.square() * (1.0 - last.pow(8))).root(3);
            (last, last.pow(3) - (last.pow(6) + inner).sqrt() + before)
        };
        let (g, cube) = (3.0 * (&next * v).square() - 1.0, 2.0 * next.pow(3));
        let m = &cube / v + 1.0;
        let slope = w * (2.0 * v.pow(3) + &next * &g) / (cube - v * g);
        let change = (6.0 * &slope * v - 2.0 * &next * w) * (&next / v).square();
        [v.clone(), next, slope, &m * alpha, &m * beta + change * alpha]
    };
    iteration(start, step, move |[.., alpha, beta]| 8.0 * &eighth / (alpha * beta))
}

fn borwein2<T: Real>(one: &T) -> Boxed<T> {
    reciprocal([one / 2.0, root_of(one, 0.5)], |[a, y], k| {
        let y = landen(&(1.0 - y.square()).sqrt());
        [a * (1.0 + &y).square() - y.scale(i64::from(k) + 1), y]
    })
}

fn borwein3<T: Real>(one: &T) -> Boxed<T> {
    reciprocal([one / 3.0, (root_of(one, 3.0) - 1.0) / 2.0], |[a, s], k| {
        let r = 3.0 / (1.0 + 2.0 * (1.0 - s.pow(3)).root(3));
        let square = r.square();
        [&square * a - power_of(a, 3.0, k) * (&square - 1.0), (r - 1.0) / 2.0]
    })
}

fn borwein4<T: Real>(start: [T; 2], offset: i64) -> Boxed<T> {
    reciprocal(start, move |[a, y], k| {
        let y = landen(&(1.0 - y.pow(4)).root(4));
        let square = (1.0 + &y).square();
        let term = (&y * (&square - &y)).scale(2 * i64::from(k) + offset);
        [a * square.square() - term, y]
    })
}

fn borwein5<T: Real>(one: &T) -> Boxed<T> {
    reciprocal([one / 2.0, 5.0 * (root_of(one, 5.0) - 2.0)], |[a, s], k| {
        let square = s.square();
        let term = (&square - 5.0) / 2.0 + (s * (&square - 2.0 * s + 5.0)).sqrt();
        let x = 5.0 / s - 1.0;
        // With y = (x - 1)² + 7, y² - 4x³ is (x - 4)²(x² + 4). Its root would halve the digits.
        let root = (4.0 - &x) * (x.square() + 4.0).sqrt();
        let z = (&x * ((&x - 1.0).square() + 7.0 + root) / 2.0).root(5);
        [square * a - power_of(a, 5.0, k) * term, 25.0 / (s * (&z + x / &z + 1.0).square())]
    })
}

fn borwein9<T: Real>(one: &T) -> Boxed<T> {
    let r = (root_of(one, 3.0) - 1.0) / 2.0;
    reciprocal([one / 3.0, (1.0 - r.pow(3)).root(3), r], |[a, s, r], k| {
        let (t, u) = (1.0 + 2.0 * r, (9.0 * r * (1.0 + r + r.square())).root(3));
        let v = t.square() + (&t + &u) * &u;
        let m = 27.0 * (1.0 + s + s.square()) / &v;
        let s = (1.0 - r).pow(3) / ((t + 2.0 * u) * v);
        let r = (1.0 - s.pow(3)).root(3);
        [&m * a + power_of(a, 9.0, k) * (1.0 - &m) / 3.0, s, r]
    })
}
