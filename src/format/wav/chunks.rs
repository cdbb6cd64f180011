//! The chunks of a WAV file, in any of its containers.
//!
//! | container | name | size | the size counts | padded to |
//! |---|---|---|---|---|
//! | RIFF, RF64 | 4 bytes | 32 bits | the body | 2 bytes |
//! | RIFX | 4 bytes | 32 bits, big-endian | the body | 2 bytes |
//! | Wave64 | a GUID that opens with those 4 | 64 bits | name, size and body | 8 bytes |

use crate::Result;
use crate::format::codec::unsigned;

pub const WAVE64: &[u8] = b"riff\x2e\x91\xcf\x11\xa5\xd6\x28\xdb\x04\xc1\0\0";
/// Real files have about ten. The limit makes a file of zeros a quick refusal.
pub const MAX_CHUNKS: usize = 4096;

#[derive(Clone, Copy)]
pub struct Chunk {
    pub name: [u8; 4],
    /// Where the body starts, and its size by its own word.
    pub start: u64,
    pub size: u64,
}

impl Chunk {
    pub fn end(self) -> u64 {
        self.start.saturating_add(self.size)
    }
}

/// Gives as many as there are of a number of bytes at a place.
pub type Fetch<'a> = &'a mut dyn FnMut(u64, u64) -> Result<Vec<u8>>;

/// A file of `length` bytes, seen as chunks.
pub struct Chunks<'a> {
    pub bytes: Fetch<'a>,
    pub length: u64,
    pub big_endian: bool,
    pub wave64: bool,
}

impl<'a> Chunks<'a> {
    pub fn new(bytes: Fetch<'a>, length: u64) -> Result<Self> {
        let opening = bytes(0, 16)?;
        let (big_endian, wave64) = (opening.starts_with(b"RIFX"), opening == WAVE64);
        Ok(Self { bytes, length, big_endian, wave64 })
    }

    /// The bytes of a name, and of a name and a size.
    pub fn widths(&self) -> (u64, u64) {
        if self.wave64 { (16, 24) } else { (4, 8) }
    }

    pub fn at(&mut self, place: u64) -> Result<Option<Chunk>> {
        let (name, head) = self.widths();
        let bytes = (self.bytes)(place, head)?;
        Ok(bytes.first_chunk().filter(|_| bytes.len() as u64 == head).map(|&opening| {
            let size = unsigned(&bytes[name as usize..], self.big_endian);
            let size = if self.wave64 { size.saturating_sub(head) } else { size };
            Chunk { name: opening, start: place + head, size }
        }))
    }

    /// The chunk at `place`, if it has a printable name and fits in the file.
    fn sound_at(&mut self, place: u64) -> Result<Option<Chunk>> {
        let chunk = self.at(place)?;
        Ok(chunk
            .filter(|chunk| (self.wave64 || is_name(&chunk.name)) && chunk.end() <= self.length))
    }

    /// Where the next chunk is. Some writers leave out the pad byte, which is otherwise zero.
    pub fn after(&mut self, chunk: Chunk) -> Result<u64> {
        let end = chunk.end().min(self.length);
        if self.wave64 {
            return Ok(end.next_multiple_of(8));
        }
        let padded = chunk.size % 2 == 1
            && (!(self.bytes)(end, 1)?.iter().any(u8::is_ascii_graphic)
                || self.sound_at(end + 1)?.is_some());
        Ok(end + u64::from(padded))
    }

    /// Whether `chunk` fits, and only chunks follow it to the end of the file. Samples often look
    /// like one chunk, but hardly like a chain that ends just there.
    pub fn ends_well(&mut self, mut chunk: Chunk) -> Result<bool> {
        for _ in 0..MAX_CHUNKS {
            let next = self.after(chunk)?;
            if next >= self.length {
                return Ok(chunk.end() <= self.length);
            }
            let Some(next) = self.sound_at(next)? else { break };
            chunk = next;
        }
        Ok(false)
    }
}

pub fn is_name(name: &[u8]) -> bool {
    name.iter().all(|byte| matches!(byte, b' '..=b'~'))
}
