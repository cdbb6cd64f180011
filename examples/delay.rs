//! Estimates by correlation how much later one microphone hears a sound than another.
//!
//!     cargo run --release --example delay

use radixon::{Mode, Result, correlate};

const DELAY: f64 = 137.3;

/// A burst of tones, at any time in samples.
fn sound(time: f64) -> f64 {
    let tone = |k: f64| (0.04 * k.sqrt() * time + k * k).sin();
    (1..60).map(f64::from).map(tone).sum::<f64>() * (-((time - 2000.0) / 600.0).powi(2)).exp()
}

fn main() -> Result<()> {
    let near: Vec<f64> = (0..4800).map(|t| sound(t.into())).collect();
    let far: Vec<f64> = (0..4800).map(|t| 0.3 * sound(f64::from(t) - DELAY)).collect();

    // In the full correlation, lag 0 is at index near.len() - 1.
    let c = correlate(&far, &near, Mode::Full)?;
    let peak = (1..c.len() - 1).max_by(|&a, &b| c[a].total_cmp(&c[b])).expect("there are lags");
    // A parabola through the peak and its neighbours gives the fraction of a sample.
    let (before, at, after) = (c[peak - 1], c[peak], c[peak + 1]);
    let fraction = 0.5 * (before - after) / (before - 2.0 * at + after);
    let delay = peak as f64 + fraction - (near.len() - 1) as f64;

    println!("the far microphone is {delay:.2} samples late");
    assert!((delay - DELAY).abs() < 0.01);
    Ok(())
}
