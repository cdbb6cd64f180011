//! Every set of kernels that this CPU can run, those that no planner would choose here among them.

use super::{Columns, Compiled, Ladder, TABLE, Trip};
use crate::kernel::Grid;
use crate::modular::{Modulus, ntt_primes, root_of_unity};
use crate::simd::Token;

/// Each set at its largest modulus, with the shortest table.
fn ladders<W: Compiled>(order: usize) -> impl Iterator<Item = Ladder<W>> {
    W::sets(Token::from_environment().unwrap()).iter().map(move |kernels| {
        let p = ntt_primes(order, kernels.modulus_bits).unwrap().next().unwrap();
        let root = (root_of_unity(order, p).unwrap(), order as u64);
        Ladder::new(kernels, Modulus::of(p), root, TABLE).unwrap()
    })
}

fn value<W: Compiled>(x: &[W], z: u64, m: &Modulus) -> u64 {
    x.iter().rev().fold(0, |sum, &x| m.add(m.mul(sum, z), x.into()))
}

fn nodes<W: Compiled>() {
    for ladder in ladders::<W>(1 << 20) {
        let (field, m) = (&ladder.field, ladder.field.modulus());
        for (len, node) in [(256, 0), (512, 1), (1024, 777), (1 << 15, 0), (1 << 15, 5)] {
            let x = Vec::from_iter(m.geometric(3, 0x1234_5679).take(len).map(|x| W::truncate(!x)));
            let mut y = x.clone();
            field.reduce(&mut y, None, false);
            ladder.run(&mut y, node, Trip::Down);
            for k in [0, 1, len / 3, len - 1] {
                let z = ladder.twiddle((node * len + k) / 2, false);
                let z = if k % 2 == 1 { m.get() - z } else { z };
                assert_eq!(y[k].into(), value(&x, z, m), "{k} of node {node} of {len} mod {m:?}");
            }
            ladder.run(&mut y, node, Trip::Up);
            field.export(&mut y, Some(field.factor(m.inverse(len as u64).unwrap())));
            assert!(x.iter().zip(y).all(|(&x, y)| x.into() % m.get() == y.into()));
        }
    }
}

#[test]
fn every_set_transforms_every_kind_of_node() {
    nodes::<u32>();
    nodes::<u64>();
}

#[test]
fn every_set_squares_through_any_number_of_rows() {
    const WIDTH: usize = 64;
    for ladder in ladders::<u64>(1 << 20) {
        let (field, m) = (&ladder.field, ladder.field.modulus());
        for rows in 1..=37 {
            let transform = Columns { ladder: &ladder, node: 0, rows };
            let (height, len) = (transform.height(), rows * WIDTH);
            let mut x = vec![0; height * WIDTH];
            x.iter_mut().zip(m.geometric(3, 0x1234_5679).take(len / 2)).for_each(|(x, y)| *x = y);
            let expected = m.pow(value(&x, 12345, m), 2);
            field.import(&mut x);
            transform.split(&mut Grid::new(&mut x, height, WIDTH), 0..WIDTH, rows.div_ceil(2));
            for (k, row) in x[..len].chunks_mut(WIDTH).enumerate() {
                ladder.run(row, k, Trip::Through(None, field.shrink(height * WIDTH)));
            }
            transform.join(&mut Grid::new(&mut x, height, WIDTH), 0..WIDTH, None);
            assert_eq!(value(&x[..len], 12345, m), expected, "{rows} rows mod {m:?}");
        }
    }
}
