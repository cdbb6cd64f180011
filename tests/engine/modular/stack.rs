//! The modular plans run on a small stack, and without allocating.

use radixon::modular::ntt_primes;
use radixon::{Mode, Planner, Word};

use crate::allocation::CALLS;
use crate::support::{bearable, planners};

#[track_caller]
fn without_allocating(run: impl FnOnce() -> radixon::Result<()>) {
    let before = CALLS.get();
    run().unwrap();
    assert_eq!(CALLS.get(), before);
}

fn transforms<W: Word + TryFrom<u64>>(planner: &Planner, len: usize, bits: u32) {
    let word = |x: u64| W::try_from(x).ok().unwrap();
    let modulus = word(ntt_primes(len, bits).unwrap().next().unwrap());
    let mut ntt = planner.ntt(len, modulus).unwrap();
    let mut hartley = planner.modular_hartley(len, modulus).unwrap();
    let x: Vec<W> = (0..len as u64).map(word).collect();
    let mut y = x.clone();
    without_allocating(|| {
        ntt.forward(&mut y).and(ntt.inverse(&mut y))?;
        hartley.forward(&mut y).and(hartley.inverse(&mut y))
    });
    assert!(x == y, "{ntt:?}");
}

fn convolutions(planner: &Planner, [a, b]: [&[usize]; 2], mode: Mode) {
    let mut exact = planner.exact_correlation_nd(a, b, mode).unwrap();
    let mut modular = planner.modular_correlation_nd(a, b, mode, 1 << 63).unwrap();
    let [a, b] = [a, b].map(|shape| vec![1 << 24; shape.iter().product()]);
    let (mut integers, mut residues) = (vec![0; exact.output_len()], vec![0; exact.output_len()]);
    without_allocating(|| exact.run(&a, &b, &mut integers));
    let [a, b] = [a, b].map(|x| Vec::from_iter(x.into_iter().map(|x| x as u64)));
    without_allocating(|| modular.run(&a, &b, &mut residues));
    assert!(integers.into_iter().map(|x| x as u64).eq(residues), "{exact:?}");
}

#[test]
fn every_arithmetic_and_method() {
    let work = || {
        for planner in planners() {
            for len in [12, 1024, 2048] {
                [30, 32].into_iter().for_each(|bits| transforms::<u32>(&planner, len, bits));
                [50, 62, 64].into_iter().for_each(|bits| transforms::<u64>(&planner, len, bits));
            }
            let shapes: [[&[usize]; 2]; 4] =
                [[&[9], &[3]], [&[3000], &[70]], [&[20, 20], &[9, 9]], [&[9000], &[9000]]];
            for shapes in bearable(shapes, |shapes| shapes[0][0]) {
                convolutions(&planner, shapes, Mode::Cyclic);
            }
        }
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}
