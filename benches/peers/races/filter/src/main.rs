//! Times every call of `Filter` and of fft-convolver's two-stage convolver, on one stream of noise.
//!
//!     cargo run --release -p race-filter -- [SECONDS [BLOCK]]
//!
//! The response lasts 3 seconds at 48 kHz and a block is 64 samples, unless others are given.
//! Runners take turns at rounds of 11 seconds of audio. The mean and the 99.9th percentile are
//! medians over the rounds, and include whatever interrupted a call. The last column does not: it is
//! the slowest place in a round, by its median over the rounds.
//! The peer runs with its default tail and with others, and its best figure in each column counts.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, ensure};
use fft_convolver::{TwoStageFFTConvolver, compute_tail_block_size};
use radixon::Planner;

const RATE: usize = 48_000;
/// A multiple of every partition, so that a place in a round always has the same work.
const ROUND: usize = 1 << 19;
const ROUNDS: usize = 9;

type Process<'a> = Box<dyn FnMut(&[f32], &mut [f32]) + 'a>;

struct Runner<'a> {
    name: String,
    process: Process<'a>,
    signal: &'a [f32],
    /// For each round, the time of each call in µs.
    rounds: Vec<Vec<f64>>,
}

impl<'a> Runner<'a> {
    fn new(name: &str, signal: &'a [f32], process: impl FnMut(&[f32], &mut [f32]) + 'a) -> Self {
        Self { name: name.into(), process: Box::new(process), signal, rounds: Vec::new() }
    }

    fn round(&mut self, block: usize, output: &mut [f32]) -> Vec<f64> {
        let mut times = Vec::with_capacity(ROUND.div_ceil(block));
        // As in a callback, every block passes through the same two buffers.
        let (mut from, mut to) = (vec![0.0; block], vec![0.0; block]);
        for (input, output) in self.signal.chunks_exact(block).zip(output.chunks_exact_mut(block)) {
            from.copy_from_slice(input);
            let start = Instant::now();
            (self.process)(black_box(&from), black_box(&mut to));
            times.push(start.elapsed().as_secs_f64() * 1e6);
            output.copy_from_slice(&to);
        }
        times
    }

    fn figures(&self) -> [f64; 3] {
        let median = |of: &dyn Fn(&Vec<f64>) -> f64| quantile(self.rounds.iter().map(of), 0.5);
        let calls = self.rounds[0].len();
        [
            median(&|times| times.iter().sum::<f64>() / calls as f64),
            median(&|times| quantile(times.iter().copied(), 0.999)),
            (0..calls).map(|call| median(&|times| times[call])).fold(0.0, f64::max),
        ]
    }
}

fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[(values.len() as f64 * share) as usize]
}

/// Noise that falls by `decibels` in the course of each `period`.
fn noise(len: usize, period: usize, decibels: f64) -> Vec<f32> {
    let mut state = len as u64;
    let sample = |t: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let level = 10_f64.powf(-decibels / 20.0 * (t % period) as f64 / period as f64);
        (state as i64 as f64 / i64::MAX as f64 * level) as f32
    };
    (0..len).map(sample).collect()
}

fn difference(a: &[f32], b: &[f32]) -> f64 {
    let wrong: f64 = a.iter().zip(b).map(|(a, b)| f64::from(a - b).powi(2)).sum();
    (wrong / b.iter().map(|&b| f64::from(b).powi(2)).sum::<f64>()).sqrt()
}

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let seconds: f64 = arguments.next().map_or(Ok(3.0), |text| text.parse())?;
    let block: usize = arguments.next().map_or(Ok(64), |text| text.parse())?;
    ensure!((1..=ROUND).contains(&block), "a block must be from 1 to {ROUND} samples");
    let (planner, len) = (Planner::new(), (seconds * RATE as f64) as usize);
    let taps = noise(len, len, 60.0);
    let (signal, fading) = (noise(ROUND, ROUND, 0.0), noise(ROUND, ROUND, 950.0));

    let filter = planner.filter(&taps, block)?;
    println!("{len} taps as {}, blocks of {block}, {}", filter.layout(), planner.backend()?);
    let plain = |name, signal| {
        let mut filter = filter.clone();
        Runner::new(name, signal, move |input, output| filter.process(input, output).unwrap())
    };
    let mut runners = vec![plain("radixon", &signal)];
    let usual = compute_tail_block_size(block, len);
    for tail in [usual, usual / 4, usual / 2, 2 * usual].into_iter().filter(|&tail| tail >= block) {
        let mut peer = TwoStageFFTConvolver::default();
        peer.init(block, tail, &taps)?;
        let name = format!("fft-convolver, tail {tail}{}", if tail == usual { "*" } else { "" });
        runners.push(Runner::new(&name, &signal, move |x, y| peer.process(x, y).unwrap()));
    }
    let racers = runners.len();
    runners.push(plain("radixon, input dying away", &fading));
    let (mut swapping, spare) = (filter.clone(), filter.layout().prepare(&taps)?);
    runners.push(Runner::new("radixon, always fading", &signal, move |input, output| {
        swapping.swap(&spare, RATE / 10).unwrap();
        swapping.process(input, output).unwrap();
    }));
    let (mut stereo, mut right) =
        (planner.filter_matrix(2, 2, &[&taps; 4], block)?, vec![0.0; block]);
    runners.push(Runner::new("radixon, true stereo", &signal, move |input, left| {
        stereo.process(&[input; 2], &mut [left, &mut right]).unwrap();
    }));

    // Untimed rounds fill the filters, and show that they agree.
    let (mut ours, mut output) = (vec![0.0; ROUND], vec![0.0; ROUND]);
    for _ in 0..len.div_ceil(ROUND) {
        runners[0].round(block, &mut ours);
        for (index, runner) in runners.iter_mut().enumerate().skip(1) {
            runner.round(block, &mut output);
            ensure!(
                index >= racers || difference(&output, &ours) < 1e-5,
                "{} differs",
                runner.name
            );
        }
    }
    for _ in 0..ROUNDS {
        for runner in &mut runners {
            let times = runner.round(block, &mut output);
            runner.rounds.push(times);
        }
    }

    println!("{:32}{:>10}{:>10}{:>10}", "µs per call (* default)", "mean", "99.9%", "slowest");
    let row = |name: &str, [a, b, c]: [f64; 3]| println!("{name:32}{a:10.2}{b:10.2}{c:10.2}");
    runners.iter().for_each(|runner| row(&runner.name, runner.figures()));
    let best =
        |i: usize| runners[1..racers].iter().map(|r| r.figures()[i]).fold(f64::MAX, f64::min);
    row("the peer's best over radixon", std::array::from_fn(|i| best(i) / runners[0].figures()[i]));
    Ok(())
}
