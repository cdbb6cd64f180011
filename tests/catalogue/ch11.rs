//! Arithmetic: the check values. `tests/number` measures the orders of convergence.

use std::f64::consts::{FRAC_PI_2, LOG10_E, PI};

use radixon::Result;
use radixon::number::iterate::{
    LogFormula, Pade, RootMethod, Solver, aitken, landen_products, quotient_derivatives,
    rational_sqrt_step,
};
use radixon::number::{
    Agm, BigFloat, BigInt, Matrix, PiMethod, Real, Series, agm, binary_split, continued_fraction,
    convergents, elliptic_e, elliptic_k, evaluate_fraction, sum_alternating,
    sum_alternating_partial,
};

fn number(value: f64) -> BigFloat {
    BigFloat::new(value, 1500)
}

/// ⌊-log10 error⌋.
fn digits(estimate: Result<BigFloat>, limit: &BigFloat) -> i32 {
    let error = (estimate.unwrap() - limit).abs().with_precision(53);
    (-error.ln().to_f64() * LOG10_E).floor() as i32
}

#[track_caller]
fn assert_digits(estimates: impl Iterator<Item = Result<BigFloat>>, limit: &BigFloat, all: &[i32]) {
    assert_eq!(estimates.take(all.len()).map(|x| digits(x, limit)).collect::<Vec<_>>(), all);
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected}");
}

#[test]
fn a_product_is_a_convolution_and_its_carries() -> Result<()> {
    assert_eq!((BigInt::from(82) * BigInt::from(34))?, 2788.into());
    let product = (BigInt::from_limbs(&[2, 8])? * BigInt::from_limbs(&[4, 3])?)?;
    assert_eq!(product.limbs(), [8, 38, 24]);
    Ok(())
}

#[test]
#[expect(clippy::approx_constant)]
fn reciprocals_and_roots_by_newton() -> Result<()> {
    let first = Pade::NEWTON.inverse_root_step(&3.1415926, 1, &0.31)?;
    assert_near(first, 0.31809295, 1e-8);
    assert_near(Pade::NEWTON.inverse_root_step(&3.1415926, 1, &first)?, 0.31830974, 1e-8);
    // ∛d = d·(d²)^(-1/3).
    let x = (0..6).try_fold(0.6, |x, _| Pade::NEWTON.inverse_root_step(&4.0, 3, &x))?;
    assert_near(2.0 * x, 2_f64.cbrt(), 1e-15);
    let two = number(2.0);
    assert_digits(RootMethod::Coupled { start: 1.4 }.iterates(&two)?, &two.sqrt(), &[4, 8, 15, 30]);
    Ok(())
}

#[test]
fn rational_and_pade_steps() -> Result<()> {
    let (two, one) = (BigInt::from(2), BigInt::from(1));
    let step = |(p, q): (BigInt, BigInt), order| rational_sqrt_step(&two, (&p, &q), order);
    let start = || (one.clone(), one.clone());
    for (order, p, q) in [(2, 3, 2), (3, 7, 5), (5, 41, 29)] {
        assert_eq!(step(start(), order)?, (p.into(), q.into()));
        let pade = Pade::new(order / 2, (order - 1) / 2);
        assert_near(pade.root_step(&2.0, 2, &1.0)?, f64::from(p) / f64::from(q), 1e-15);
    }
    assert_eq!(step(step(start(), 2)?, 3)?, step(start(), 6)?);

    let (d, a, x) = (7.0, 5.0, 1.5_f64);
    let newton = ((a - 1.0) * x + d / x.pow(4)) / a;
    let halley =
        x * ((a - 1.0) * x.pow(5) + (a + 1.0) * d) / ((a + 1.0) * x.pow(5) + (a - 1.0) * d);
    assert_near(Pade::NEWTON.root_step(&d, 5, &x)?, newton, 1e-15);
    assert_near(Pade::new(1, 1).root_step(&d, 5, &x)?, halley, 1e-15);
    let y = 1.0 - d * 0.7_f64.powi(5);
    let series = 0.7 * (1.0 + y / a + (1.0 + a) * y * y / (2.0 * a * a));
    assert_near(Pade::series(3).inverse_root_step(&d, 5, &0.7)?, series, 1e-15);
    Ok(())
}

#[test]
fn matrices() -> Result<()> {
    let rotation = Matrix::new(2, 2, vec![1.0, 0.1, 0.0, 1.0])?.nearest_orthogonal()?;
    for (&actual, expected) in rotation.entries().iter().zip([0.9988, 0.0499, -0.0499, 0.9988]) {
        assert_near(actual, expected, 5e-5);
    }
    let a = Matrix::new(2, 2, vec![1.0, 2.0, 2.0, 4.0])?;
    for (&actual, entry) in a.pseudo_inverse()?.entries().iter().zip(a.entries()) {
        assert_near(actual, entry / 25.0, 1e-16);
    }
    Ok(())
}

#[test]
fn goldschmidt_and_the_products() -> Result<()> {
    let (d, two) = (number(1.5), number(2.0));
    let inverse = RootMethod::InverseGoldschmidt { degree: 3, order: 2 };
    assert_digits(inverse.iterates(&d)?, &(1.0 / d.root(3)), &[1, 2, 4, 8, 17]);
    let mut scaled = RootMethod::Goldschmidt { degree: 3, order: 2 }.iterates(&2.0)?;
    assert_near(scaled.nth(6).unwrap()?, 2_f64.cbrt(), 1e-15);
    assert_digits(RootMethod::QuadraticProduct.iterates(&two)?, &two.sqrt(), &[1, 2, 5, 11]);
    assert_digits(RootMethod::CubicProduct.iterates(&two)?, &two.sqrt(), &[1, 6, 20]);
    Ok(())
}

#[test]
fn general_iterations() -> Result<()> {
    // x³ - 2x - 5 at 2.
    let (x, all @ [f, f1, f2, f3]) = (2.0, [-1.0, 10.0, 12.0, 6.0]);
    let cubic =
        2.0 * f * f * f1 + 2.0 * f * x * f1 * f1 + f * f * x * f2 + 2.0 * x * x * f1 * f1 * f1;
    let third = x - f / f1 - f * f * f2 / (2.0 * f1 * f1 * f1);
    for (solver, expected) in [
        (Solver::Householder(2), 2.1),
        (Solver::Householder(3), 111.0 / 53.0),
        (Solver::Schroeder(3), third),
        (Solver::Schroeder(4), third - f * f * f * (3.0 * f2 * f2 - f1 * f3) / 6e5),
        (Solver::Multiple(3), x - 3.0 * f / f1),
        (Solver::Reciprocal, x * x * f1 / (f + x * f1)),
        (Solver::Damped(0.25), x - f * (1.0 + 0.25 * f) / f1),
        (Solver::CubicReciprocal, 2.0 * x * x * x * f1 * f1 * f1 / cubic),
        (Solver::Parabola, x - f1 / f2 * (1.0 - f64::sqrt(1.0 - 2.0 * f * f2 / (f1 * f1)))),
    ] {
        assert_near(solver.step(&x, &all)?, expected, 1e-15);
    }
    assert_near(Solver::Householder(3).step(&x, &all)?, 2.0943396, 1e-7);
    assert_near(aitken(&[4.0, 8.0 / 3.0, 52.0 / 15.0])?, 19.0 / 6.0, 1e-15);

    // For x² - d, Schröder's step of order 3 on f/f1 has order 4.
    let step = |x: &BigFloat| {
        let derivatives = [x.square() - 2.0, 2.0 * x, number(2.0), number(0.0)];
        Solver::Schroeder(3).step(x, &quotient_derivatives(&derivatives)?)
    };
    assert_near(step(&number(1.0))?.to_f64(), 1.0 + 1.0 / 3.0 + 2.0 / 27.0, 1e-15);
    let root = number(2.0).sqrt();
    let [near, nearer] = [1e-20, 1e-40].map(|error| digits(step(&(&root + error)), &root));
    assert_eq!(nearer - near, 80);
    Ok(())
}

#[test]
fn the_mean_and_logarithms() -> Result<()> {
    assert_near(agm(&1.0, &2_f64.sqrt())?, 1.198140234735592, 1e-15);
    assert_near(Agm::quartic(&1.0, &2_f64.sqrt())?.converge()?.mean(), 1.198140234735592, 1e-15);
    let (x, large) = (number(0.75), number(4e10));
    assert_eq!(digits(LogFormula::Difference { epsilon: 1e-10 }.log(&x), &x.ln()), 17);
    assert_eq!(digits(LogFormula::Asymptotic.log(&large), &large.ln()), 19);
    assert_near(PI / LogFormula::Theta.log(&1e4)?, 0.34109408846046, 1e-14);
    assert!(digits(LogFormula::Theta.log(&number(2.0)), &number(2.0).ln()) > 445);

    let y = 1.0 - 2.0 * f64::exp(-0.5);
    let sixth = (30.0 - 21.0 * y + y * y) / (30.0 - 36.0 * y + 9.0 * y * y);
    assert_near(Pade::series(3).log_step(&2.0, &0.5)?, 0.5 - y - y * y / 2.0, 1e-15);
    assert_near(
        Pade::new(2, 1).log_step(&2.0, &0.5)?,
        0.5 - y * (6.0 - y) / (6.0 - 4.0 * y),
        1e-15,
    );
    assert_near(Pade::new(3, 2).log_step(&2.0, &0.5)?, 0.5 - y * sixth, 1e-15);
    for (pade, e) in [(Pade::series(3), 2.5), (Pade::new(1, 1), 3.0), (Pade::new(2, 2), 19.0 / 7.0)]
    {
        assert_near(pade.exp_step(&1.0, &1.0)?, e, 1e-15);
    }
    assert!(digits(Ok(4.0 * number(1.0).atan()), &BigFloat::pi(1600)) > 450);
    Ok(())
}

#[test]
fn elliptic_integrals() -> Result<()> {
    let (k, e) = (elliptic_k(&0.6)?, elliptic_e(&0.6)?);
    assert_near(k, 1.750753802915753, 1e-15);
    assert_near(e, 1.418083394448724, 1e-15);
    let (other_k, other_e) = (elliptic_k(&0.8)?, elliptic_e(&0.8)?);
    assert_near(landen_products(&0.8).nth(4).unwrap()?, k, 1e-15);
    assert_near(landen_products(&0.6).nth(4).unwrap()?, other_k, 1e-15);
    assert_near(e * other_k + other_e * k - k * other_k, FRAC_PI_2, 2e-15);
    Ok(())
}

#[test]
fn iterations_for_pi() {
    let table: [(PiMethod, &[i32]); 21] = [
        (PiMethod::Chudnovsky, &[13, 27, 41]),
        (PiMethod::Agm, &[0, 2, 8, 18]),
        (PiMethod::AgmPlus, &[2, 6, 15, 34]),
        (PiMethod::AgmMinus, &[-1, 0, 3, 9]),
        (PiMethod::Agm4, &[2, 18, 83]),
        (PiMethod::Agm4Plus, &[6, 34, 147]),
        (PiMethod::Agm4Minus, &[0, 9, 46]),
        (PiMethod::Schoenhage, &[1, 4, 9, 20]),
        (PiMethod::SchoenhageMean, &[3, 8, 18, 40]),
        (PiMethod::Product, &[2, 8, 18, 40]),
        (PiMethod::CubicAgm, &[0, 5, 21, 70]),
        (PiMethod::Modular3, &[1, 9, 33, 106]),
        (PiMethod::Borwein2, &[0, 2, 8, 18]),
        (PiMethod::Borwein4, &[8, 40, 170]),
        (PiMethod::Borwein4R16, &[18, 83, 344]),
        (PiMethod::Borwein5, &[4, 30, 166]),
        (PiMethod::Borwein3, &[5, 21, 70, 217]),
        (PiMethod::Borwein9, &[0, 21, 217]),
        (PiMethod::Multiplier2, &[0, 3, 8, 18]),
        (PiMethod::Modulus2, &[0, 3, 8, 18]),
        (PiMethod::Modulus4, &[8, 40, 170]),
    ];
    assert_eq!(table.len(), PiMethod::all().len());
    for (method, expected) in table {
        println!("{method}");
        assert_digits(method.iterates(1500), &BigFloat::pi(1500), expected);
    }
}

#[test]
fn binary_splitting() -> Result<()> {
    // arctan(1/10), whose term k is the last times -(2k - 1)/(100·(2k + 1)).
    let term = |k: u64| match k as i64 {
        0 => Series::term(1.into(), 1.into(), 10.into()),
        k => Series::term(1.into(), (1 - 2 * k).into(), (200 * k + 100).into()),
    };
    for sum in [Series::sum(0..3, term)?, Series::sum(0..2, term)?.join(&term(2)?)?] {
        let (p, q) = sum.fraction();
        assert_eq!((p * BigInt::from(1_500_000))?, (q * BigInt::from(149_503))?);
    }

    // The product of the matrices (r, 10; 0, 1), as their first rows.
    let leaf = |k: u64| {
        let k = number(k as f64);
        let ratio = (2.0 * &k - 1.0) * (&k + 2.0) / (3.0 * (3.0 * &k + 2.0) * (3.0 * &k + 4.0));
        Ok((ratio, number(10.0)))
    };
    let (_, corner) = binary_split(0..100, leaf, |(a, b), (c, d)| Ok((&a * c, a * d + b)))?;
    assert!(digits(Ok(corner - 6.0), &BigFloat::pi(1500)) > 110);
    Ok(())
}

#[test]
fn alternating_series() -> Result<()> {
    let terms: Vec<_> = (0..8).map(|k| number(-1.0).pow(k) / (2 * k + 1) as f64).collect();
    let partial = |n: usize| terms[..n].iter().fold(number(0.0), |sum, term| sum + term);
    let sums: Vec<_> = (1..=8).map(partial).collect();
    for sum in [sum_alternating(&terms)?, sum_alternating_partial(&sums)?] {
        assert!((sum * 4_284_789_795.0 - 3_365_266_048.0).abs() < 1e-300);
    }
    Ok(())
}

#[test]
fn continued_fractions() -> Result<()> {
    let terms = continued_fraction(&PI)?;
    assert_eq!(terms[..5], [3, 7, 15, 1, 292].map(BigInt::from));
    let simple = terms[1..].iter().map(|b| (1.into(), b.clone()));
    assert_eq!(convergents(3.into(), simple).nth(4).unwrap()?, (103_993.into(), 33_102.into()));
    let backwards = evaluate_fraction(&3.0, &[7.0, 15.0, 1.0, 292.0].map(|b| (1.0, b)))?;
    assert_near(backwards, 103_993.0 / 33_102.0, 1e-15);
    // 4/π = 1 + 1²/(3 + 2²/(5 + …)).
    let general = (1..4).map(|k: i32| ((k * k).into(), (2 * k + 1).into()));
    assert_eq!(convergents(1.into(), general).last().unwrap()?, (204.into(), 160.into()));
    Ok(())
}
