//! `next_fast_len`, the shifts and the frequencies.

use radixon::{
    fftfreq, fftshift, fftshift_axes, ifftshift, ifftshift_axes, next_fast_len, rfftfreq,
};

use crate::support::rough_part;

#[test]
fn a_fast_length_is_smooth_and_near() {
    let mut last = 1;
    for n in (1..3000).chain([65_537, 1_000_003, (1 << 40) + 1]) {
        let fast = next_fast_len(n).unwrap();
        assert!(fast >= n.max(last) && fast <= n + n.div_ceil(4), "{n} gives {fast}");
        assert_eq!(rough_part(fast), 1, "{n} gives {fast}");
        assert_eq!(next_fast_len(fast).unwrap(), fast);
        last = fast;
    }
    assert_eq!(next_fast_len(1 << 20).unwrap(), 1 << 20);
    assert!(next_fast_len(usize::MAX).is_err());
}

#[test]
fn a_shift_puts_frequency_zero_in_the_middle() {
    let (mut even, mut odd) = ([0, 1, -2, -1], [0, 1, 2, -2, -1]);
    fftshift(&mut even);
    fftshift(&mut odd);
    assert_eq!((even, odd), ([-2, -1, 0, 1], [-2, -1, 0, 1, 2]));
    ifftshift(&mut even);
    ifftshift(&mut odd);
    assert_eq!((even, odd), ([0, 1, -2, -1], [0, 1, 2, -2, -1]));
    fftshift::<u8>(&mut []);
}

#[test]
fn arrays_shift_along_the_axes_given() {
    let shape = [3, 4, 5];
    let indices: Vec<_> = (0..60).map(|at| [at / 20, at / 5 % 4, at % 5]).collect();
    for axes in [&[][..], &[0], &[1], &[2], &[2, 0], &[0, 1, 2]] {
        let mut shifted = indices.clone();
        fftshift_axes(&mut shifted, &shape, axes).unwrap();
        for (from, to) in shifted.iter().zip(&indices) {
            for (axis, n) in shape.into_iter().enumerate() {
                let shift = if axes.contains(&axis) { n / 2 } else { 0 };
                assert_eq!((from[axis] + shift) % n, to[axis], "{axes:?}");
            }
        }
        ifftshift_axes(&mut shifted, &shape, axes).unwrap();
        assert_eq!(shifted, indices);
    }
}

#[test]
fn frequencies_are_in_cycles_per_unit() {
    assert_eq!(fftfreq::<f64>(1, 1.0).unwrap(), [0.0]);
    assert_eq!(fftfreq::<f64>(4, 0.5).unwrap(), [0.0, 0.5, -1.0, -0.5]);
    assert_eq!(fftfreq::<f32>(5, 0.1).unwrap(), [0.0, 2.0, 4.0, -4.0, -2.0]);
    assert_eq!(rfftfreq::<f64>(4, 0.5).unwrap(), [0.0, 0.5, 1.0]);
    assert_eq!(rfftfreq::<f32>(5, 0.1).unwrap(), [0.0, 2.0, 4.0]);
    assert!(fftfreq::<f32>(0, 1.0).is_err() && rfftfreq::<f32>(0, 1.0).is_err());
}
