//! No vector load or store strays: buffers lie against pages that fault when they are touched.
//!
//! That goes for the caller's slices, at either end, and for the tables and scratch of the plans,
//! which the test's allocator takes from here while a thread is [`fenced`].

use std::cell::Cell;
use std::ffi::c_void;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ::wide::bytemuck::Pod;
use radixon::modular::ntt_primes;
use radixon::{Complex, Float, Mode, Planner, Result, WalshOrder};

use crate::complex::recipes;
use crate::convolution::METHODS;
use crate::every_plan::plans;
use crate::lines::Kind;
use crate::support::{Random, planners, sampled};

/// A multiple of any page size.
const PAGE: usize = 64 << 10;
const ARENA: usize = 1 << 30;
const LINE: usize = 64;

unsafe extern "C" {
    fn mmap(at: usize, len: usize, access: i32, flags: i32, file: i32, offset: i64) -> *mut c_void;
}

/// Fresh private pages, in place of those at `at` unless that is 0.
fn map(at: usize, len: usize, accessible: bool) -> usize {
    const PRIVATE_ANONYMOUS: i32 = 0x22;
    const FIXED: i32 = 0x10;
    let flags = PRIVATE_ANONYMOUS | if at == 0 { 0 } else { FIXED };
    // SAFETY: a fixed place is always in the arena, and nothing refers to it.
    let start = unsafe { mmap(at, len, if accessible { 3 } else { 0 }, flags, -1, 0) };
    assert!(start as isize != -1);
    start as usize
}

/// Where the arena starts, and how much of it is taken.
static START: AtomicUsize = AtomicUsize::new(0);
static USED: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static FENCED: Cell<bool> = const { Cell::new(false) };
}

/// `bytes` with a guard page after them, and before the pages that they lie in.
fn pages(bytes: usize) -> (usize, usize) {
    let len = bytes.max(1).next_multiple_of(PAGE);
    let offset = USED.fetch_add(len + PAGE, Relaxed) + PAGE;
    assert!(offset + len + PAGE <= ARENA);
    let start = map(START.load(Relaxed) + offset, len, true);
    (start, start + len)
}

/// For the allocator: zeroed memory for one of the library's buffers, if the thread is fenced.
/// Such a buffer asks for a line more than it uses, to align itself; that line is the guard's.
pub fn allocate(layout: std::alloc::Layout) -> Option<*mut u8> {
    let bytes = layout.size().checked_sub(LINE).filter(|&bytes| bytes < 2 << 20)?;
    (FENCED.get() && layout.align() == 1)
        .then(|| (pages(bytes).1 - bytes.next_multiple_of(LINE)) as _)
}

/// For the allocator: whether memory is from [`allocate`], and so is freed with the arena.
pub fn owns(memory: *mut u8) -> bool {
    let start = START.load(Relaxed);
    start != 0 && (start..start + ARENA).contains(&memory.addr())
}

/// Runs `work` with the arena to itself. No plan may outlive it.
fn fenced(work: impl FnOnce()) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    if START.load(Relaxed) == 0 {
        START.store(map(0, ARENA + PAGE, false).next_multiple_of(PAGE), Relaxed);
    }
    FENCED.set(true);
    work();
    FENCED.set(false);
    map(START.load(Relaxed), USED.swap(0, Relaxed) + PAGE, false);
}

/// Runs a plan with both slices against a guard at their ends, then at their starts, and compares.
fn check<I: Pod, O: Pod + PartialEq>(
    input: &[I],
    output_len: usize,
    mut run: impl FnMut(&[I], &mut [O]) -> Result<()>,
) {
    fn place<'a, E>((start, end): (usize, usize), len: usize, at_end: bool) -> &'a mut [E] {
        let first = if at_end { end - len * size_of::<E>() } else { start };
        // SAFETY: the pages are mapped until `fenced` ends, and have one slice at a time.
        unsafe { std::slice::from_raw_parts_mut(first as *mut E, len) }
    }
    let both = [pages(size_of_val(input)), pages(output_len * size_of::<O>())];
    let results = [true, false].map(|at_end| {
        let (from, to) = (place(both[0], input.len(), at_end), place(both[1], output_len, at_end));
        from.copy_from_slice(input);
        run(from, to).unwrap();
        to.to_vec()
    });
    assert!(results[0] == results[1]);
}

fn awkward_lengths() -> Vec<usize> {
    let long = [97, 121, 127, 130, 169, 242, 255, 257, 510, 1001, 1022, 2310];
    if sampled() { vec![3, 10, 17, 30, 130] } else { (1..=70).chain(long).collect() }
}

fn one_length<T: Float>(planner: &Planner, n: usize) {
    let (reals, pairs) =
        (Random::new(n).samples::<T>(3 * n), Random::new(n).samples::<Complex<T>>(3 * n));
    for recipe in recipes::<T>(planner, n, 2) {
        let mut fft = planner.fft_from_recipe::<T>(&recipe).unwrap();
        check(&pairs[..n], n, |x, y| fft.forward_into(x, y).and_then(|()| fft.inverse(y)));
    }
    for shape in [[n, 3], [3, n]] {
        check(&pairs, 3 * n, |x, y| planner.fft_nd::<T>(&shape)?.forward_into(x, y));
        check(&reals, 3 * n, |x, y| planner.hartley_axes::<T>(&shape, &[0, 1])?.forward_into(x, y));
    }
    let mut real = planner.real_fft::<T>(n).unwrap();
    check(&reals[..n], n / 2 + 1, |x, y| real.forward_into(x, y));
    check(&pairs[..n / 2 + 1], n, |x, y| real.inverse_into(x, y));
    for kind in Kind::all().filter(|kind| kind.takes(n)) {
        let mut plan = kind.plan::<T>(planner, &[n], &[0]).unwrap();
        check(&reals[..n], n, |x, y| plan.forward_into(x, y).and_then(|()| plan.inverse(y)));
    }
    for (method, taps) in METHODS.into_iter().zip([n / 2 + 1, 3, n].into_iter().cycle()) {
        let planner = planner.clone().with_method(method);
        let mut plan = planner.convolution::<T>(n, taps, Mode::Full).unwrap();
        check(&reals[..n], plan.output_len(), |x, y| plan.run(x, &reals[..taps], y));
        let mut plan = planner.convolution::<Complex<T>>(n, taps, Mode::Same).unwrap();
        check(&pairs[..taps], n, |x, y| plan.run(&pairs[..n], x, y));
    }
    check(&reals[..n], n, |x, y| planner.filter(&reals, n)?.process(x, y));
}

fn floats<T: Float>() {
    for planner in planners() {
        awkward_lengths().into_iter().for_each(|n| fenced(|| one_length::<T>(&planner, n)));
        for size in if sampled() { vec![] } else { vec![256, 1 << 14] } {
            fenced(|| {
                for mut plan in plans::<T>(&planner, size) {
                    check(&plan.input, plan.output_len, &mut plan.run);
                }
            });
        }
    }
}

in_both_precisions!(floats);

#[test]
fn integers() {
    let dyadic = (0..=10).map(|bits| 1 << bits);
    for (planner, n) in planners()
        .iter()
        .flat_map(|planner| dyadic.clone().chain([3, 24, 35]).map(move |n| (planner, n)))
    {
        let words: Vec<u64> =
            (0..n as u64).map(|j| j.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 38).collect();
        fenced(|| {
            for bits in [30, 50, 62] {
                let prime = ntt_primes(n, bits).unwrap().next().unwrap();
                check(&words, n, |x, y| planner.ntt::<u64>(n, prime)?.forward_into(x, y));
                if let Ok(prime) = u32::try_from(prime) {
                    let words = Vec::from_iter(words.iter().map(|&word| word as u32));
                    check(&words, n, |x, y| planner.ntt::<u32>(n, prime)?.inverse_into(x, y));
                }
            }
            let mut product = planner.modular_convolution(n, n, Mode::Full, u64::MAX).unwrap();
            check(&words, 2 * n - 1, |x, y| product.run(x, &words, y));
            if n.is_power_of_two() {
                let short = Vec::from_iter(words.iter().map(|&word| word as i16));
                check(&short, n, |x, y| {
                    planner.integer_walsh(n, WalshOrder::Sequency)?.forward_into(x, y)
                });
                check(&short, n, |x, y| planner.integer_haar(n)?.inverse_into(x, y));
            }
        });
    }
}

/// A fence that stops nothing would pass every test above.
#[test]
fn the_plans_own_buffers_are_fenced() {
    fenced(|| {
        let _plan = Planner::new().fft::<f32>(4096).unwrap();
        assert!(USED.load(Relaxed) >= 4 * PAGE);
    });
}
