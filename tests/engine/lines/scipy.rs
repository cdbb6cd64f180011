//! Conventions, against the values that scipy_values.py stored.

use radixon::{Complex, Contour, Planner};

use crate::support::output;

fn signal(len: usize) -> Vec<f64> {
    (0..len).map(|j| ((7 * j * j + 3 * j + 5) % 11) as f64 - 4.0).collect()
}

fn chirp(contour: Contour) -> Vec<f64> {
    let input: Vec<_> = signal(9).into_iter().map(Complex::from).collect();
    let result = output(6, |y| Planner::new().czt(9, contour)?.forward_into(&input, y));
    result.into_iter().flat_map(|z| [z.re, z.im]).collect()
}

#[test]
fn results_are_those_of_scipy() {
    let (planner, cases) = (Planner::new(), include_str!("scipy_values.txt").lines());
    assert_eq!(cases.clone().count(), 148);
    for (case, values) in cases.map(|line| line.split_once(": ").unwrap()) {
        let actual = match Vec::from_iter(case.split(' '))[..] {
            ["czt"] => {
                chirp(Contour::spiral(6, Some(Complex::new(0.9, -0.4)), Complex::new(1.1, 0.2)))
            }
            ["circle"] => chirp(Contour::spiral(6, None, 1.0.into())),
            ["zoom", endpoint] => {
                chirp(Contour::zoom(6, [100.0, 350.0], 1000.0, endpoint == "True"))
            }
            [name, kind, norm, len, orthogonalize] => {
                let (kind, len) = (kind.parse().unwrap(), len.parse().unwrap());
                let plan = if name.ends_with("dct") {
                    planner.dct(len, kind)
                } else {
                    planner.dst(len, kind)
                };
                let mut plan = plan.unwrap().with_norm(norm.parse().unwrap());
                if orthogonalize != "None" {
                    plan = plan.with_orthogonalize(orthogonalize == "True");
                }
                let mut data = signal(len);
                if name.starts_with('i') {
                    plan.inverse(&mut data)
                } else {
                    plan.forward(&mut data)
                }
                .unwrap();
                data
            }
            _ => panic!("{case}"),
        };
        let expected: Vec<f64> = values.split(' ').map(|value| value.parse().unwrap()).collect();
        assert_eq!(actual.len(), expected.len());
        assert!(
            actual.iter().zip(&expected).all(|(a, e)| (a - e).abs() < 1e-10),
            "{case}: {actual:?}"
        );
    }
}
