//! Fourier transform.

use std::f64::consts::TAU;

use radixon::{Codelet, Complex, Norm, Packing, Planner, Result};

use crate::support::X;

pub type C = Complex<f64>;

const FX: [C; 4] = [C::new(10.0, 0.0), C::new(-2.0, 2.0), C::new(-2.0, 0.0), C::new(-2.0, -2.0)];

/// Equal but for the rounding of a short computation.
#[track_caller]
pub fn assert_tight<S: Copy + Into<C>>(actual: &[S], expected: &[S]) {
    let [actual, expected] =
        [actual, expected].map(|list| list.iter().map(|&z| z.into()).collect::<Vec<C>>());
    let bound = 1e-14 * expected.iter().map(|z| z.norm()).fold(1.0, f64::max);
    let close = actual.iter().zip(&expected).all(|(a, b)| (a - b).norm() <= bound);
    assert!(close && actual.len() == expected.len(), "{actual:?} is not {expected:?}");
}

/// Data without symmetries.
pub fn sample(len: usize) -> Vec<C> {
    (0..len).map(|j| C::new((j * j % 11) as f64 - 4.0, (j * 5 % 7) as f64 - 2.0)).collect()
}

/// w^k for the length `n`.
fn root(k: usize, n: usize) -> C {
    C::cis(-TAU * (k % n) as f64 / n as f64)
}

pub fn direct_sum(a: &[C]) -> Vec<C> {
    let n = a.len();
    (0..n).map(|k| (0..n).map(|j| a[j] * root(j * k, n)).sum()).collect()
}

pub fn fft(a: &[C]) -> Result<Vec<C>> {
    let mut data = a.to_vec();
    Planner::new().fft(a.len())?.forward(&mut data)?;
    Ok(data)
}

fn by_recipe(recipe: &str, a: &[C]) -> Result<Vec<C>> {
    let mut data = a.to_vec();
    Planner::new().fft_from_recipe(&recipe.parse()?)?.forward(&mut data)?;
    Ok(data)
}

/// §1.1 and §1.2. Of real data, the symmetric part has the real spectrum, and the other the rest.
#[test]
fn definition_and_symmetries() -> Result<()> {
    assert_tight(&by_recipe("direct(4)", &X.map(C::from))?, &FX);
    let part = |sign: f64| [0, 1, 2, 3].map(|k| C::from(X[k] + sign * X[(4 - k) % 4]));
    assert_tight(&fft(&part(1.0))?, &FX.map(|c| c + c.conj()));
    assert_tight(&fft(&part(-1.0))?, &FX.map(|c| c - c.conj()));
    Ok(())
}

/// §1.3, §1.5 and §1.6
#[test]
fn every_radix() -> Result<()> {
    for recipe in ["radix(2,2)", "radix(4)"] {
        assert_tight(&by_recipe(recipe, &X.map(C::from))?, &FX);
    }
    for (recipe, len) in [("radix(4,4,2)", 32), ("radix(3,3,3)", 27), ("split(64,8)", 512)] {
        assert_tight(&by_recipe(recipe, &sample(len))?, &direct_sum(&sample(len)));
    }
    Ok(())
}

/// §1.3. Weights e^(2πi·s·k/n) on the data delay the spectrum by s.
#[test]
fn fourier_shift() -> Result<()> {
    let shifted = [0, 1, 2, 3].map(|k| X[k] * root(k, 4).conj());
    assert_tight(&fft(&shifted)?, &[FX[3], FX[0], FX[1], FX[2]]);
    Ok(())
}

/// §1.4. The spectrum of a delayed impulse shows the twiddles, which must not be worse than the
/// recurrence's.
#[test]
fn twiddles() -> Result<()> {
    let mut impulse = vec![C::ZERO; 1024];
    impulse[1] = C::ONE;
    for (k, twiddle) in fft(&impulse)?.into_iter().enumerate() {
        assert!((twiddle - root(k, 1024)).norm() <= 1.2e-15, "{k}: {twiddle}");
    }
    Ok(())
}

/// §1.7
#[test]
fn other_sign() -> Result<()> {
    let swap = |a: &[C]| a.iter().map(|z| C::new(z.im, z.re)).collect::<Vec<_>>();
    let (a, mut expected) = (sample(12), sample(12));
    Planner::new().fft(12)?.with_norm(Norm::Unscaled).inverse(&mut expected)?;
    assert_tight(&swap(&fft(&swap(&a))?), &expected);
    let mut reversed = fft(&a)?;
    reversed[1..].reverse();
    assert_tight(&reversed, &expected);
    Ok(())
}

/// §1.8
#[test]
fn real_data() -> Result<()> {
    let (mut plan, mut spectrum, mut back) = (Planner::new().real_fft(4)?, [C::ZERO; 3], [0.0; 4]);
    plan.forward_into(&X, &mut spectrum)?;
    assert_tight(&spectrum, &FX[..3]);
    plan.inverse_into(&spectrum, &mut back)?;
    assert_tight(&back, &X);
    Ok(())
}

/// §1.8. Four points are too few to tell the layouts apart.
#[test]
fn layouts_of_real_spectra() -> Result<()> {
    let mut packed = [0.0; 4];
    Packing::Halfcomplex.pack(&FX[..3], &mut packed)?;
    assert_eq!(packed, [10.0, -2.0, -2.0, 2.0]);

    let spectrum = [C::new(1.0, 0.0), C::new(2.0, -2.0), C::new(3.0, -3.0), C::new(4.0, 0.0)];
    let layouts = [
        (Packing::Halfcomplex, [1.0, 2.0, 3.0, 4.0, -3.0, -2.0]),
        (Packing::Parallel, [1.0, 2.0, 3.0, 4.0, -2.0, -3.0]),
        (Packing::Paired, [1.0, 4.0, 2.0, -2.0, 3.0, -3.0]),
    ];
    for (packing, expected) in layouts {
        let (mut packed, mut back) = ([0.0; 6], [C::ZERO; 4]);
        packing.pack(&spectrum, &mut packed)?;
        packing.unpack(&packed, &mut back)?;
        assert_eq!((packed, back), (expected, spectrum));
    }
    Ok(())
}

/// §1.9
#[test]
fn two_dimensions() -> Result<()> {
    let mut data = X.map(C::from);
    Planner::new().fft_nd(&[2, 2])?.forward(&mut data)?;
    assert_tight(&data, &[10.0, -2.0, -4.0, 0.0].map(C::from));
    Ok(())
}

/// §1.10
#[test]
fn matrix_algorithm() -> Result<()> {
    for recipe in ["matrix(radix(3), radix(4), panel=2)", "matrix(radix(4), radix(3), panel=2)"] {
        assert_tight(&by_recipe(recipe, &sample(12))?, &direct_sum(&sample(12)));
    }
    Ok(())
}

/// §1.11. The engine's tests run the printed code against the definition.
#[test]
fn generated_code() -> Result<()> {
    let codelet = Codelet::new(4)?;
    assert_eq!((codelet.additions, codelet.multiplications, codelet.multiply_adds), (16, 0, 0));
    assert_eq!(codelet.to_string().matches("let ").count(), 16);
    Ok(())
}
