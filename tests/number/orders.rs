//! Each order of convergence, measured: with b_k the correct bits after step k, it is the limit of
//! (b_(k+1) - b_k)/(b_k - b_(k-1)), in which the error's constant factor cancels.

use std::iter::{once, repeat_with, successors};

use radixon::Result;
use radixon::number::iterate::{
    Pade, RootMethod, Solver, aitken, landen_products, quotient_derivatives, rational_sqrt_step,
};
use radixon::number::{Agm, BigFloat, BigInt, Matrix, PiMethod, Real, agm, elliptic_k};

const PRECISION: u64 = 6000;

fn number(value: f64) -> BigFloat {
    BigFloat::new(value, PRECISION)
}

#[track_caller]
fn assert_order(
    what: impl std::fmt::Debug,
    estimates: impl Iterator<Item = Result<BigFloat>>,
    limit: &BigFloat,
    order: impl Into<f64>,
) {
    let correct = |x: Result<BigFloat>| {
        let error = (x.unwrap() - limit).abs().with_precision(53);
        if error == 0.0 { f64::INFINITY } else { -error.ln().to_f64() / 2_f64.ln() }
    };
    let usable = |&bits: &f64| bits < 0.7 * limit.precision() as f64;
    let bits: Vec<f64> = estimates.take(40).map(correct).take_while(usable).collect();
    let [.., a, b, c] = bits[..] else { panic!("{what:?}: only {bits:?}") };
    let measured = (c - b) / (b - a);
    assert!((measured / order.into() - 1.0).abs() < 0.02, "{what:?}: {measured} from {bits:?}");
}

fn orbit<T: Clone>(start: T, step: impl Fn(&T) -> Result<T>) -> impl Iterator<Item = Result<T>> {
    let mut x = start.clone();
    once(Ok(start)).chain(repeat_with(move || step(&x).inspect(|next| x = next.clone())))
}

#[test]
fn pi() {
    let pi = BigFloat::pi(2 * PRECISION);
    for &method in PiMethod::all() {
        assert_order(method, method.iterates(pi.precision()), &pi, method.order());
    }
}

#[test]
fn pade_steps_for_roots() {
    let d = number(2.0);
    for (i, j) in [(1, 0), (0, 1), (2, 0), (1, 1), (3, 0), (1, 2), (2, 2), (3, 2)] {
        let (pade, order) = (Pade::new(i, j), i + j + 1);
        for degree in [2, 3, 7] {
            let root = d.root(degree);
            let steps = orbit(&root * 1.01, |x| pade.root_step(&d, degree, x));
            assert_order((pade, degree), steps, &root, order);
            let steps = orbit(1.01 / &root, |x| pade.inverse_root_step(&d, degree, x));
            assert_order((pade, degree, "inverse"), steps, &(1.0 / root), order);
        }
        let steps = orbit(number(1.4), |x| pade.root_step(&d, 2, &(&d / x)));
        assert_order((pade, "from d/x"), steps, &d.sqrt(), order);
    }
    for order in 2..5 {
        let steps =
            orbit(number(0.3), |x| Pade::series(order).inverse_root_step(&number(3.0), 1, x));
        assert_order("reciprocal", steps, &(1.0 / number(3.0)), order);
    }
}

#[test]
fn pade_steps_for_log_and_exp() {
    let d = number(2.0);
    let (log, exp) = (d.ln(), d.exp());
    for (i, j) in [(1, 0), (3, 0), (1, 1), (2, 1), (2, 2), (3, 2)] {
        let (pade, order) = (Pade::new(i, j), i + j + 1);
        assert_order((pade, "log"), orbit(number(0.7), |x| pade.log_step(&d, x)), &log, order);
        assert_order((pade, "exp"), orbit(number(7.4), |x| pade.exp_step(&d, x)), &exp, order);
    }
}

#[test]
fn root_methods() -> Result<()> {
    for d in [0.003, 2.0, 777.0].map(number) {
        let start = d.to_f64().sqrt() * 1.01;
        let mut cases = vec![
            (RootMethod::Coupled { start }, d.sqrt(), 2),
            (RootMethod::QuadraticProduct, d.sqrt(), 2),
            (RootMethod::CubicProduct, d.sqrt(), 3),
        ];
        for (degree, order) in [(2, 2), (3, 2), (3, 3), (5, 4)] {
            let root = d.root(degree);
            cases.push((RootMethod::Goldschmidt { degree, order }, root.clone(), order));
            cases.push((RootMethod::InverseGoldschmidt { degree, order }, 1.0 / root, order));
        }
        for (method, root, order) in cases {
            assert_order((method, d.to_f64()), method.iterates(&d)?, &root, order);
        }
    }
    for order in 2..6 {
        let step = |(p, q): &(BigInt, BigInt)| rational_sqrt_step(&2.into(), (p, q), order);
        let float = |x| BigFloat::from_integer(&x, PRECISION);
        let steps = orbit((3.into(), 2.into()), step).map(|x| x.map(|(p, q)| float(p) / float(q)));
        assert_order("rational", steps, &number(2.0).sqrt(), order);
    }
    Ok(())
}

/// The value and derivatives of a polynomial, whose constant term comes first.
fn derivatives(polynomial: &[f64], x: &BigFloat) -> Vec<BigFloat> {
    let derive = |p: &Vec<f64>| Some((1..p.len()).map(|k| k as f64 * p[k]).collect());
    let value = |p: Vec<f64>| p.iter().rev().fold(x.constant(0.0), |sum, &c| sum * x + c);
    successors(Some(polynomial.to_vec()), derive).take(7).map(value).collect()
}

#[test]
fn solvers() -> Result<()> {
    let step = |solver: Solver, f: &[f64], x: &BigFloat| solver.step(x, &derivatives(f, x));
    // (x² - 2)(x + 3), and (x² - 2)², whose values near the root need twice the precision.
    let (simple, double) = ([-6.0, -2.0, 3.0, 1.0], [4.0, 0.0, -4.0, 0.0, 1.0]);
    let (root, start) = (number(2.0).sqrt(), BigFloat::new(1.5, 3 * PRECISION));
    let special =
        [Solver::Damped(0.5), Solver::Reciprocal, Solver::CubicReciprocal, Solver::Parabola];
    let families = (2..7).flat_map(|order| [Solver::Householder(order), Solver::Schroeder(order)]);
    for solver in families.chain(special) {
        let steps = orbit(number(1.5), |x| step(solver, &simple, x));
        assert_order(solver, steps, &root, solver.order());
    }

    let newton = Solver::Householder(2);
    assert_order("double", orbit(start.clone(), |x| step(newton, &double, x)), &root, 1);
    assert_order(
        "p = 2",
        orbit(start.clone(), |x| step(Solver::Multiple(2), &double, x)),
        &root,
        2,
    );
    for solver in [newton, Solver::Householder(4)] {
        let of_quotient =
            |x: &BigFloat| solver.step(x, &quotient_derivatives(&derivatives(&double, x))?);
        assert_order((solver, "f/f1"), orbit(start.clone(), of_quotient), &root, solver.order());
    }

    for (solver, f, order) in
        [(newton, &double[..], 2), (newton, &simple, 3), (Solver::Schroeder(3), &simple, 5)]
    {
        let lifted = |x: &BigFloat| {
            let next = step(solver, f, x)?;
            aitken(&[x.clone(), next.clone(), step(solver, f, &next)?])
        };
        assert_order((solver, "Aitken"), orbit(start.clone(), lifted), &root, order);
    }
    Ok(())
}

#[test]
fn means() -> Result<()> {
    let (a, b) = (number(1.0), number(0.25));
    for (mut state, order) in [(Agm::new(&a, &b)?, 2), (Agm::quartic(&a, &b)?, 4)] {
        let limit = state.clone().converge()?;
        assert!((limit.sum() - Agm::new(&a, &b)?.converge()?.sum()).abs().scale(5970) < 1.0);
        let means = repeat_with(|| {
            state.step();
            Ok(state.mean())
        });
        assert_order("AGM", means, &agm(&a, &b)?, order);
    }
    assert_order("Landen", landen_products(&b), &elliptic_k(&(1.0 - b.square()).sqrt())?, 2);
    Ok(())
}

#[test]
fn matrices() -> Result<()> {
    let a = Matrix::new(2, 2, [1.0, 0.25, 0.0, 0.75].map(number).to_vec())?;
    let corner = |x: Result<Matrix<BigFloat>>| Ok(x?.entries()[1].clone());
    let steps = orbit(a.clone(), Matrix::orthogonal_step).map(corner);
    assert_order("orthogonal", steps, &corner(a.nearest_orthogonal())?, 2);
    let start = Matrix::new(2, 2, [0.5, 0.0, 0.125, 0.375].map(number).to_vec())?;
    let steps = orbit(start, |x| a.pseudo_inverse_step(x)).map(corner);
    assert_order("inverse", steps, &corner(a.pseudo_inverse())?, 2);
    Ok(())
}

#[test]
fn a_step_that_has_no_meaning_is_an_error() {
    let steps = [
        Pade::series(1).root_step(&2.0, 2, &1.0),
        Pade::NEWTON.inverse_root_step(&2.0, 0, &1.0),
        Pade::NEWTON.root_step(&2.0, 2, &0.0),
        Pade::new(1, 2).log_step(&2.0, &1.0),
        Solver::Householder(1).step(&1.0, &[1.0]),
        Solver::Schroeder(3).step(&1.0, &[1.0, 1.0]),
        Solver::Householder(2).step(&1.0, &[1.0, 0.0]),
    ];
    assert!(steps.iter().all(Result::is_err), "{steps:?}");
    assert!(RootMethod::CubicProduct.iterates(&-1.0).is_err());
    assert!(RootMethod::Goldschmidt { degree: 0, order: 2 }.iterates(&1.0).is_err());
}
