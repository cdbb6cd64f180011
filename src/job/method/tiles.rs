//! A matrix kept as tiles, which is written in panels and read in rows, or the other way round.
//!
//! ```text
//!            panel 0   panel 1   panel 2
//! row 0     [ tile ✓] [ tile ✓] [ tile ✓]      rank 0 keeps rows 0, P, 2P, …
//! row 1     [ tile ✓] [ tile ✓] [ tile ✓]      rank 1 keeps rows 1, P+1, …
//! ```
//!
//! In a *round*, P ranks work on P neighbouring panels, and one exchange turns those into a
//! *strip* of P tiles from each of a rank's own rows. For one rank the exchange is nothing.
//!
//! The store has each round's strips in one piece. So it is the rows that are read in jumps, which
//! costs least: their sweep has the most arithmetic to hide that behind.
//!
//! Tiles look the same in a buffer as in the store, so they move without a copy. Each ends with a
//! checksum, which is seeded with its place: a stale or misplaced tile fails like a damaged one.

use std::path::Path;
use std::sync::RwLock;

use twox_hash::XxHash3_64;

use super::LARGEST_TRANSFER;
use crate::job::io::{Crew, Disk, Pages};
use crate::job::team::Team;
use crate::{Error, Result};

pub const CHECKSUM: usize = 8;

/// Where one rank keeps its tiles.
pub trait Store: Sync {
    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<()>;
    fn write(&self, offset: u64, bytes: &[u8]) -> Result<()>;
    fn name(&self) -> &Path;
}

impl Store for Disk {
    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<()> {
        self.read(offset, bytes)
    }

    fn write(&self, offset: u64, bytes: &[u8]) -> Result<()> {
        self.write(offset, bytes)
    }

    fn name(&self) -> &Path {
        self.path()
    }
}

impl Store for RwLock<Pages> {
    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<()> {
        bytes.copy_from_slice(&self.read().unwrap()[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn write(&self, offset: u64, bytes: &[u8]) -> Result<()> {
        self.write().unwrap()[offset as usize..][..bytes.len()].copy_from_slice(bytes);
        Ok(())
    }

    fn name(&self) -> &Path {
        Path::new("memory")
    }
}

/// The sizes of a matrix of tiles.
#[derive(Clone, Copy)]
pub struct Layout {
    pub rows: usize,
    pub panels: usize,
    /// The bytes of a tile, with its padding and checksum.
    pub tile: usize,
    pub ranks: usize,
}

impl Layout {
    pub fn own_rows(&self) -> usize {
        self.rows.div_ceil(self.ranks)
    }

    pub fn rounds(&self) -> usize {
        self.panels.div_ceil(self.ranks)
    }

    pub fn strip(&self) -> usize {
        self.ranks * self.tile
    }

    /// Buffers hold whole strips, some of whose tiles may be no part of the matrix.
    pub fn panel_bytes(&self) -> usize {
        self.own_rows() * self.strip()
    }

    pub fn row_bytes(&self) -> usize {
        self.rounds() * self.strip()
    }
}

/// A matrix in a store.
#[derive(Clone, Copy)]
pub struct Tiles<'a> {
    pub layout: Layout,
    pub store: &'a dyn Store,
    /// Where its first strip is, and the distance from one round's to the next's.
    pub offset: u64,
    pub stride: u64,
    pub seed: u64,
}

/// Moves the tiles that are at a place in the store.
type Transfer<'a> = fn(&Tiles<'a>, u64, &mut [u8]) -> Result<()>;

impl<'a> Tiles<'a> {
    pub fn put_panel(
        &self,
        panel: usize,
        buffer: &mut [u8],
        crew: &Crew,
        team: &dyn Team,
    ) -> Result<()> {
        team.exchange(buffer, self.layout.tile)?;
        self.panel(Self::put, panel, buffer, crew)
    }

    pub fn get_panel(
        &self,
        panel: usize,
        buffer: &mut [u8],
        crew: &Crew,
        team: &dyn Team,
    ) -> Result<()> {
        self.panel(Self::get, panel, buffer, crew)?;
        team.exchange(buffer, self.layout.tile)
    }

    pub fn put_row(&self, row: usize, buffer: &mut [u8], crew: &Crew) -> Result<()> {
        self.row(Self::put, row, buffer, crew)
    }

    pub fn get_row(&self, row: usize, buffer: &mut [u8], crew: &Crew) -> Result<()> {
        self.row(Self::get, row, buffer, crew)
    }

    fn panel(
        &self,
        transfer: Transfer<'a>,
        panel: usize,
        buffer: &mut [u8],
        crew: &Crew,
    ) -> Result<()> {
        let Layout { rows, ranks, .. } = self.layout;
        let start = self.offset + (panel / ranks) as u64 * self.stride;
        let buffer =
            &mut buffer[..rows.saturating_sub(panel % ranks).div_ceil(ranks) * self.layout.strip()];
        // Whole pages too, if the tiles are not.
        let tiles = (LARGEST_TRANSFER / self.layout.tile).max(1);
        let len = self.layout.tile * if tiles < 64 { tiles } else { tiles - tiles % 64 };
        crew.each_unbuffered(buffer.chunks_mut(len), |part, tiles| {
            transfer(self, start + part as u64 * len as u64, tiles)
        })
    }

    fn row(
        &self,
        transfer: Transfer<'a>,
        row: usize,
        buffer: &mut [u8],
        crew: &Crew,
    ) -> Result<()> {
        let (layout, strip) = (self.layout, self.layout.strip());
        let start = self.offset + (row / layout.ranks * strip) as u64;
        crew.each_unbuffered(buffer[..layout.row_bytes()].chunks_mut(strip), |round, tiles| {
            transfer(self, start + round as u64 * self.stride, tiles)
        })
    }

    fn put(&self, place: u64, tiles: &mut [u8]) -> Result<()> {
        self.checksums(place, tiles).for_each(|(stored, actual)| *stored = actual);
        self.store.write(place, tiles)
    }

    fn get(&self, place: u64, tiles: &mut [u8]) -> Result<()> {
        self.store.read(place, tiles)?;
        // Left there, a checksum would be transformed as a number, and might be a slow one.
        let intact =
            self.checksums(place, tiles).all(|(stored, actual)| std::mem::take(stored) == actual);
        if intact { Ok(()) } else { Err(damaged(self.store.name())) }
    }

    /// For each tile, where its checksum is kept, and what that should be.
    fn checksums<'t>(
        &self,
        place: u64,
        tiles: &'t mut [u8],
    ) -> impl Iterator<Item = (&'t mut [u8; CHECKSUM], [u8; CHECKSUM])> {
        tiles.chunks_mut(self.layout.tile).zip((place..).step_by(self.layout.tile)).map(
            |(tile, place)| {
                let (data, stored) = tile.split_last_chunk_mut().expect("a tile has room for it");
                let identity = [self.seed, self.offset, place].map(u64::to_le_bytes);
                (
                    stored,
                    (XxHash3_64::oneshot(data) ^ XxHash3_64::oneshot(identity.as_flattened()))
                        .to_le_bytes(),
                )
            },
        )
    }
}

pub fn damaged(scratch: &Path) -> Error {
    let cause = "the scratch is damaged, so it has been discarded; run the job again, and if this \
                 recurs, give --scratch a folder on another disk";
    Error::File { path: scratch.into(), cause: cause.into() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::io::pages;

    #[test]
    fn a_scratch_of_the_first_version_is_read() {
        let sample = include_bytes!("../../../tests/jobs/scratch-1.bin");
        let store = RwLock::new(pages(sample.len()).unwrap());
        Store::write(&store, 0, sample).unwrap();
        let layout = Layout { rows: 2, panels: 2, tile: 64, ranks: 1 };
        let tiles = Tiles { layout, store: &store, offset: 0, stride: 128, seed: 7 };
        let (mut row, crew) = ([0; 128], Crew::new(0).unwrap());
        tiles.get_row(1, &mut row, &crew).unwrap();
        assert_eq!([row[0], row[55], row[64]], [11, 11, 12]);
        assert!(Tiles { seed: 8, ..tiles }.get_row(1, &mut row, &crew).is_err());
    }
}
