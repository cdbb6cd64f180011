//! An integer as decimal text in a file, read by position and in pieces.

use std::fs::File;
use std::io::{self, Read, Write};
use std::ops::Range;
use std::path::Path;

use super::check::Residues;
use crate::Result;
use crate::format::{Positioned, is_pipe};
use crate::job::io::{failure, os};
use crate::kernel::Buffer;
use crate::number::engine;
use crate::number::natural::{Decimal, Natural, parse_limbs, print_limbs};

/// How many limbs are read, written or printed at a time.
pub const PIECE: usize = 1 << 14;

pub struct Text {
    file: Positioned,
    /// Where the digits are, without leading zeros unless the number is 0.
    range: Range<u64>,
    pub negative: bool,
}

impl Text {
    /// Opens a user's file. One that cannot be read by position is first copied to `spool`.
    pub fn input(path: &Path, spool: &Path) -> Result<Self> {
        if !is_pipe(path) {
            return Self::open(path);
        }
        let (mut pipe, name): (Box<dyn Read>, _) = match path.to_str() {
            Some("-") => (Box::new(io::stdin()), Path::new("standard input")),
            _ => (Box::new(File::open(path).map_err(failure("open", path))?), path),
        };
        let mut file = os::open_or_create(spool, true).map_err(failure("create", spool))?;
        let mut buffer = Buffer::<u8>::zeroed(8 * PIECE)?;
        loop {
            engine::advance(0.0)?;
            match pipe.read(&mut buffer) {
                Ok(0) => return Self::new(Positioned { file, path: name.into() }),
                Ok(count) => file.write_all(&buffer[..count]).map_err(failure("write", spool))?,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(failure("read", name)(error)),
            }
        }
    }

    pub fn open(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(failure("open", path))?;
        Self::new(Positioned { file, path: path.into() })
    }

    fn new(file: Positioned) -> Result<Self> {
        let len = file.file.metadata().map_err(|error| file.failure("read", error))?.len();
        let skip = |range, backwards, skipped: fn(&u8) -> bool| {
            run_length(&file, range, backwards, skipped)
        };
        let start = skip(0..len, false, u8::is_ascii_whitespace)?;
        let end = len - skip(start..len, true, u8::is_ascii_whitespace)?;
        let minus = skip(start..end.min(start + 1), false, |&byte| byte == b'-')?;
        let start = start + skip(start..end.min(start + 1), false, |byte| b"+-".contains(byte))?;
        if start == end {
            return Err(file.refusal("it holds no digits; write one decimal integer in it"));
        }
        let start = start + skip(start..end - 1, false, |&byte| byte == b'0')?;
        Ok(Self { file, range: start..end, negative: minus > 0 })
    }

    pub fn digits(&self) -> u64 {
        self.range.end - self.range.start
    }

    /// Shows the digits to `visit` in pieces of `len`, from the front or from the back. Only the
    /// last piece may be shorter. It counts as `part` of the current stage of progress.
    pub fn pieces(
        &self,
        (len, backwards): (usize, bool),
        part: f64,
        mut visit: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let mut buffer = Buffer::<u8>::zeroed(len)?;
        for range in cut(self.range.clone(), len, backwards) {
            let piece = &mut buffer[..(range.end - range.start) as usize];
            self.file.read(range.start, piece)?;
            // Without an early exit the test is vectorised.
            if piece.iter().fold(false, |stray, byte| stray | !byte.is_ascii_digit()) {
                let at = piece.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(0);
                return Err(self.file.refusal(format!(
                    "byte {} is '{}', but the file must hold one decimal integer, on one line",
                    range.start + at as u64 + 1,
                    piece[at].escape_ascii(),
                )));
            }
            visit(piece)?;
            engine::advance(part * piece.len() as f64 / self.digits() as f64)?;
        }
        Ok(())
    }

    /// Those of its magnitude.
    pub fn residues(&self, part: f64) -> Result<Residues> {
        let mut residues = Residues::default();
        self.pieces((PIECE * Decimal::DIGITS, false), part, |digits| {
            residues.append(digits);
            Ok(())
        })?;
        Ok(residues)
    }

    /// Its magnitude.
    pub fn load(&self, part: f64) -> Result<Natural<Decimal>> {
        let len = self.digits().div_ceil(Decimal::DIGITS as u64);
        Natural::build(len.try_into().unwrap_or(usize::MAX), |mut limbs| {
            self.pieces((PIECE * Decimal::DIGITS, true), part, |digits| {
                let low = limbs.split_off_mut(..digits.len().div_ceil(Decimal::DIGITS));
                parse_limbs(digits, low.expect("there is a limb for every digit"));
                Ok(())
            })
        })
    }
}

/// Shows the digits of a number in memory to `visit`, from the front. It counts as `part` of the
/// current stage of progress.
pub fn print(
    number: &Natural<Decimal>,
    part: f64,
    mut visit: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    if number.is_empty() {
        return visit(b"0");
    }
    let mut buffer = Buffer::<u8>::zeroed(PIECE * Decimal::DIGITS)?;
    let mut zeros = number.len() * Decimal::DIGITS - number.digits();
    for limbs in number.rchunks(PIECE) {
        let digits = &mut buffer[..limbs.len() * Decimal::DIGITS - std::mem::take(&mut zeros)];
        print_limbs(limbs, digits);
        visit(digits)?;
        engine::advance(part * limbs.len() as f64 / number.len() as f64)?;
    }
    Ok(())
}

/// `range` in pieces of `len`, from either end.
pub fn cut(range: Range<u64>, len: usize, backwards: bool) -> impl Iterator<Item = Range<u64>> {
    let Range { start, end } = range;
    (0..end - start).step_by(len).map(move |from| {
        let to = (from + len as u64).min(end - start);
        if backwards { end - to..end - from } else { start + from..start + to }
    })
}

/// How many bytes at one end of `range` are `skipped`.
fn run_length(
    file: &Positioned,
    range: Range<u64>,
    backwards: bool,
    skipped: fn(&u8) -> bool,
) -> Result<u64> {
    let (mut buffer, mut length) = ([0; 4096], 0);
    for range in cut(range, buffer.len(), backwards) {
        let piece = &mut buffer[..(range.end - range.start) as usize];
        file.read(range.start, piece)?;
        if backwards {
            piece.reverse();
        }
        let count = piece.iter().take_while(|byte| skipped(byte)).count();
        length += count as u64;
        if count < piece.len() {
            break;
        }
        engine::advance(0.0)?;
    }
    Ok(length)
}
