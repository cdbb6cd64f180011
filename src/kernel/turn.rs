//! The last pass of a transform of length n = M·R, which turns from columns to rows.
//!
//! The input was read as M rows of R, and its columns transformed. What is left is to twiddle row
//! k by w^(jk), and transform along it. L rows are taken at once and transposed in registers, so
//! that the lanes are L consecutive k, and each butterfly output is a whole vector of X[k + M·q].
//!
//! ```text
//! row k    a0 a1 a2 a3          j = 0   a0 b0          X[k],     X[k+1]
//! row k+1  b0 b1 b2 b3    →     j = 1   a1 b1     →    X[k+M],   X[k+1+M]
//!                               ...                    ...
//! ```

use super::buffer::Buffer;
use super::butterfly::{Butterfly, Finish, Gain, Radix};
use super::columns::Strips;
use super::pass::Legs;
use super::roots::Roots;
use super::set::Kernels;
use crate::simd::{Entry, Kernel, MAX_LANES, Vector};
use crate::{Complex, Error, Float, Result};

/// Transposes L rows of R, given as `row(l, v)` for vector v, into R columns. If L does not divide
/// R, the last vector of a row overlaps the one before.
#[inline(always)]
pub(super) fn transposed<V: Vector, const R: usize>(row: impl Fn(usize, usize) -> V) -> [V; R] {
    let mut columns = [V::splat(V::Real::default()); R];
    unroll!(v < R.div_ceil(V::LANES) => {
        let first = (v * V::LANES).min(R - V::LANES);
        columns[first..first + V::LANES].copy_from_slice(&square(&row, v)[..V::LANES]);
    });
    columns
}

#[inline(always)]
fn square<V: Vector>(row: &impl Fn(usize, usize) -> V, v: usize) -> [V; MAX_LANES] {
    let mut square = [V::splat(V::Real::default()); MAX_LANES];
    unroll!(l < V::LANES, few => { square[l] = row(l, v); });
    V::transpose(&mut square);
    square
}

/// The rows at `positions`, their twiddles and the output are valid.
pub(super) struct TurnArguments<T> {
    work: *const Complex<T>,
    positions: *const usize,
    twiddles: *const Complex<T>,
    output: *mut Complex<T>,
    /// M, and how it is cut into vectors.
    rows: usize,
    strips: Strips,
    gain: Gain<T>,
}

pub(super) struct TurnPass<const R: usize>;

impl<T: Float, const R: usize> Kernel<T> for TurnPass<R>
where
    Radix<R>: Butterfly,
{
    type Arguments = TurnArguments<T>;

    #[inline(always)]
    unsafe fn run<V: Vector<Real = T>>(a: &TurnArguments<T>) {
        let (finish, pitch) = (Finish::new(a.gain), R.next_multiple_of(V::LANES));
        for strip in 0..a.strips.count {
            let k = a.strips.spacing.offset(strip);
            // SAFETY: k + LANES <= M, and the arguments promise the rest.
            unsafe {
                let (positions, twiddles) = (a.positions.add(k), a.twiddles.add(k * pitch));
                let x = transposed::<V, R>(inline!(|l, v| {
                    let value = V::load(a.work.add(*positions.add(l) + v * V::LANES));
                    value.times(V::load(twiddles.add(l * pitch + v * V::LANES)))
                }));
                let to = Legs::new(a.output.add(k), a.rows);
                Radix::<R>::run(
                    finish,
                    inline!(|j: usize| x[j]),
                    inline!(|q, y: V| y.store(to.at(q))),
                );
            }
        }
    }
}

pub(crate) struct Turn<T> {
    entry: Entry<TurnArguments<T>>,
    lanes: usize,
    len: usize,
    /// The length of the work buffer that the positions need.
    span: usize,
    positions: Vec<usize>,
    twiddles: Buffer<Complex<T>>,
}

impl<T: Float> Turn<T> {
    /// `positions` says where each frequency's row lies; `roots` has the order n.
    pub(crate) fn new(
        kernels: &Kernels<T>,
        radix: usize,
        positions: Vec<usize>,
        roots: &Roots,
    ) -> Result<Self> {
        let (lanes, rows) = (kernels.lanes, positions.len());
        let entry = kernels.turn(radix).filter(|_| rows >= lanes).ok_or_else(|| {
            Error::Invalid(format!("this back end cannot end {rows} rows with radix {radix}"))
        })?;
        let pitch = radix.next_multiple_of(lanes);
        let column = |i: usize| if i + lanes < pitch { i } else { i - (pitch - radix) };
        let twiddles = Buffer::table(rows, pitch, |k, i| roots.get(k * column(i)))?;
        let span = positions.iter().max().map_or(0, |last| last + pitch);
        Ok(Self { entry, lanes, len: rows * radix, span, positions, twiddles })
    }

    #[inline]
    pub(crate) fn run(&self, work: &[Complex<T>], output: &mut [Complex<T>], gain: Gain<T>) {
        assert!(work.len() >= self.span && output.len() == self.len);
        let rows = self.positions.len();
        // An extra strip pays for aligned stores once there are a few.
        let skew = if rows >= 4 * self.lanes { Strips::skew(self.lanes, output, rows) } else { 0 };
        let arguments = TurnArguments {
            work: work.as_ptr(),
            positions: self.positions.as_ptr(),
            twiddles: self.twiddles.as_ptr(),
            output: output.as_mut_ptr(),
            rows,
            strips: Strips::new(self.lanes, rows, skew),
            gain,
        };
        // SAFETY: the lengths were checked above.
        unsafe { (self.entry)(&arguments) }
    }
}
