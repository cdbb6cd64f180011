//! Convolution. Mass storage (§2.2) is checked with the jobs, and by the benchmark of 9^(9^9).

use std::f64::consts::{PI, TAU};

use radixon::{
    Contour, Method, Mode, Planner, Result, convolve, convolve_half_cyclic, convolve_right_angle,
    convolve_weighted, correlate,
};

use crate::ch01::{C, assert_tight, direct_sum, fft, sample};
use crate::support::{X, Y, assert_close};

const NEGACYCLIC: [f64; 4] = [-56.0, -36.0, 2.0, 60.0];

fn czt(a: &[f64], contour: Contour) -> Result<Vec<C>> {
    let (a, mut output) = (Vec::from_iter(a.iter().map(C::from)), vec![C::ZERO; contour.points()]);
    Planner::new().czt(a.len(), contour)?.forward_into(&a, &mut output)?;
    Ok(output)
}

/// §2.1 and §2.3
#[test]
fn cyclic_linear_and_negacyclic() -> Result<()> {
    let results: [(Mode, &[f64]); 3] = [
        (Mode::Cyclic, &[66.0, 68.0, 66.0, 60.0]),
        (Mode::Full, &[5.0, 16.0, 34.0, 60.0, 61.0, 52.0, 32.0]),
        (Mode::Negacyclic, &NEGACYCLIC),
    ];
    for (mode, expected) in results {
        for method in [Method::Direct, Method::Fft] {
            let mut output = vec![0.0; expected.len()];
            Planner::new().with_method(method).convolution(4, 4, mode)?.run(&X, &Y, &mut output)?;
            assert_tight(&output, expected);
        }
    }
    assert_tight(&convolve(&X, &X, Mode::Cyclic)?, &[26.0, 28.0, 26.0, 20.0]);
    Ok(())
}

/// §2.1
#[test]
fn correlation() -> Result<()> {
    let a = [3.0, 1.0, 4.0, 1.0];
    assert_tight(&correlate(&a, &X, Mode::Cyclic)?, &[21.0, 24.0, 19.0, 26.0]);
    assert_tight(&correlate(&a, &X, Mode::Full)?, &[12.0, 13.0, 25.0, 21.0, 12.0, 6.0, 1.0]);
    assert_tight(&correlate(&X, &X, Mode::Cyclic)?, &[30.0, 24.0, 22.0, 24.0]);
    Ok(())
}

/// §2.3 and §2.4
#[test]
fn weighted_and_half_cyclic() -> Result<()> {
    assert_tight(&convolve_weighted(&X, &Y, -1.0)?, &NEGACYCLIC);
    let parts = [(5.0, 61.0), (16.0, 52.0), (34.0, 32.0), (60.0, 0.0)];
    assert_tight(&convolve_right_angle(&X, &Y)?, &parts.map(|(re, im)| C::new(re, im)));
    assert_tight(&convolve_half_cyclic(&X, &Y)?, &[5.0, 16.0, 34.0, 60.0]);
    Ok(())
}

/// §2.3. The weighted transform turns the weighted convolution into a product.
#[test]
fn weighted_transform() -> Result<()> {
    let weighted = |a: [f64; 4]| czt(&a, Contour::spiral(4, None, C::cis(-PI / 4.0)));
    assert_tight(&weighted(X)?, &fft(&[0, 1, 2, 3].map(|j| X[j] * C::cis(PI * j as f64 / 4.0)))?);
    let product: Vec<_> = weighted(X)?.iter().zip(weighted(Y)?).map(|(a, b)| a * b).collect();
    assert_tight(&weighted(NEGACYCLIC)?, &product);
    Ok(())
}

/// §2.5 to §2.7: transforms down the columns, and a weighted convolution of each row.
#[test]
fn matrix_algorithm() -> Result<()> {
    let expected = convolve(&sample(12), &sample(15)[3..], Mode::Cyclic)?;
    for rows in [2, 3, 4] {
        let (mut a, mut b, width) = (sample(12), sample(15).split_off(3), 12 / rows);
        let mut columns = Planner::new().fft_axes(&[rows, width], &[0])?;
        columns.forward(&mut a)?;
        columns.forward(&mut b)?;
        for (r, (a, b)) in a.chunks_mut(width).zip(b.chunks(width)).enumerate() {
            let row = convolve_weighted(a, b, C::cis(-TAU * r as f64 / rows as f64))?;
            a.copy_from_slice(&row);
        }
        columns.inverse(&mut a)?;
        assert_tight(&a, &expected);
    }
    Ok(())
}

/// §2.8
#[test]
fn z_transform_and_fractional_transform() -> Result<()> {
    let values = czt(&X[..3], Contour::spiral(3, Some(2.0.into()), C::ONE))?;
    assert_tight(&values, &[6.0, 17.0, 57.0].map(C::from));
    let value = czt(&X, Contour::fractional(4, 0.5))?[1];
    assert_close(&[value.re, value.im], &[-0.4142, -7.2426]);
    Ok(())
}

/// §2.8
#[test]
fn any_length_by_chirp() -> Result<()> {
    let mut data = sample(17);
    Planner::new().fft_from_recipe(&"bluestein(17, product(2,8))".parse()?)?.forward(&mut data)?;
    assert_tight(&data, &direct_sum(&sample(17)));
    Ok(())
}
