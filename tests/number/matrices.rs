//! The matrix iterations against the conditions that define their limits.

use radixon::Result;
use radixon::number::{BigFloat, Matrix, Real};

type Rows<T> = Vec<Vec<T>>;

fn rows<T: Real>(matrix: &Matrix<T>) -> Rows<T> {
    matrix.entries().chunks(matrix.shape().1).map(<[T]>::to_vec).collect()
}

fn transposed<T: Real>(a: &Rows<T>) -> Rows<T> {
    (0..a[0].len()).map(|j| a.iter().map(|row| row[j].clone()).collect()).collect()
}

fn times<T: Real>(a: &Rows<T>, b: &Rows<T>) -> Rows<T> {
    let dot = |x: &[T], y: &[T]| x.iter().zip(y).fold(T::new(0.0, 1), |sum, (x, y)| sum + x * y);
    a.iter().map(|row| transposed(b).iter().map(|column| dot(row, column)).collect()).collect()
}

#[track_caller]
fn assert_close<T: Real>(a: &Rows<T>, b: &Rows<T>) {
    let size = b.concat().iter().map(|x| x.abs().to_f64()).fold(0.0, f64::max);
    for (x, y) in a.concat().iter().zip(b.concat()) {
        assert!((x - &y).abs().scale(y.precision() as i64 - 12) <= size, "{a:?} is not {b:?}");
    }
}

/// A matrix of this rank and size.
fn example<T: Real>((m, n, rank): (usize, usize, usize), size: f64) -> Result<Matrix<T>> {
    let entry = |k: usize| T::new(((k * k * k + 5 * k) % 23) as f64 - 11.0, 300);
    let factor = |len, from| -> Rows<T> {
        (0..len).map(|i| (0..rank).map(|j| entry(from + 7 * i + j * j)).collect()).collect()
    };
    let entries = times(&factor(m, 1), &transposed(&factor(n, 4))).concat();
    Matrix::new(m, n, entries.iter().map(|x| x / 3.0 * size).collect())
}

fn check<T: Real>() -> Result<()> {
    for shape @ (m, n, rank) in [(1, 1, 1), (3, 3, 3), (5, 2, 2), (2, 4, 2), (4, 4, 2), (3, 5, 1)] {
        for size in [1.0, 1e-200, 1e200] {
            let matrix = example::<T>(shape, size)?;
            let (a, x) = (rows(&matrix), rows(&matrix.pseudo_inverse()?));
            let (ax, xa) = (times(&a, &x), times(&x, &a));
            // Penrose's four conditions.
            assert_close(&times(&ax, &a), &a);
            assert_close(&times(&xa, &x), &x);
            assert_close(&transposed(&ax), &ax);
            assert_close(&transposed(&xa), &xa);

            if rank == m.min(n) {
                // QᵀQ projects as XA does, and QᵀA is symmetric with a positive diagonal.
                let q = rows(&matrix.nearest_orthogonal()?);
                assert_close(&times(&transposed(&q), &q), &xa);
                let stretch = times(&transposed(&q), &a);
                assert_close(&transposed(&stretch), &stretch);
                assert!((0..n).all(|k| stretch[k][k] > 0.0));
            }
        }
    }
    Ok(())
}

#[test]
fn the_limits_meet_their_definitions() -> Result<()> {
    check::<f64>().and(check::<BigFloat>())
}

#[test]
fn a_small_singular_value_is_inverted_and_a_negligible_one_is_not() -> Result<()> {
    for (small, inverse) in [(1e-12, 1e12), (1e-18, 0.0)] {
        let found = Matrix::new(2, 2, vec![1.0, 0.0, 0.0, small])?.pseudo_inverse()?;
        assert!((found.entries()[3] - inverse).abs() <= 1e-15 * f64::max(inverse, 1.0));
    }
    Ok(())
}

#[test]
fn an_entry_that_tends_to_zero_does_not_keep_the_iteration_going() -> Result<()> {
    let matrix =
        |entries: [f64; 4], bits| Matrix::new(2, 2, entries.map(|x| BigFloat::new(x, bits)).into());
    for (a, inverse, bits) in [
        ([1.0, 2.0, 0.0, 1.0], [1.0, -2.0, 0.0, 1.0], 64),
        ([1.0, 1.0, 0.0, 2.0], [1.0, -0.5, 0.0, 0.5], 128),
    ] {
        assert_close(&rows(&matrix(a, bits)?.pseudo_inverse()?), &rows(&matrix(inverse, bits)?));
    }
    Ok(())
}

#[test]
fn bad_matrices_are_errors() -> Result<()> {
    let zero = Matrix::new(1, 2, vec![0.0; 2])?;
    assert_eq!(zero.pseudo_inverse()?, Matrix::new(2, 1, vec![0.0; 2])?);
    assert!(zero.nearest_orthogonal().is_err() && zero.pseudo_inverse_step(&zero).is_err());
    for (rows, entries) in [(0, vec![]), (2, vec![1.0]), (1, vec![f64::NAN])] {
        assert!(Matrix::new(rows, 1, entries).is_err());
    }
    Ok(())
}
