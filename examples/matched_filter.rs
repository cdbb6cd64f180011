//! A matched filter finds a chirp that is 10 dB below the noise in a stream of IQ samples.
//!
//!     cargo run --release --example matched_filter

use std::f32::consts::PI;

use radixon::{Complex, Planner, Result};

const PULSE: usize = 1000;
const ARRIVAL: usize = 61_234;
const BLOCK: usize = 4096;

fn main() -> Result<()> {
    let chirp = |t: usize| Complex::cis(PI * (t * t % (2 * PULSE)) as f32 / PULSE as f32);
    // The filter that matches a pulse is that pulse, backwards and conjugated.
    let taps: Vec<_> = (0..PULSE).rev().map(|t| chirp(t).conj()).collect();
    let mut filter = Planner::new().filter(&taps, BLOCK)?;

    // A stand-in for the receiver.
    let mut state = 1_u32;
    let mut noise = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        15_f32.sqrt() * state as i32 as f32 / i32::MAX as f32
    };
    let mut receive = |t: usize| {
        let echo = t.checked_sub(ARRIVAL).filter(|&age| age < PULSE).map(chirp);
        echo.unwrap_or_default() + Complex::new(noise(), noise())
    };

    let (mut block, mut best) = ([Complex::default(); BLOCK], (0, 0.0));
    for start in (0..100_000).step_by(BLOCK) {
        (start..).zip(&mut block).for_each(|(t, sample)| *sample = receive(t));
        filter.process_in_place(&mut block)?;
        for (t, y) in (start..).zip(block) {
            if y.norm() > best.1 {
                best = (t, y.norm());
            }
        }
    }
    // The peak comes with the pulse's last sample.
    let arrival = best.0 + 1 - PULSE;
    println!("the pulse arrived at sample {arrival}, with amplitude {:.2}", best.1 / PULSE as f32);
    assert_eq!(arrival, ARRIVAL);
    Ok(())
}
