//! Double-double arithmetic: about 31 digits, so that a reference has no error worth counting.

use std::ops::{Add, Mul, Neg, Sub};

use radixon::{Float, Sample};

/// The unevaluated sum of a number and a remainder below its last bit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Double(f64, f64);

/// a + b, exactly.
#[inline(always)]
fn two_sum(a: f64, b: f64) -> Double {
    let sum = a + b;
    let part = sum - a;
    Double(sum, (a - (sum - part)) + (b - part))
}

/// a·b, exactly, from halves of 26 bits where not every CPU has a fused multiply-add.
#[inline(always)]
fn two_product(a: f64, b: f64) -> Double {
    if cfg!(target_arch = "aarch64") {
        return Double(a * b, a.mul_add(b, -(a * b)));
    }
    let halves = |x: f64| {
        let scaled = x * 134_217_729.0;
        let high = scaled - (scaled - x);
        (high, x - high)
    };
    let (product, (a1, a0), (b1, b0)) = (a * b, halves(a), halves(b));
    Double(product, (a1 * b1 - product) + a1 * b0 + a0 * b1 + a0 * b0)
}

impl Double {
    const TAU: Self = Self(std::f64::consts::TAU, 2.449_293_598_294_706_4e-16);

    #[inline(always)]
    fn add(self, b: Self) -> Self {
        let Self(sum, rest) = two_sum(self.0, b.0);
        two_sum(sum, rest + self.1 + b.1)
    }

    /// The remainder may be a few times the last bit, which the next sum mends.
    #[inline(always)]
    fn mul(self, b: Self) -> Self {
        let Self(product, rest) = two_product(self.0, b.0);
        Self(product, rest + self.0 * b.1 + self.1 * b.0)
    }

    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }

    fn over(self, divisor: f64) -> Self {
        let quotient = self.0 / divisor;
        two_sum(quotient, self.add(two_product(-quotient, divisor)).0 / divisor)
    }
}

/// A complex number of two [`Double`]s.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wide {
    re: Double,
    im: Double,
}

impl Wide {
    pub fn new(re: f64, im: f64) -> Self {
        Self { re: Double(re, 0.0), im: Double(im, 0.0) }
    }

    pub fn of<S: Sample>(sample: S) -> Self {
        Self::new(sample.re().to_f64(), sample.im().to_f64())
    }

    /// The nearest sample; a real one drops the imaginary part.
    pub fn round<S: Sample>(self) -> S {
        S::from_parts(Float::from_f64(self.re.0), Float::from_f64(self.im.0))
    }

    /// e^(-2πi·k/n), by its series.
    pub fn root(k: usize, n: usize) -> Self {
        let turns = if 2 * k > n { (n - k) as f64 } else { -(k as f64) };
        let angle = Double::TAU.mul(Double(turns, 0.0)).over(n as f64);
        let (x, one) = (Self { re: Double::default(), im: angle }, Self::new(1.0, 0.0));
        (1..48).rev().fold(one, |tail, term| one + (x * tail).over(term))
    }

    /// √n, by a step of Newton's method.
    pub fn sqrt(n: usize) -> Self {
        let guess = (n as f64).sqrt();
        let rest = Double(n as f64, 0.0).add(two_product(-guess, guess));
        Self { re: two_sum(guess, rest.0 / (2.0 * guess)), im: Double::default() }
    }

    pub fn over(self, n: usize) -> Self {
        Self { re: self.re.over(n as f64), im: self.im.over(n as f64) }
    }

    pub fn conj(self) -> Self {
        Self { re: self.re, im: self.im.neg() }
    }

    /// The squared magnitude.
    #[inline(always)]
    pub fn power(self) -> f64 {
        self.re.0 * self.re.0 + self.im.0 * self.im.0
    }
}

impl Add for Wide {
    type Output = Self;
    #[inline(always)]
    fn add(self, b: Self) -> Self {
        Self { re: self.re.add(b.re), im: self.im.add(b.im) }
    }
}

impl Neg for Wide {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { re: self.re.neg(), im: self.im.neg() }
    }
}

impl Sub for Wide {
    type Output = Self;
    #[inline(always)]
    fn sub(self, b: Self) -> Self {
        self.add(-b)
    }
}

impl Mul for Wide {
    type Output = Self;
    #[inline(always)]
    fn mul(self, b: Self) -> Self {
        let re = self.re.mul(b.re).add(self.im.mul(b.im).neg());
        Self { re, im: self.re.mul(b.im).add(self.im.mul(b.re)) }
    }
}

#[test]
fn roots_have_thirty_digits() {
    let one = Wide::new(1.0, 0.0);
    // cos(2π/12) = √3/2, and the sine is 1/2.
    let twelfth = Wide::sqrt(3).over(2) - Wide::new(0.0, 0.5);
    assert!((Wide::root(1, 12) - twelfth).power() < 1e-60);
    assert!((Wide::root(11, 12) - twelfth.conj()).power() < 1e-60);
    assert!((Wide::root(1, 2) + one).power() < 1e-60);
    assert!((Wide::root(3, 7) * Wide::root(4, 7) - one).power() < 1e-60);
}
