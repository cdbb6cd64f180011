//! The code generator: the butterflies, run on numbers that write down what is done to them.
//!
//! Each part of a complex number is traced alone, so that a swap costs nothing, and a factor of ±1
//! turns a multiply-add into a sum.

use std::cell::RefCell;
use std::fmt;

use super::RADICES;
use super::butterfly::{Finish, transformed};
use super::set::with_radices;
use crate::simd::Arithmetic;
use crate::{Error, Result};

/// One of the engine's butterflies, unrolled into scalar code. It prints as a Rust function.
///
/// ```
/// let codelet = radixon::Codelet::new(8)?;
/// assert_eq!((codelet.additions, codelet.multiplications, codelet.multiply_adds), (44, 0, 8));
/// assert!(codelet.to_string().contains("fn dft8(re: &mut [f64; 8], im: &mut [f64; 8])"));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Codelet {
    /// How many real additions and subtractions it has.
    pub additions: usize,
    /// How many real multiplications it has that are not fused.
    pub multiplications: usize,
    /// How many fused real multiply-adds it has.
    pub multiply_adds: usize,
    radix: usize,
    body: Vec<String>,
}

impl Codelet {
    /// The forward DFT of `radix` points. It is an error if no butterfly has that radix.
    pub fn new(radix: usize) -> Result<Self> {
        let blank =
            Self { additions: 0, multiplications: 0, multiply_adds: 0, radix, body: vec![] };
        let tape = RefCell::new(blank);
        let input = |j| Trace(["re", "im"].map(|array| Real::Input(&tape, array, j)));
        macro_rules! run {
            ($($radix:literal)*) => {
                match radix {
                    $($radix => transformed(Finish::forward(), std::array::from_fn::<_, $radix, _>(input)).to_vec(),)*
                    _ => return Err(Error::Invalid(format!("no butterfly has the radix {radix}; there are {RADICES:?}"))),
                }
            };
        }
        let outputs = with_radices!(run);
        let stores = ["re", "im"].into_iter().enumerate().map(|(part, array)| {
            let values: Vec<_> = outputs.iter().map(|output| output.0[part].to_string()).collect();
            format!("*{array} = [{}];", values.join(", "))
        });
        tape.borrow_mut().body.extend(stores);
        Ok(tape.into_inner())
    }
}

impl fmt::Display for Codelet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { additions, multiplications, multiply_adds, radix, body } = self;
        writeln!(f, "/// The forward DFT of {radix} points, in place.")?;
        writeln!(
            f,
            "/// {additions} additions, {multiplications} multiplications, {multiply_adds} multiply-adds."
        )?;
        writeln!(f, "fn dft{radix}(re: &mut [f64; {radix}], im: &mut [f64; {radix}]) {{")?;
        body.iter().try_for_each(|statement| writeln!(f, "    {statement}"))?;
        write!(f, "}}")
    }
}

type Tape<'a> = &'a RefCell<Codelet>;

/// A real number in the code being written.
#[derive(Clone, Copy)]
enum Real<'a> {
    Constant(f64),
    Input(Tape<'a>, &'static str, usize),
    /// The result of the statement with this index.
    Temporary(Tape<'a>, usize),
}

impl fmt::Display for Real<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(value) => write!(f, "{value:?}"),
            Self::Input(_, array, index) => write!(f, "{array}[{index}]"),
            Self::Temporary(_, index) => write!(f, "t{index}"),
        }
    }
}

impl Real<'_> {
    /// `self·factor + sign·term`, or the product alone, by the cheapest operation that gives it.
    fn combine(self, factor: Self, term: Option<(f64, Self)>) -> Self {
        let Self::Constant(k) = factor else { unreachable!("a DFT is linear") };
        let tape = match (self, term) {
            (Self::Input(tape, ..) | Self::Temporary(tape, _), _) => tape,
            (Self::Constant(value), None) => return Self::Constant(value * k),
            (Self::Constant(_), Some(_)) => unreachable!("a DFT has no constant term"),
        };
        let codelet = &mut *tape.borrow_mut();
        let (count, expression) = match (k, term) {
            (1.0, None) => return self,
            (_, None) => (&mut codelet.multiplications, format!("{self} * {factor}")),
            (1.0, Some((1.0, c))) => (&mut codelet.additions, format!("{self} + {c}")),
            (1.0, Some((_, c))) => (&mut codelet.additions, format!("{self} - {c}")),
            (-1.0, Some((1.0, c))) => (&mut codelet.additions, format!("{c} - {self}")),
            (_, Some((sign, c))) => {
                let minus = if sign < 0.0 { "-" } else { "" };
                (&mut codelet.multiply_adds, format!("{self}.mul_add({factor}, {minus}{c})"))
            }
        };
        *count += 1;
        let index = codelet.body.len();
        codelet.body.push(format!("let t{index} = {expression};"));
        Self::Temporary(tape, index)
    }
}

/// A complex number in the code being written.
#[derive(Clone, Copy)]
struct Trace<'a>([Real<'a>; 2]);

impl Trace<'_> {
    // Inlined into each step of each butterfly, it would take long to compile.
    #[inline(never)]
    fn combine(self, factor: Self, term: Option<(f64, Self)>) -> Self {
        let part =
            |at: usize| self.0[at].combine(factor.0[at], term.map(|(sign, c)| (sign, c.0[at])));
        Self([part(0), part(1)])
    }
}

impl Arithmetic for Trace<'_> {
    type Real = f64;

    fn pair(re: f64, im: f64) -> Self {
        Self([re, im].map(Real::Constant))
    }
    fn splat(value: f64) -> Self {
        Self::pair(value, value)
    }
    fn add(self, b: Self) -> Self {
        self.mul_add(Self::splat(1.0), b)
    }
    fn sub(self, b: Self) -> Self {
        self.mul_sub(Self::splat(1.0), b)
    }
    fn mul(self, b: Self) -> Self {
        self.combine(b, None)
    }
    fn mul_add(self, b: Self, c: Self) -> Self {
        self.combine(b, Some((1.0, c)))
    }
    fn mul_sub(self, b: Self, c: Self) -> Self {
        self.combine(b, Some((-1.0, c)))
    }
    fn neg_mul_add(self, b: Self, c: Self) -> Self {
        self.mul_add(b.mul(Self::splat(-1.0)), c)
    }
    fn swap(self) -> Self {
        Self([self.0[1], self.0[0]])
    }
}
