//! The most arithmetic that one core can do: the yardstick for a transform's GFLOP/s.
//!
//! A probe runs x = x·1 + 1 on enough independent registers to hide the latency, and touches no
//! memory meanwhile. It is in assembly because no compiler may then merge, spill or narrow it.

#![allow(unsafe_code)]

use std::hint::black_box;
use std::time::Instant;

use wide::f32x4;

use crate::simd::Token;
use crate::{Backend, Float, Planner, Result};

/// The best of many short trials is one that nothing interrupted.
const TRIALS: usize = 64;
const ROUNDS: usize = 1 << 15;

impl Planner {
    /// Measures how many floating-point operations one core can do in a second, with this planner's
    /// back end, counting a multiply-add as two. It takes about 10 ms.
    ///
    /// ```
    /// let peak = radixon::Planner::new().measure_peak::<f32>()?;
    /// println!("{:.0} GFLOP/s", peak / 1e9);
    /// # Ok::<(), radixon::Error>(())
    /// ```
    pub fn measure_peak<T: Float>(&self) -> Result<f64> {
        let token = Token::new(self.backend()?)?;
        let trial = |_| {
            let start = Instant::now();
            let Probe { bytes, chains, total } = probe(token);
            assert_eq!(total, (ROUNDS * chains) as f32, "the probe skipped work");
            // A vector instruction takes as long on doubles as on twice as many singles.
            let operations = 2 * ROUNDS * chains * bytes / size_of::<T>();
            operations as f64 / start.elapsed().as_secs_f64()
        };
        Ok((0..TRIALS).map(trial).fold(0.0, f64::max))
    }
}

/// What a probe did.
struct Probe {
    /// The size of its vectors, and how many it worked on.
    bytes: usize,
    chains: usize,
    /// The sum of their first lanes: how many multiply-adds it ran.
    total: f32,
}

/// Does [`ROUNDS`] multiply-adds on each chain.
fn probe(token: Token) -> Probe {
    // Assembles a routine that takes a pointer to 1.0 and a count, and leaves a sum in `total`.
    #[allow(unused_macros)]
    macro_rules! routine {
        ($text:expr, $bytes:literal, $chains:literal, $abi:literal, $r:tt $s:tt $v:tt) => {{
            let total: f32;
            // SAFETY: the token proves the instructions. The routine reads one float, and writes
            // only registers that the calling convention gives away.
            unsafe {
                std::arch::asm!(
                    $text,
                    in($r) &1.0f32,
                    inout($s) ROUNDS => _,
                    lateout($v) total,
                    clobber_abi($abi),
                    options(nostack, readonly),
                );
            }
            Probe { bytes: $bytes, chains: $chains, total }
        }};
    }
    // Both x86 back ends share one text, in which the assembler fills in the name of the registers.
    #[cfg(target_arch = "x86_64")]
    macro_rules! x86 {
        ($vector:literal) => {
            concat!(".irp vector, ", $vector, "\n", include_str!("peak_x86_64.s"), ".endr")
        };
    }
    match token.backend() {
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512 => routine!(x86!("zmm"), 64, 14, "sysv64", "rdi" "rsi" "xmm0"),
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2 => routine!(x86!("ymm"), 32, 14, "sysv64", "rdi" "rsi" "xmm0"),
        #[cfg(target_arch = "aarch64")]
        Backend::Neon => routine!(include_str!("peak_aarch64.s"), 16, 24, "C", "x0" "x1" "v0"),
        _ => portable(),
    }
}

/// The twin for any CPU. Like the portable back end, it rounds the product and the sum apart.
fn portable() -> Probe {
    let one = black_box(f32x4::ONE);
    // Hidden, or the compiler would see that all chains are equal and run only one.
    let mut chains = black_box([f32x4::ZERO; 14]);
    for _ in 0..ROUNDS {
        for x in &mut chains {
            *x = *x * one + one;
        }
    }
    let total = black_box(chains).iter().map(|x| x.to_array()[0]).sum();
    Probe { bytes: size_of::<f32x4>(), chains: chains.len(), total }
}
