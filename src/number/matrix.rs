//! The iterations for 1/√d and 1/d, applied to matrices.
//!
//! ```text
//! A' = A·(3 - AᵀA)/2    takes every singular value to 1:   the nearest orthogonal matrix
//! X' = X·(2 - AX)       takes each that is not 0 to 1/σ:   the pseudo-inverse
//! ```

use super::real::negligible;
use super::{Real, invalid};
use crate::Result;
use crate::kernel::collect;

/// A small dense matrix, in row-major order.
///
/// ```
/// use radixon::number::Matrix;
///
/// let inverse = Matrix::new(2, 2, vec![1.0, 2.0, 2.0, 4.0])?.pseudo_inverse()?;
/// assert!((inverse.entries()[3] - 0.16_f64).abs() < 1e-15);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix<T> {
    columns: usize,
    entries: Vec<T>,
}

impl<T: Real> Matrix<T> {
    /// A matrix of finite numbers, row by row. All get the largest precision among them.
    pub fn new(rows: usize, columns: usize, entries: Vec<T>) -> Result<Self> {
        if entries.is_empty() || rows.checked_mul(columns) != Some(entries.len()) {
            let count = entries.len();
            return Err(invalid(format!("{count} entries make no matrix of {rows} × {columns}")));
        }
        let precision = entries.iter().map(T::precision).fold(1, u64::max);
        Self { columns, entries }.map(|x| x.with_precision(precision))
    }

    /// The numbers of its rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.entries.len() / self.columns, self.columns)
    }

    /// Its entries, row by row.
    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    /// The matrix with orthonormal columns (or rows, if those are fewer) that is nearest in the
    /// Frobenius norm: UVᵀ, for A = UΣVᵀ. It is unique only at full rank; short of that, the
    /// result is one of them or an error.
    pub fn nearest_orthogonal(&self) -> Result<Self> {
        let (rows, columns) = self.shape();
        if rows < columns {
            return self.transposed()?.nearest_orthogonal()?.transposed();
        }
        let (precision, mut a) = (self.precision(), self.scaled(-self.exponent())?);
        let (one, norm) = (T::new(1.0, precision), a.norm());
        if norm > 0.0 {
            a = a.map(|x| x / &norm)?;
        }
        // A small singular value grows by half at each step.
        for _ in 0..2 * precision + 32 {
            let defect = a.transposed()?.times(&a)?.taken_from(1.0)?.norm();
            a = a.orthogonal_step()?;
            if negligible(&defect, &one, precision / 2) {
                return Ok(a);
            }
        }
        Err(invalid("the matrix is singular, so no one orthogonal matrix is nearest"))
    }

    /// A·(3 - AᵀA)/2: one step, of order 2, towards the nearest orthogonal matrix.
    pub fn orthogonal_step(&self) -> Result<Self> {
        self.times(&self.transposed()?.times(self)?.taken_from(3.0)?)?.scaled(-1)
    }

    /// The Moore-Penrose inverse. As in NumPy, singular values count as zero below about
    /// max(rows, columns)·2^-p times the largest, at precision p.
    pub fn pseudo_inverse(&self) -> Result<Self> {
        let a = self.scaled(-self.exponent())?;
        let (norm, (rows, columns)) = (a.norm(), a.shape());
        if norm == 0.0 {
            return a.transposed();
        }
        let mut x = a.transposed()?.map(|x| x / norm.square())?;
        // A singular value σ that has not yet converged moves X by 2^k·σ at step k, and so do
        // rounding errors in the null space. Only the size tells them apart. A change that is
        // still falling is one that converges.
        let mut noise =
            (4.0 * rows.max(columns) as f64 / norm.clone()).scale(-(self.precision() as i64));
        let mut before = x.norm();
        loop {
            let next = a.pseudo_inverse_step(&x)?;
            let change = next.with(|k| &next.entries[k] - &x.entries[k])?.norm();
            (x, noise) = (next, noise * 2.0);
            // An entry that tends to 0 keeps falling, long after the others have stopped.
            let settled = negligible(&change, &x.norm(), norm.precision());
            if change <= noise && (settled || change >= &before / 2.0) {
                // X·A·X drops what has grown in the null space.
                return x.times(&a)?.times(&x)?.scaled(-self.exponent());
            }
            before = change;
        }
    }

    /// X·(2 - AX): one step, of order 2, from `x` towards the pseudo-inverse of this matrix A.
    pub fn pseudo_inverse_step(&self, x: &Self) -> Result<Self> {
        let ((rows, columns), found) = (self.shape(), x.shape());
        if found != (columns, rows) {
            return Err(invalid(format!(
                "the inverse of a matrix of {rows} × {columns} cannot have the shape {found:?}"
            )));
        }
        match rows <= columns {
            true => x.times(&self.times(x)?.taken_from(2.0)?),
            false => x.times(self)?.taken_from(2.0)?.times(x),
        }
    }

    fn build(len: usize, columns: usize, entry: impl Fn(usize) -> T) -> Result<Self> {
        let entries = collect((0..len).map(entry))?;
        entries.iter().try_for_each(|x| x.clone().checked().map(drop))?;
        Ok(Self { columns, entries })
    }

    /// A matrix of this shape, from the index of each entry.
    fn with(&self, entry: impl Fn(usize) -> T) -> Result<Self> {
        Self::build(self.entries.len(), self.columns, entry)
    }

    fn map(&self, change: impl Fn(&T) -> T) -> Result<Self> {
        self.with(|k| change(&self.entries[k]))
    }

    fn scaled(&self, power: i64) -> Result<Self> {
        self.map(|x| x.scale(power))
    }

    /// `diagonal` times the identity, less this square matrix.
    fn taken_from(&self, diagonal: f64) -> Result<Self> {
        self.with(|k| if k % (self.columns + 1) == 0 { diagonal } else { 0.0 } - &self.entries[k])
    }

    fn transposed(&self) -> Result<Self> {
        let (rows, columns) = self.shape();
        Self::build(rows * columns, rows, |k| self.entries[k % rows * columns + k / rows].clone())
    }

    fn times(&self, other: &Self) -> Result<Self> {
        let ((rows, inner), columns) = (self.shape(), other.columns);
        Self::build(rows.saturating_mul(columns), columns, |k| {
            let row = &self.entries[k / columns * inner..][..inner];
            let column = other.entries[k % columns..].iter().step_by(columns);
            row.iter().zip(column).fold(row[0].constant(0.0), |sum, (x, y)| sum + x * y)
        })
    }

    /// Frobenius's.
    fn norm(&self) -> T {
        self.entries.iter().fold(self.entries[0].constant(0.0), |sum, x| sum + x.square()).sqrt()
    }

    /// That of its largest entry.
    fn exponent(&self) -> i64 {
        self.entries.iter().filter_map(T::exponent).max().unwrap_or(0)
    }

    fn precision(&self) -> u64 {
        self.entries[0].precision()
    }
}
