//! A matrix kept as tiles, which is written in panels and read in rows, or the other way round.
//!
//! ```text
//!            panel 0   panel 1   panel 2
//! row 0     [ tile ✓] [ tile ✓] [ tile ✓]      rank 0 keeps rows 0, P, 2P, …
//! row 1     [ tile ✓] [ tile ✓] [ tile ✓]      rank 1 keeps rows 1, P+1, …
//! ```
//!
//! Tiles look the same in a buffer as in the store, so they move without a copy. Each ends with a
//! checksum, which is seeded with its place: a stale or misplaced tile fails like a damaged one.
//! P ranks work on P neighbouring panels at once, so that one exchange turns their panels into
//! pieces of their own rows. For one rank the exchange is nothing.

use std::path::Path;
use std::sync::RwLock;

use twox_hash::XxHash3_64;

use crate::job::io::{Crew, Disk, PAGE, Pages};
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

    /// A panel's buffer has room for as many rows from every rank.
    pub fn panel_bytes(&self) -> usize {
        (self.own_rows() * self.ranks).saturating_mul(self.tile)
    }

    /// Long rows start on a page, even if their tiles do not.
    pub fn row_bytes(&self) -> usize {
        let bytes = self.panels.saturating_mul(self.tile);
        if bytes < 64 * PAGE { bytes } else { bytes.next_multiple_of(PAGE) }
    }
}

#[derive(Clone, Copy)]
pub struct Tiles<'a> {
    pub layout: Layout,
    pub store: &'a dyn Store,
    pub offset: u64,
    pub seed: u64,
}

/// Moves some neighbouring tiles of one of this rank's rows, given that row and the first panel.
type Transfer<'a> = fn(&Tiles<'a>, usize, usize, &mut [u8]) -> Result<()>;

impl<'a> Tiles<'a> {
    pub fn put_panel(
        &self,
        panel: usize,
        buffer: &mut [u8],
        crew: &mut Crew,
        team: &dyn Team,
    ) -> Result<()> {
        team.exchange(buffer, self.layout.tile)?;
        self.panel(Self::put, panel, buffer, crew)
    }

    pub fn get_panel(
        &self,
        panel: usize,
        buffer: &mut [u8],
        crew: &mut Crew,
        team: &dyn Team,
    ) -> Result<()> {
        self.panel(Self::get, panel, buffer, crew)?;
        team.exchange(buffer, self.layout.tile)
    }

    pub fn put_row(&self, row: usize, buffer: &mut [u8], crew: &mut Crew) -> Result<()> {
        self.row(Self::put, row, buffer, crew)
    }

    pub fn get_row(&self, row: usize, buffer: &mut [u8], crew: &mut Crew) -> Result<()> {
        self.row(Self::get, row, buffer, crew)
    }

    /// Moves this rank's rows of the panels of one round, of which `panel` is this rank's.
    fn panel(
        &self,
        transfer: Transfer<'a>,
        panel: usize,
        buffer: &mut [u8],
        crew: &mut Crew,
    ) -> Result<()> {
        let Layout { rows, panels, tile, ranks } = self.layout;
        let (rank, first) = (panel % ranks, panel - panel % ranks);
        let groups =
            buffer.chunks_mut(ranks * tile).take(rows.saturating_sub(rank).div_ceil(ranks));
        crew.each(groups, |own, group, _| {
            transfer(
                self,
                own * ranks + rank,
                first,
                &mut group[..ranks.min(panels - first) * tile],
            )
        })
    }

    fn row(
        &self,
        transfer: Transfer<'a>,
        row: usize,
        buffer: &mut [u8],
        crew: &mut Crew,
    ) -> Result<()> {
        let Layout { panels, tile, .. } = self.layout;
        // Enough for the disk, and little enough to be in cache when its checksums are taken.
        let together = (1_usize << 20).div_ceil(tile);
        crew.each(buffer[..panels * tile].chunks_mut(together * tile), |part, tiles, _| {
            transfer(self, row, part * together, tiles)
        })
    }

    fn put(&self, row: usize, first: usize, tiles: &mut [u8]) -> Result<()> {
        for (tile, panel) in tiles.chunks_mut(self.layout.tile).zip(first..) {
            let (data, checksum) = tile.split_last_chunk_mut().expect("a tile has room for it");
            *checksum = self.checksum(row, panel, data);
        }
        self.store.write(self.place(row, first), tiles)
    }

    fn get(&self, row: usize, first: usize, tiles: &mut [u8]) -> Result<()> {
        self.store.read(self.place(row, first), tiles)?;
        for (tile, panel) in tiles.chunks_mut(self.layout.tile).zip(first..) {
            let (data, checksum) = tile.split_last_chunk_mut().expect("a tile has room for it");
            // Left there, it would be transformed as a number, and might be a slow one.
            if std::mem::take(checksum) != self.checksum(row, panel, data) {
                return Err(damaged(self.store.name()));
            }
        }
        Ok(())
    }

    fn place(&self, row: usize, panel: usize) -> u64 {
        let row_start = (row / self.layout.ranks) as u64 * self.layout.row_bytes() as u64;
        self.offset + row_start + (panel * self.layout.tile) as u64
    }

    fn checksum(&self, row: usize, panel: usize, data: &[u8]) -> [u8; CHECKSUM] {
        let identity = [self.seed, self.offset, row as u64, panel as u64].map(u64::to_le_bytes);
        (XxHash3_64::oneshot(data) ^ XxHash3_64::oneshot(identity.as_flattened())).to_le_bytes()
    }
}

pub fn damaged(scratch: &Path) -> Error {
    let cause = "the scratch is damaged, so it has been discarded; run the job again, and if this \
                 recurs, give --scratch a folder on another disk";
    Error::File { path: scratch.into(), cause: cause.into() }
}
