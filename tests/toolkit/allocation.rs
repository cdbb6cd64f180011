//! Permuting a slice and stepping a generator never allocate, and absurd sizes are errors.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use radixon::toolkit::generate::{
    CombinationOrder, Combinations, DeBruijn, Generator, Parentheses, Partitions, PermutationOrder,
    Permutations, ShiftSubsets, SubsetOrder, Subsets,
};
use radixon::toolkit::permute;
use radixon::{Error, Result};

use crate::generate::{COMBINATION_ORDERS, PERMUTATION_ORDERS, SUBSET_ORDERS};

thread_local!(static REQUESTS: Cell<usize> = const { Cell::new(0) });

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        REQUESTS.set(REQUESTS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        unsafe { System.dealloc(start, layout) }
    }
}

#[test]
fn slices_are_permuted_in_place() -> Result<()> {
    let mut data = vec![0.0_f64; 1 << 14];
    let before = REQUESTS.get();
    permute::bit_reverse(&mut data)?;
    permute::bit_reverse_padded(&mut data)?;
    permute::digit_reverse(&mut data, 4)?;
    permute::gray(&mut data)?;
    permute::inverse_gray(&mut data)?;
    permute::haar(&mut data)?;
    permute::inverse_haar(&mut data)?;
    permute::zip_rev(&mut data[..9999]);
    permute::unzip_rev(&mut data[..9999]);
    for (rows, columns) in [(128, 128), (64, 256), (99, 101)] {
        permute::transpose(&mut data[..rows * columns], rows, columns)?;
    }
    assert_eq!(REQUESTS.get(), before);
    Ok(())
}

#[track_caller]
fn runs_without_allocating(generator: impl Generator + Clone) {
    for generator in [generator.clone(), generator] {
        let (before, mut items) = (REQUESTS.get(), 0);
        generator.for_each(|_| items += 1);
        assert!(items > 10 && REQUESTS.get() == before);
    }
}

#[test]
fn generators_allocate_nothing_per_item() -> Result<()> {
    for order in PERMUTATION_ORDERS {
        runs_without_allocating(Permutations::new(6, order)?);
    }
    for order in COMBINATION_ORDERS {
        runs_without_allocating(Combinations::new(9, 4, order)?);
    }
    for order in SUBSET_ORDERS {
        runs_without_allocating(Subsets::new(9, order)?);
    }
    runs_without_allocating(ShiftSubsets::new(9)?);
    runs_without_allocating(Parentheses::new(6)?);
    runs_without_allocating(Partitions::new(30, &[1, 2, 5])?);
    Ok(())
}

#[test]
fn absurd_sizes_are_errors() {
    let n = usize::MAX;
    let attempts = [
        Permutations::new(n, PermutationOrder::Star).map(drop),
        Combinations::new(n, n / 2, CombinationOrder::Colex).map(drop),
        Subsets::new(n, SubsetOrder::BySize).map(drop),
        ShiftSubsets::new(n).map(drop),
        DeBruijn::new(n).map(drop),
        Parentheses::new(n).map(drop),
        Partitions::new(n, &[1]).and_then(|partitions| partitions.total()).map(drop),
    ];
    for attempt in attempts {
        assert!(matches!(attempt, Err(Error::Allocation { .. })), "{attempt:?}");
    }
}
