//! Races `radixon::Ntt` against tfhe-ntt: `race-ntt [--ordered] [--bits=N]... [LOG2_LENGTH]...`
//!
//! Both do the one transform that tfhe-ntt has: negacyclic, in place, to bit-reversed order and
//! back, unscaled, on one thread, with the same prime and root and the same aligned buffer.
//! With `--ordered` radixon also puts its spectrum in order, which its peer still does not.

use std::hint::black_box;
use std::time::{Duration, Instant};

use radixon::modular::ntt_primes;
use radixon::{Norm, Planner, Word};
use tfhe_ntt::{prime32, prime64};

const ROUNDS: usize = 15;
const ROUND: Duration = Duration::from_millis(1);

type Run<'a, W> = &'a mut dyn FnMut(&mut [W]);

/// The median seconds of each contender, over alternating rounds.
fn race<W>(data: &mut [W], mut contenders: [Run<'_, W>; 2]) -> [f64; 2] {
    let mut time = |contender: usize, runs: u32| {
        // The first run brings its own tables back into cache.
        contenders[contender](data);
        let start = Instant::now();
        (0..runs).for_each(|_| contenders[contender](black_box(data)));
        start.elapsed().as_secs_f64() / f64::from(runs)
    };
    let runs = (ROUND.as_secs_f64() / time(0, 1)).ceil() as u32;
    let rounds: Vec<[f64; 2]> = (0..ROUNDS).map(|_| [time(0, runs), time(1, runs)]).collect();
    [0, 1].map(|contender| {
        let mut times: Vec<f64> = rounds.iter().map(|round| round[contender]).collect();
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 2]
    })
}

/// Prints the times of one length, and returns the peer's over ours: forward, then inverse.
fn compare<W: Word + TryFrom<u64>>(
    (len, prime, ordered): (usize, u64, bool),
    [forward, inverse]: [Run<'_, W>; 2],
) -> radixon::Result<[f64; 2]> {
    let word = |x: u64| W::try_from(x % prime).ok().expect("the prime fits the word");
    let mut buffer = vec![word(0); len + 1024];
    let skip = buffer.as_ptr().align_offset(4096);
    let data = &mut buffer[skip..][..len];

    // The first output for the polynomial z is the peer's root.
    data[1] = word(1);
    forward(data);
    let modulus = W::try_from(prime).ok().expect("the prime fits the word");
    let plan = Planner::new().negacyclic_ntt_with_root(len, modulus, data[0])?;
    let mut plan = plan.with_norm(Norm::Unscaled)?;

    (1..)
        .zip(&mut *data)
        .for_each(|(j, x)| *x = word(u64::wrapping_mul(j * j, 0x9e37_79b9_7f4a_7c15)));
    let mut ours = data.to_vec();
    forward(data);
    plan.forward_unordered(&mut ours)?;
    assert!(ours == data, "the spectra differ");
    inverse(data);
    plan.inverse_unordered(&mut ours)?;
    assert!(ours == data, "the inverses differ");

    let [there, back] = match ordered {
        true => [radixon::Ntt::forward, radixon::Ntt::inverse],
        false => [radixon::Ntt::forward_unordered, radixon::Ntt::inverse_unordered],
    };
    print!("{:4}  2^{:<2}", prime.ilog2() + 1, len.ilog2());
    let ratios = [(forward, there), (inverse, back)].map(|(peer, run)| {
        let mut own = |data: &mut [W]| run(&mut plan, data).expect("the length is the plan's");
        let [theirs, ours] = race(data, [&mut |data| peer(data), &mut own]);
        print!("  {:10.2} {:10.2} {:6.2}", theirs * 1e6, ours * 1e6, theirs / ours);
        theirs / ours
    });
    println!();
    Ok(ratios)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    let ordered = arguments.extract_if(.., |argument| argument == "--ordered").count() > 0;
    let sizes = arguments.extract_if(.., |argument| argument.starts_with("--bits="));
    let mut sizes =
        sizes.map(|size| size["--bits=".len()..].parse()).collect::<Result<Vec<u32>, _>>()?;
    if sizes.is_empty() {
        sizes.extend([30, 50]);
    }
    let mut logs = arguments.iter().map(|log| log.parse()).collect::<Result<Vec<u32>, _>>()?;
    if logs.is_empty() {
        logs.extend(10..=20);
    }
    println!("{} on {}; times in µs", Planner::new().backend()?, radixon::Cpu::detect().name());
    println!("bits  size  fwd: tfhe    radixon  ratio   inv: tfhe    radixon  ratio");
    for bits in sizes {
        let mut ratios = Vec::new();
        for len in logs.iter().map(|log| 1 << log) {
            let prime = ntt_primes(2 * len, bits)?.next().ok_or("there is no such prime")?;
            let (case, refused) = ((len, prime, ordered), "tfhe-ntt refuses this length");
            ratios.extend(if bits <= 32 {
                let peer = prime32::Plan::try_new(len, prime as u32).ok_or(refused)?;
                compare::<u32>(case, [&mut |x| peer.fwd(x), &mut |x| peer.inv(x)])?
            } else {
                let peer = prime64::Plan::try_new(len, prime).ok_or(refused)?;
                compare::<u64>(case, [&mut |x| peer.fwd(x), &mut |x| peer.inv(x)])?
            });
        }
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let worst = ratios.iter().copied().fold(f64::INFINITY, f64::min);
        println!("{bits} bits: geometric mean {mean:.2}, worst {worst:.2}");
    }
    Ok(())
}
