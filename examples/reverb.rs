//! A stereo reverb in an audio callback, whose room another thread changes while it plays.
//!
//!     cargo run --release --example reverb

use std::sync::mpsc::{TrySendError::Full, sync_channel};
use std::thread;

use radixon::{Planner, Response, Result};

const RATE: usize = 48_000;
const MAX_BLOCK: usize = 256;

/// For each ear, noise that falls by 60 dB in `seconds`.
fn room(seconds: f32) -> [Vec<f32>; 2] {
    let len = seconds * RATE as f32;
    [1_u32, 2].map(|mut state| {
        let tap = |t: usize| {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            0.02 * (state as i32 as f32 / i32::MAX as f32) * 1e-3_f32.powf(t as f32 / len)
        };
        (0..len as usize).map(tap).collect()
    })
}

fn main() -> Result<()> {
    let mut reverb = Planner::new().filter_matrix(1, 2, &room(3.0), MAX_BLOCK)?;
    let layout = reverb.layout().clone();
    // Bounded queues take their memory now, and take no lock while no thread waits on them: so all
    // sides poll. Responses go back, to be freed outside the callback.
    let (offer, offered) = sync_channel::<Response<f32>>(1);
    let (retire, retired) = sync_channel(1);
    let mut unsent = None;

    // All that a sound card's driver would call.
    let mut callback = move |mono: &[f32], stereo: &mut [f32]| -> Result<()> {
        if let Some(Err(Full(both))) = unsent.take().map(|both| retire.try_send(both)) {
            unsent = Some(both);
        } else if !reverb.is_fading()
            && let Ok(response) = offered.try_recv()
        {
            unsent = Some((reverb.swap(&response, RATE / 20)?, response));
        }
        reverb.process_interleaved(mono, stereo)
    };
    // A stand-in for the driver: a click and 3 s of silence, in blocks of changing length.
    let mut clap = || -> Result<f32> {
        let (mut mono, mut stereo, mut time, mut heard) =
            ([0.0; MAX_BLOCK], [0.0; 2 * MAX_BLOCK], 0, 0);
        for len in [64, 256, 100].into_iter().cycle().take(3 * RATE / 140) {
            mono[0] = if time == 0 { 1.0 } else { 0.0 };
            callback(&mono[..len], &mut stereo[..2 * len])?;
            time += len;
            if stereo[..2 * len].iter().any(|y| y.abs() > 2e-5) {
                heard = time;
            }
        }
        Ok(heard as f32 / RATE as f32)
    };

    let hall = clap()?;
    let prepare =
        move || layout.prepare_matrix(&room(1.0)).map(|response| offer.try_send(response));
    thread::spawn(prepare).join().expect("no panic")?.expect("the queue is empty");
    let chamber = clap()?;
    drop(retired.try_recv());
    println!("a click rings for {hall:.1} s in the hall, and for {chamber:.1} s after the swap");
    assert!((hall - 3.0).abs() < 0.1 && (chamber - 1.0).abs() < 0.1);
    Ok(())
}
