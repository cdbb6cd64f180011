//! The processes that share a job: one alone, or the ranks of a cluster.
//!
//! Every member makes the same calls in the same order. One that fails makes no more, except to
//! [`Team::agree`]; as every call starts with an agreement, the others hear of it at their next.

use crate::Result;

/// The provided methods are those of a team of one.
pub trait Team {
    fn rank(&self) -> usize {
        0
    }

    fn size(&self) -> usize {
        1
    }

    /// The members on this machine, which share its memory.
    fn neighbours(&self) -> usize {
        1
    }

    /// The memory that it takes to be a member.
    fn footprint(&self) -> u64 {
        0
    }

    /// Waits for all members, and fails if any of them has.
    fn agree(&self, outcome: Result<()>) -> Result<()> {
        outcome
    }

    fn least(&self, value: u64) -> Result<u64> {
        Ok(value)
    }

    fn sum(&self, value: u64) -> Result<u64> {
        Ok(value)
    }

    /// The leader's `text`.
    fn share(&self, text: String) -> Result<String> {
        Ok(text)
    }

    /// All to all, in place. `tiles` is groups of one tile for each member: a member's tile k
    /// changes places with its own-numbered tile at member k.
    fn exchange(&self, _tiles: &mut [u8], _tile_bytes: usize) -> Result<()> {
        Ok(())
    }

    /// The leader keeps the journal, and names the output.
    fn leads(&self) -> bool {
        self.rank() == 0
    }
}

pub struct Solo;

impl Team for Solo {}
