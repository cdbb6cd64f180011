//! The in-memory library, through its public API, on every back end that this CPU has.
//!
//! Results are compared with their definitions in double-double arithmetic, within the error bounds
//! that the library promises. `RADIXON_TEST_SAMPLE=1` takes a sample of the lengths, for emulators.

/// Makes a test in each precision of each function that is generic over the float.
macro_rules! in_both_precisions {
    ($($name:ident),* $(,)?) => {$(
        mod $name {
            #[test]
            fn single() {
                super::$name::<f32>();
            }

            #[test]
            fn double() {
                super::$name::<f64>();
            }
        }
    )*};
}

mod definition;
mod every_plan;
mod support;
mod wide;

mod alignment;
mod allocation;
mod codelet;
mod complex;
mod convolution;
mod errors;
#[cfg(target_os = "linux")]
mod guard;
mod helpers;
mod lines;
mod modular;
mod nd;
mod properties;
mod real;
mod recipes;
mod stack;
mod streaming;
mod threads;
mod tuning;
