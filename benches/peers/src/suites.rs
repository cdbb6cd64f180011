//! What is raced, against whom, and the ratios that radixon aims for.

use std::ops::RangeInclusive;

use radixon::Backend;
use rivals::Kind;

use crate::ours::{Ours, Planning};

/// Whose time is divided by radixon's.
pub enum Against {
    /// The fastest of these peers.
    Peers(&'static [&'static str]),
    /// radixon's own, used in another way, which has this name.
    Radixon(&'static str, Ours),
    /// radixon's time is that of making a plan. It is allowed 100 µs, or five runs of the plan if
    /// the flag is set.
    Planning { in_runs: bool },
}

/// A least geometric mean and a least single ratio, over the sizes in a range.
pub struct Goal {
    pub title: &'static str,
    pub points: RangeInclusive<usize>,
    pub mean: Option<f64>,
    pub worst: Option<f64>,
}

/// Races that are reported together.
pub struct Suite {
    pub name: &'static str,
    pub kinds: &'static [Kind],
    pub shapes: Vec<Vec<usize>>,
    pub ours: Ours,
    pub against: Against,
    pub goals: Vec<Goal>,
}

/// Every peer, by its name on the command line. `rustfft` is RealFFT or RustDCT for real
/// transforms, and `python` is fht-cpu or SciPy.
pub const PEERS: &[&str] = &["ipp", "mkl", "fftw-avx512", "fftw-debian", "rustfft", "python"];

const WAVES: &[Kind] = &[
    Kind::Hartley,
    Kind::Cosine(2),
    Kind::Cosine(3),
    Kind::Cosine(4),
    Kind::Sine(2),
    Kind::Sine(3),
    Kind::Sine(4),
];

const SMOOTH: &[usize] = &[
    24, 60, 100, 243, 360, 480, 1000, 1001, 1536, 1920, 2401, 6000, 15625, 44100, 48000, 100_000,
    196_608, 531_441, 1_000_000,
];

/// Primes p with p - 1 smooth and not, then 2·37, 2·503, 17·241, 10·1009 and 2·3·166 667.
const ROUGH: &[usize] = &[
    17, 31, 97, 127, 257, 509, 1009, 2039, 4099, 10007, 65537, 100_003, 999_983, 74, 1006, 4097,
    10090, 1_000_002,
];

fn powers(exponents: RangeInclusive<u32>) -> Vec<Vec<usize>> {
    exponents.map(|exponent| vec![1 << exponent]).collect()
}

fn lengths(lengths: &[usize]) -> Vec<Vec<usize>> {
    let mut shapes: Vec<_> = lengths.iter().map(|&n| vec![n]).collect();
    shapes.sort();
    shapes
}

fn goal(title: &'static str, mean: impl Into<Option<f64>>, worst: impl Into<Option<f64>>) -> Goal {
    Goal { title, points: 0..=usize::MAX, mean: mean.into(), worst: worst.into() }
}

/// A race of complex transforms with radixon's defaults against all peers.
fn suite(name: &'static str, shapes: Vec<Vec<usize>>, goals: impl Into<Vec<Goal>>) -> Suite {
    let (ours, against) = (Ours::default(), Against::Peers(&PEERS[..5]));
    Suite { name, kinds: &[Kind::Complex], shapes, ours, against, goals: goals.into() }
}

/// A race of one way to use radixon against its defaults.
fn variant(name: &'static str, ours: Ours, goals: impl Into<Vec<Goal>>) -> Suite {
    Suite {
        ours,
        against: Against::Radixon("defaults", Ours::default()),
        ..suite(name, powers(4..=24), goals)
    }
}

/// A race of other transforms than the Fourier transform.
fn lines(name: &'static str, kinds: &'static [Kind], against: Against, goal: Goal) -> Suite {
    Suite { kinds, against, ..suite(name, powers(8..=22), [goal]) }
}

/// A measurement of the time that default planning takes.
fn planning(name: &'static str, title: &'static str, in_runs: bool, sizes: &[usize]) -> Suite {
    let against = Against::Planning { in_runs };
    Suite { against, ..suite(name, lengths(sizes), [goal(title, None, 1.0)]) }
}

pub fn all() -> Vec<Suite> {
    let from = |least: usize, goal: Goal| Goal { points: least..=usize::MAX, ..goal };
    let squares = (6..=12).map(|exponent| vec![1 << exponent; 2]);
    let cubes = (4..=8).map(|exponent| vec![1 << exponent; 3]);
    let ours = Ours::default();
    let yardstick = |name, kind| Against::Radixon(name, Ours { instead: Some(kind), ..ours });
    let natural = || yardstick("natural", Kind::Walsh("natural"));
    vec![
        suite(
            "pow2",
            powers(4..=24),
            [
                goal("complex, 2^4 to 2^24", 1.4, 0.9),
                from(1 << 18, goal("complex, 2^18 to 2^24", 2.0, 1.6)),
            ],
        ),
        suite("smooth", lengths(SMOOTH), [goal("complex, smooth lengths", 1.2, 0.8)]),
        suite("prime", lengths(ROUGH), [goal("complex, primes and large factors", 1.2, 0.8)]),
        Suite {
            kinds: &[Kind::RealForward, Kind::RealInverse],
            ..suite("real", powers(6..=24), [goal("real, forward and inverse", 1.3, 0.85)])
        },
        suite("nd", squares.chain(cubes).collect(), [goal("2-D and 3-D", 2.0, 1.2)]),
        Suite {
            ours: Ours { backend: Some(Backend::Avx2), ..ours },
            against: Against::Peers(&["fftw-debian", "rustfft"]),
            ..suite("avx2", powers(6..=24), [goal("AVX2 back end, 2^6 to 2^24", 1.4, 1.0)])
        },
        Suite {
            kinds: &[Kind::Convolution],
            against: Against::Peers(&["ipp"]),
            ..suite(
                "convolution",
                [31, 1023, 1 << 17, 1 << 24].map(|taps| vec![1 << 24, taps]).into(),
                [goal("real convolution of 2^24 samples", 2.5, 1.7)],
            )
        },
        lines(
            "cosine",
            WAVES,
            Against::Peers(&["fftw-avx512", "fftw-debian", "rustfft"]),
            goal("Hartley, DCT and DST", 6.0, None),
        ),
        lines(
            "cosine-cost",
            WAVES,
            yardstick("real FFT", Kind::RealForward),
            goal("those against the real FFT", 1.0 / 1.5, None),
        ),
        Suite {
            ours: Ours { in_place: true, ..ours },
            ..lines(
                "walsh",
                &[Kind::Walsh("natural")],
                Against::Peers(&["python"]),
                goal("Walsh", 1.5, 1.0),
            )
        },
        lines(
            "walsh-orders",
            &[Kind::Walsh("paley"), Kind::Walsh("sequency")],
            natural(),
            goal("Paley and sequency against natural order", 0.5, None),
        ),
        lines(
            "gray",
            &[Kind::Walsh("gray")],
            natural(),
            goal("the Gray network against the plain one", None, None),
        ),
        lines(
            "chirp",
            &[Kind::Chirp],
            Against::Peers(&["python"]),
            goal("chirp z-transform", 5.0, None),
        ),
        lines(
            "haar",
            &[Kind::Haar],
            yardstick("memcpy", Kind::Copy),
            goal("Haar against memcpy", 0.4, None),
        ),
        // At small sizes both sides run the same code, so the ratio is 1 but for noise.
        variant(
            "threads",
            Ours { threads: 2, ..ours },
            [
                goal("two threads against one", None, 0.97),
                from(1 << 18, goal("two threads against one, from 2^18", None, 1.7)),
            ],
        ),
        variant("align16", Ours { offset: 16, ..ours }, [goal("16-byte alignment", None, 0.85)]),
        variant("in-place", Ours { in_place: true, ..ours }, [goal("in place", None, 0.85)]),
        Suite {
            ours: Ours { planning: Planning::Model, ..ours },
            against: Against::Radixon("tuned", Ours { planning: Planning::Measured, ..ours }),
            ..suite(
                "model",
                [powers(4..=21), lengths(SMOOTH), lengths(&[97, 1009, 10007])].concat(),
                [goal("the cost model alone against tuning", 0.9, None)],
            )
        },
        planning(
            "plan-small",
            "100 µs over planning, to 2^12",
            false,
            &[16, 64, 256, 480, 1000, 1009, 1024, 2039, 2048, 3600, 4093, 4096],
        ),
        planning(
            "plan-large",
            "five runs over planning, from 2^18",
            true,
            &[1 << 18, 1 << 19, 999_983, 1_000_000, 1 << 20, 1 << 22, 1 << 24],
        ),
    ]
}
