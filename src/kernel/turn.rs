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
use super::grid::Legs;
use super::roots::Roots;
use super::set::Kernels;
use crate::simd::{Entry, Kernel, MAX_LANES, Vector};
use crate::{Complex, Float, Result};

/// Transposes L rows of R into R columns. `rows(l, v)` gives vector v of the rows l and l + 1, for
/// even l. If L does not divide R, the last vector of a row overlaps the one before.
#[inline(always)]
pub(super) fn transposed<V: Vector, const R: usize>(
    rows: impl Fn(usize, usize) -> [V; 2],
) -> [V; R] {
    let mut columns = [V::splat(V::Real::default()); R];
    unroll!(v < R.div_ceil(V::LANES) => {
        let first = (v * V::LANES).min(R - V::LANES);
        columns[first..first + V::LANES].copy_from_slice(&square(&rows, v)[..V::LANES]);
    });
    columns
}

#[inline(always)]
fn square<V: Vector>(rows: &impl Fn(usize, usize) -> [V; 2], v: usize) -> [V; MAX_LANES] {
    let mut square = [V::splat(V::Real::default()); MAX_LANES];
    unroll!(pair < V::LANES.div_ceil(2), fewest => {
        [square[2 * pair], square[2 * pair + 1]] = rows(2 * pair, v);
    });
    V::transpose(&mut square);
    square
}

/// `[row(l), row(l + 1)]`, where a vector of one lane has no second row.
#[inline(always)]
pub(super) fn two_rows<V: Vector>(l: usize, row: impl Fn(usize) -> V) -> [V; 2] {
    let first = row(l);
    [first, if const { V::LANES == 1 } { first } else { row(l + 1) }]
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

/// Twiddles are stored [exchanged](Vector::exchange) in pairs of rows: first those from an even k, and then,
/// for strips that start elsewhere, those from an odd one.
#[inline(always)]
fn twiddle_row(k: usize, rows: usize, lanes: usize) -> usize {
    if lanes > 1 && k % 2 == 1 { rows + k } else { k }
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
                let positions = a.positions.add(k);
                let twiddles = a.twiddles.add(twiddle_row(k, a.rows, V::LANES) * pitch);
                let x = transposed::<V, R>(inline!(|l, v| {
                    let x = two_rows(
                        l,
                        inline!(|l| V::load(a.work.add(*positions.add(l) + v * V::LANES))),
                    );
                    let w =
                        two_rows(l, inline!(|l| V::load(twiddles.add(l * pitch + v * V::LANES))));
                    if const { V::LANES == 1 } {
                        return [x[0].times(w[0]); 2];
                    }
                    // With real and imaginary parts apart, the product needs no shuffles, and the
                    // exchange back merges with the first step of the transposition.
                    let [re, im] = x[0].exchange_alone(x[1]);
                    re.mul_sub(w[0], im.mul(w[1])).exchange(re.mul_add(w[1], im.mul(w[0])))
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
        let entry = kernels.turn(radix).expect("the back end has the radix");
        assert!(rows >= lanes);
        let pitch = radix.next_multiple_of(lanes);
        let column = |i: usize| if i + lanes < pitch { i } else { i - (pitch - radix) };
        let mut twiddles = Buffer::zeroed(rows * pitch * lanes.min(2))?;
        let mut above = vec![Complex::<T>::default(); pitch];
        for k in 0..rows {
            let at = if lanes == 1 { k } else { twiddle_row(k.saturating_sub(1), rows, lanes) };
            let (first, second) = twiddles[at * pitch..].split_at_mut(pitch);
            for (i, above) in above.iter_mut().enumerate() {
                let w = roots.get(k * column(i));
                if lanes == 1 {
                    first[i] = w;
                } else {
                    (first[i], second[i]) =
                        (Complex::new(above.re, w.re), Complex::new(above.im, w.im));
                }
                *above = w;
            }
        }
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
