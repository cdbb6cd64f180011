//! Walsh transforms.

use radixon::{Mode, Norm, Planner, SlantOrder, WalshOrder};

use crate::support::*;

#[test]
fn orders() {
    let cases = [
        (WalshOrder::Natural, [31, -3, 5, -1, -13, 13, -7, -1]),
        (WalshOrder::Paley, [31, -13, 5, -7, -3, 13, -1, -1]),
        (WalshOrder::Sequency, [31, -13, -7, 5, -1, -1, 13, -3]),
        (WalshOrder::Hartley, [31, -7, -1, 13, -3, -1, 5, -13]),
        (WalshOrder::Gray, [31, -1, -7, -13, -13, -1, -5, -3]),
    ];
    for (order, expected) in cases {
        assert_transform(Planner::new().walsh(8, order), &V, &expected.map(f64::from));
        let mut data = V.map(|v| v as i32);
        Planner::new().integer_walsh(8, order).unwrap().forward(&mut data).unwrap();
        assert_eq!(data, expected);
    }
}

#[test]
fn dyadic_convolution() {
    assert_eq!(radixon::convolve(&X, &Y, Mode::Dyadic).unwrap(), [70.0, 68.0, 62.0, 60.0]);
    assert_eq!(radixon::correlate(&X, &Y, Mode::Dyadic).unwrap(), [70.0, 68.0, 62.0, 60.0]);
    let acyclic = radixon::convolve_dyadic_acyclic(&X, &Y).unwrap();
    assert_eq!(acyclic, [17.0, 16.0, 23.0, 22.0, 39.0, 38.0, 53.0, 52.0]);
}

/// A row of the unscaled transform, which is a column of its transpose.
fn slant_row(order: SlantOrder, row: usize) -> [f64; 8] {
    let mut data = [0.0; 8];
    data[row] = 1.0;
    Planner::new().slant(8, order).unwrap().with_norm(Norm::Unscaled).inverse(&mut data).unwrap();
    data
}

#[test]
fn slant() {
    let ramp = [1.5275, 1.0911, 0.6547, 0.2182, -0.2182, -0.6547, -1.0911, -1.5275];
    assert_close(&slant_row(SlantOrder::Natural, 4), &ramp);
    for k in 0..8 {
        let row = slant_row(SlantOrder::Sequency, k);
        assert_eq!(row.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count(), k);
    }
}
