//! Makes the two small recordings in `examples/data`: some plucked notes, and a hall to put them in.
//!
//!     cargo run --example make_data

use std::f64::consts::TAU;
use std::path::Path;
use std::{fs, io};

const RATE: u32 = 22_050;

fn main() -> io::Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/data");
    fs::create_dir_all(&folder)?;
    fs::write(folder.join("dry.wav"), wav(1, &dry()))?;
    fs::write(folder.join("hall.wav"), wav(2, &hall()))?;
    println!("wrote dry.wav and hall.wav in {}", folder.display());
    Ok(())
}

/// One second, mono: four notes of a chord, whose higher partials die sooner.
fn dry() -> Vec<f64> {
    let notes = [261.63, 329.63, 392.0, 523.25];
    let sample = |time: f64| {
        let (pitch, age) = (notes[(time * 4.0) as usize], time % 0.25);
        let partial = |k: f64| (TAU * k * pitch * age).sin() * (-25.0 * k * age).exp() / k;
        0.3 * (1..=6).map(f64::from).map(partial).sum::<f64>()
    };
    times(1.0).map(sample).collect()
}

/// 1.2 seconds, stereo: the direct sound, then from 20 ms on noise that falls by 50 dB a second.
fn hall() -> Vec<f64> {
    let mut state = 1_u32;
    let mut sample = |time: f64| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let noise = f64::from(state) / f64::from(1_u32 << 31) - 1.0;
        match time {
            0.0 => 0.7,
            ..0.02 => 0.0,
            _ => 0.03 * noise * 10_f64.powf(-2.5 * time),
        }
    };
    times(1.2).flat_map(|time| [sample(time), sample(time)]).collect()
}

fn times(seconds: f64) -> impl Iterator<Item = f64> {
    let rate = f64::from(RATE);
    (0..(seconds * rate) as u32).map(move |frame| f64::from(frame) / rate)
}

/// A 16-bit WAV file of interleaved `samples`.
fn wav(channels: u16, samples: &[f64]) -> Vec<u8> {
    let data: Vec<u8> =
        samples.iter().flat_map(|x| ((x * 32768.0).round() as i16).to_le_bytes()).collect();
    let chunk =
        |name: &[u8], body: &[u8]| [name, &(body.len() as u32).to_le_bytes(), body].concat();
    let format = [
        [1, channels].map(u16::to_le_bytes).concat(),
        [RATE, RATE * 2 * u32::from(channels)].map(u32::to_le_bytes).concat(),
        [2 * channels, 16].map(u16::to_le_bytes).concat(),
    ];
    let body = [b"WAVE".to_vec(), chunk(b"fmt ", &format.concat()), chunk(b"data", &data)];
    chunk(b"RIFF", &body.concat())
}
