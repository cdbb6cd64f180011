//! Races the toolkit's permutations against `slice::reverse`, and its generators against itertools.
//!
//! Contenders take turns within each round, and the median round counts.

use std::hint::black_box;
use std::time::Instant;

use itertools::Itertools;
use radixon::Result;
use radixon::toolkit::generate::{
    CombinationOrder, Combinations, Generator, PermutationOrder, Permutations,
};
use radixon::toolkit::permute;

const ROUNDS: usize = 9;
const SIDE: usize = 1 << 12;

/// The median time in milliseconds of each of `count` contenders.
fn race(count: usize, mut run: impl FnMut(usize) -> Result<()>) -> Result<Vec<f64>> {
    let mut times = vec![Vec::new(); count];
    for _ in 0..ROUNDS {
        for (contender, times) in times.iter_mut().enumerate() {
            let start = Instant::now();
            run(contender)?;
            times.push(1e3 * start.elapsed().as_secs_f64());
        }
    }
    let median = |times: Vec<f64>| times.into_iter().sorted_by(f64::total_cmp).nth(ROUNDS / 2);
    Ok(times.into_iter().filter_map(median).collect())
}

fn slices() -> Result<()> {
    type Permute = fn(&mut [f64]) -> Result<()>;
    let reverse: Permute = |data| {
        data.reverse();
        Ok(())
    };
    let contenders: [(&str, &str, Permute); 6] = [
        ("slice::reverse", "", reverse),
        ("gray", "1.5", permute::gray),
        ("inverse_gray", "1.5", permute::inverse_gray),
        ("bit_reverse", "3", permute::bit_reverse),
        ("transpose, square", "3", |data| permute::transpose(data, SIDE, SIDE)),
        ("transpose, 3500 × 4750", "", |data| {
            permute::transpose(&mut data[..3500 * 4750], 3500, 4750)
        }),
    ];
    let mut data: Vec<f64> = (0..SIDE * SIDE).map(|k| k as f64).collect();
    let times = race(contenders.len(), |k| contenders[k].2(black_box(&mut data)))?;
    println!("{:<24}{:>10}{:>12}{:>10}", "2^24 f64", "ms", "/ reverse", "at most");
    for ((name, target, _), time) in contenders.iter().zip(&times) {
        println!("{name:<24}{time:>10.2}{:>12.2}{target:>10}", time / times[0]);
    }
    Ok(())
}

/// Both sides hand every item to this, so that neither can skip making one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Digest(usize);

impl Digest {
    fn add(&mut self, item: &[usize]) {
        let item = black_box(item);
        self.0 = self.0.rotate_left(1) ^ item[0] ^ (item[item.len() - 1] << 8);
    }
}

fn generator<G, I>(name: &str, ours: impl Fn() -> Result<G>, theirs: impl Fn() -> I) -> Result<()>
where
    G: Generator<Item = [usize]>,
    I: Iterator<Item = Vec<usize>>,
{
    let mut digests = [Digest::default(); 2];
    let times = race(2, |contender| {
        let mut digest = Digest::default();
        match contender {
            0 => ours()?.for_each(|item| digest.add(item)),
            _ => theirs().for_each(|item| digest.add(&item)),
        }
        digests[contender] = digest;
        Ok(())
    })?;
    assert_eq!(digests[0], digests[1], "{name}: the lists differ");
    println!(
        "{name:<24}{:>10.2}{:>12.2}{:>10.2}{:>10}",
        times[0],
        times[1],
        times[1] / times[0],
        3
    );
    Ok(())
}

fn main() -> Result<()> {
    slices()?;
    println!("\n{:<24}{:>10}{:>12}{:>10}{:>10}", "", "ms", "itertools", "speed-up", "at least");
    let n = black_box(10);
    generator(
        "permutations of 10",
        || Permutations::new(n, PermutationOrder::Lexicographic),
        || (0..n).permutations(n),
    )?;
    for (n, k) in black_box([(24, 12), (200, 3)]) {
        generator(
            &format!("combinations, {k} of {n}"),
            || Combinations::new(n, k, CombinationOrder::Lexicographic),
            || (0..n).combinations(k),
        )?;
    }
    Ok(())
}
