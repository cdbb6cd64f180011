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
        TAPE.set(Some((blank, Vec::new())));
        let input = |j| Trace::new(["re", "im"].map(|array| Real::Input(array, j)));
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
            let values: Vec<_> =
                outputs.iter().map(|output| output.parts()[part].to_string()).collect();
            format!("*{array} = [{}];", values.join(", "))
        });
        let stores = Vec::from_iter(stores);
        let (mut codelet, _) = TAPE.take().expect("it was set above");
        codelet.body.extend(stores);
        Ok(codelet)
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

thread_local! {
    /// The code being written, and its complex numbers. The butterflies pass around only indices
    /// of those: inlined with the numbers themselves, they would take long to compile.
    static TAPE: RefCell<Option<(Codelet, Vec<[Real; 2]>)>> = const { RefCell::new(None) };
}

fn with_tape<R>(work: impl FnOnce(&mut (Codelet, Vec<[Real; 2]>)) -> R) -> R {
    TAPE.with_borrow_mut(|tape| work(tape.as_mut().expect("a codelet is being written")))
}

/// A real number in the code being written.
#[derive(Clone, Copy)]
enum Real {
    Constant(f64),
    Input(&'static str, usize),
    /// The result of the statement with this index.
    Temporary(usize),
}

impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(value) => write!(f, "{value:?}"),
            Self::Input(array, index) => write!(f, "{array}[{index}]"),
            Self::Temporary(index) => write!(f, "t{index}"),
        }
    }
}

impl Real {
    /// `self·factor + sign·term`, or the product alone, by the cheapest operation that gives it.
    fn combine(self, factor: Self, term: Option<(f64, Self)>, codelet: &mut Codelet) -> Self {
        let Self::Constant(k) = factor else { unreachable!("a DFT is linear") };
        if let Self::Constant(value) = self {
            assert!(term.is_none(), "a DFT has no constant term");
            return Self::Constant(value * k);
        }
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
        Self::Temporary(index)
    }
}

/// A complex number in the code being written.
#[derive(Clone, Copy)]
struct Trace(usize);

impl Trace {
    #[inline(never)]
    fn new(parts: [Real; 2]) -> Self {
        with_tape(|(_, numbers)| {
            numbers.push(parts);
            Self(numbers.len() - 1)
        })
    }

    fn parts(self) -> [Real; 2] {
        with_tape(|(_, numbers)| numbers[self.0])
    }

    #[inline(never)]
    fn combine(self, factor: Self, term: Option<(f64, Self)>) -> Self {
        let (own, factor, term) =
            (self.parts(), factor.parts(), term.map(|(sign, c)| (sign, c.parts())));
        Self::new(with_tape(|(codelet, _)| {
            [0, 1]
                .map(|at| own[at].combine(factor[at], term.map(|(sign, c)| (sign, c[at])), codelet))
        }))
    }
}

impl Arithmetic for Trace {
    type Real = f64;

    #[inline(never)]
    fn pair(re: f64, im: f64) -> Self {
        Self::new([re, im].map(Real::Constant))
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
    #[inline(never)]
    fn swap(self) -> Self {
        let [re, im] = self.parts();
        Self::new([im, re])
    }
}
