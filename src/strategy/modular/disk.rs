//! The three sweeps of the matrix algorithm on residues, one piece at a time, for jobs whose data
//! lies on a disk or on other ranks.
//!
//! All residues here are plain, so they are the same on every back end.

use super::basis::{Basis, ORDER, PRIMES};
use super::matrix::in_place;
use super::wide::Wide;
use crate::kernel::Grid;
use crate::kernel::modular::{Columns, TABLE, Trip, table_bytes};
use crate::strategy::Workers;
use crate::{Planner, Result};

/// How many columns of a panel a thread takes at a time.
const TASK: usize = 256;

/// The twiddles for the columns, and for the first pass of each row.
fn entries(rows: usize) -> usize {
    TABLE.max(4 * rows.next_power_of_two())
}

impl Basis {
    /// How many primes results below 2^`bits` need.
    pub(crate) fn primes_for(bits: u32) -> usize {
        Self::primes_to(2_f64.powi(bits as i32))
    }

    /// The first `primes` primes, for matrices of up to so many rows.
    pub(crate) fn new(planner: &Planner, primes: usize, rows: usize) -> Result<Self> {
        Self::of(planner, &PRIMES[..primes], ORDER, entries(rows))
    }

    pub(crate) fn bytes(primes: usize, rows: usize) -> usize {
        primes * table_bytes::<u64>(entries(rows))
    }

    /// The residues of some words, which are the bits of `i64`s if `signed`.
    pub(crate) fn reduce(&self, prime: usize, from: &[u64], signed: bool, to: &mut [u64]) {
        let (field, to) = (&self.ladders[prime].field, &mut to[..from.len()]);
        field.reduce(to, Some(from), signed);
        field.export(to, None);
    }

    /// Calls `visit` with each index and its value, given a slice of residues for each prime.
    pub(crate) fn join(&self, residues: &[&[u64]], mut visit: impl FnMut(usize, Wide)) {
        let mut start = 0;
        self.digits(residues, &mut |digits| {
            self.values(digits, |at, value| visit(start + at, value));
            start += digits[0].len();
        });
    }
}

/// A linear product of up to `rows` × `columns` points, modulo one prime.
pub(crate) struct Matrix<'a> {
    transform: Columns<'a, u64>,
    columns: usize,
}

impl<'a> Matrix<'a> {
    /// `columns` is a power of two from 64.
    pub(crate) fn new(basis: &'a Basis, prime: usize, rows: usize, columns: usize) -> Self {
        Self { transform: Columns { ladder: &basis.ladders[prime], node: 0, rows }, columns }
    }

    /// Transforms the first `rows` rows of a panel, whose `width` is a multiple of 8. It has more
    /// rows as workspace, up to a power of two.
    pub(crate) fn columns(&self, panel: &mut [u64], width: usize, workers: &Workers) {
        let (transform, field) = (self.transform, &self.transform.ladder.field);
        self.tasks(panel, width, workers, |grid| {
            let columns = grid.columns();
            (0..transform.rows).for_each(|k| field.import(grid.row(k, columns.clone()).1));
            transform.split(grid, columns.clone(), transform.rows);
            (0..transform.rows).for_each(|k| field.export(grid.row(k, columns.clone()).1, None));
        });
    }

    /// Undoes [`columns`](Self::columns), once the rows have been multiplied.
    pub(crate) fn columns_back(&self, panel: &mut [u64], width: usize, workers: &Workers) {
        let (transform, field) = (self.transform, &self.transform.ladder.field);
        self.tasks(panel, width, workers, |grid| {
            let columns = grid.columns();
            (0..transform.rows).for_each(|k| field.import(grid.row(k, columns.clone()).1));
            transform.join(grid, columns, None);
        });
    }

    /// Replaces `a`, which is row k, by its product with `b`, or by its square. `b` is lost.
    pub(crate) fn row(&self, k: usize, a: &mut [u64], b: Option<&mut [u64]>, workers: &Workers) {
        let ladder = self.transform.ladder;
        let spectrum = b.map(|b| {
            in_place(ladder, (&mut b[..self.columns], k), Trip::Down, None, workers);
            &*b
        });
        let gain = ladder.field.shrink(self.transform.height() * self.columns);
        in_place(ladder, (&mut a[..self.columns], k), Trip::Through(spectrum, gain), None, workers);
    }

    fn tasks(
        &self,
        panel: &mut [u64],
        width: usize,
        workers: &Workers,
        job: impl Fn(&mut Grid<'_, u64>) + Sync,
    ) {
        let workers = workers.for_len::<u64>(panel.len());
        let task = width.div_ceil(workers.threads()).next_multiple_of(8).min(TASK);
        let mut rest = Grid::new(panel, self.transform.height(), width);
        let tasks =
            (0..width).step_by(task).map(move |start| rest.split_to(width.min(start + task)));
        workers.run(tasks, |mut grid| job(&mut grid));
    }
}
