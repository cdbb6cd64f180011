//! Products of numbers that are larger than memory: a convolution job, and then the carries.
//!
//! ```text
//! text ─split→ limbs, as .npy ─Job::convolve→ exact sums, as .npy ─carry→ text
//! ```
//!
//! Limbs are balanced, from -B/2 to B/2, which lets sums of four times as many fit in an int64.
//! Each file gets its name only when it is whole, so the names are all the journal that is needed.
//! They lie in a folder `digits-VERSION-HASH`, whose hash is that of the numbers.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;

use twox_hash::XxHash3_64;

use super::check;
use super::integers::Expected;
use super::output::Output;
use super::run::{Context, Outcome};
use super::text::{self, PIECE, Text};
use crate::format::{Description, Encoding, Format, Positioned, header};
use crate::job::io::{failure, limits, os};
use crate::job::run::with_advice;
use crate::job::workspace::{Places, ensure_folder, is_own_folder};
use crate::job::{Job, Method};
use crate::kernel::Buffer;
use crate::number::engine;
use crate::number::natural::{Decimal, Natural, parse_limbs, print_limbs};
use crate::{Error, Result};

const PREFIX: &str = "digits-";
const VERSION: u32 = 1;

/// The largest factor that the carries can apply: times a limb, it fits an int64.
pub const MAX_FACTOR: u64 = 10_u64.pow(12);

/// The most digits in a limb, and a bound on the sums that leaves room for a carry.
const MAX_WIDTH: u32 = 6;
const MAX_SUM: u128 = 9 * 10_u128.pow(18);

/// What the allocator may keep of the seed and of the buffers here, while a convolution runs.
const RESERVE: u64 = 6 << 20;

/// The folder of a job on disk.
pub struct Bench<'a> {
    context: &'a Context<'a>,
    folder: PathBuf,
    memory: u64,
    resumed: bool,
}

/// The folder in which the job's own lies.
fn parent(context: &Context, output: &Output) -> Result<PathBuf> {
    match &context.request.scratch {
        Some(folder) => Places::beside(&output.path)?.scratch_in(folder),
        None => Ok(output.folder().into()),
    }
}

/// Removes what jobs on disk have left for this output, but for the folder `kept`.
pub fn clear(context: &Context, output: &Output, kept: Option<&Path>) -> Result<()> {
    for parent in [output.folder().into(), parent(context, output)?] {
        if !fs::symlink_metadata(&parent).is_ok_and(|found| is_own_folder(&found)) {
            continue;
        }
        for entry in fs::read_dir(&parent).into_iter().flatten().flatten() {
            let path = entry.path();
            if entry.file_name().to_string_lossy().starts_with(PREFIX) && Some(&*path) != kept {
                fs::remove_dir_all(&path).map_err(failure("remove", &path))?;
            }
        }
        // This succeeds only for an empty folder in the scratch.
        let _ = fs::remove_dir(parent);
    }
    Ok(())
}

/// The digits in a limb, for a product whose shorter factor has this many.
fn width(digits: u64) -> u32 {
    let fits = |&width: &u32| {
        u128::from(limbs(digits, width)) * (10_u128.pow(width) / 2).pow(2) <= MAX_SUM
    };
    (1..=MAX_WIDTH).rev().find(fits).unwrap_or(1)
}

/// One more than the digits fill, for the carry out of the balancing.
fn limbs(digits: u64, width: u32) -> u64 {
    digits.div_ceil(width.into()).saturating_add(1)
}

impl<'a> Bench<'a> {
    /// The memory for a result of `digits`, unless that cannot fit it or the disk.
    pub fn admit(context: &Context, output: &Output, what: &str, digits: u64) -> Result<u64> {
        // The factors' limbs, the sums, and two inputs' residues for two primes; then the texts.
        let sums = limbs(digits, width(digits / 2)).saturating_mul(8);
        let scratch = (sums.saturating_mul(7)).saturating_add(digits);
        // What an interrupted job has left is either kept or freed.
        let held = size_of_folder(&parent(context, output)?);
        context.check_disk(output, digits, scratch.saturating_sub(held))?;
        let least = context.resident(RESERVE + (6 << 20) + 600 * sums.isqrt());
        context.check_memory(&format!("{what}, even on disk,"), least)?;
        Ok(context.cap.min(limits::available_memory()).max(least))
    }

    /// Makes or finds the folder of a job that was admitted.
    pub fn new(context: &'a Context, output: &Output, identity: &str, memory: u64) -> Result<Self> {
        let (parent, hash) = (parent(context, output)?, XxHash3_64::oneshot(identity.as_bytes()));
        let folder = parent.join(format!("{PREFIX}{VERSION}-{hash:016x}"));
        let resumed = folder.is_dir();
        clear(context, output, Some(&folder))?;
        ensure_folder(&parent).and_then(|()| ensure_folder(&folder))?;
        Ok(Self { context, folder, memory, resumed })
    }

    /// Writes the result of `work`. After a failure it keeps what could be resumed, and says so.
    pub fn finish(
        self,
        output: &mut Output,
        expected: Expected,
        work: impl FnOnce(&Self) -> Result<Text>,
    ) -> Result<Outcome> {
        let written = work(&self).and_then(|result| {
            let pieces = (PIECE * Decimal::DIGITS, false);
            expected.write(output, |write| result.pieces(pieces, 1.0, write))
        });
        let Err(error) = written else {
            let (memory, resumed, check) = (self.memory, self.resumed, check::DESCRIPTION.into());
            return Ok(Outcome { method: Method::Disk, check, memory, resumed });
        };
        // What is wrong with a file's contents will still be wrong next time.
        if matches!(error, Error::File { .. }) || output.is_stream() {
            let _ = clear(self.context, output, None);
            return Err(error);
        }
        let folder = self.folder.parent().expect("it was made in one");
        Err(with_advice(error, &folder.display().to_string()))
    }

    fn text(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name}.txt"))
    }

    pub fn has(&self, name: &str) -> bool {
        self.text(name).exists()
    }

    /// Frees the space of a number that is no longer needed.
    pub fn discard(&self, name: &str) {
        let _ = fs::remove_file(self.text(name));
    }

    /// Has `fill` write the file `path`, unless an earlier run has.
    fn make(&self, path: &Path, fill: impl FnOnce(&Positioned) -> Result<()>) -> Result<()> {
        if path.exists() {
            return Ok(());
        }
        let partial = self.folder.join("unfinished");
        let file = File::create(&partial).map_err(failure("create", path))?;
        let file = Positioned { file, path: path.into() };
        fill(&file)?;
        file.file.sync_data().map_err(failure("write", path))?;
        os::evict(&file.file);
        fs::rename(partial, path).map_err(failure("create", path))
    }

    /// Puts a number on the disk under this name.
    pub fn store(
        &self,
        name: &str,
        number: impl FnOnce() -> Result<Natural<Decimal>>,
    ) -> Result<Text> {
        self.make(&self.text(name), |file| {
            text::print(&number()?, 0.0, |digits| append(file, digits))
        })?;
        Text::open(&self.text(name))
    }

    /// a·b·factor under this name. It counts as one whole stage of progress.
    pub fn multiply(&self, name: &str, [a, b]: [&Text; 2], factor: u64) -> Result<Text> {
        let (result, width) = (self.text(name), width(a.digits().min(b.digits())));
        let npy = |part: &str| self.folder.join(format!("{name}.{part}.npy"));
        let (left, sums) = (npy("a"), npy("sums"));
        let right = if std::ptr::eq(a, b) { left.clone() } else { npy("b") };
        if !result.exists() && !sums.exists() {
            self.make(&left, |file| split(a, width, file))?;
            self.make(&right, |file| split(b, width, file))?;
            self.convolve(&left, &right, &sums)?;
        }
        _ = [left, right].map(fs::remove_file);
        let count = limbs(a.digits(), width) + limbs(b.digits(), width) - 1;
        self.make(&result, |file| carry((&sums, count), width, factor, file))?;
        let _ = fs::remove_file(sums);
        Text::open(&result)
    }

    fn convolve(&self, a: &Path, b: &Path, sums: &Path) -> Result<()> {
        let (request, mut counted) = (self.context.request, 0.0);
        os::release_freed_memory();
        let job = Job::convolve(a, b, sums).memory(self.memory - RESERVE).method(request.method);
        let job = job.planner(request.planner.clone()).on_progress(|progress| {
            let part = 0.75 * progress.done as f64 / progress.total.max(1) as f64;
            // The job asks for itself whether to stop.
            let _ = engine::advance(part - std::mem::replace(&mut counted, part));
        });
        job.cancel_when(|| self.context.monitor.cancelled.load(Relaxed)).run().map(drop)
    }
}

fn size_of_folder(folder: &Path) -> u64 {
    let size = |entry: fs::DirEntry| match entry.metadata() {
        Ok(found) if found.is_dir() => size_of_folder(&entry.path()),
        found => found.map_or(0, |found| found.len()),
    };
    fs::read_dir(folder).into_iter().flatten().flatten().map(size).sum()
}

fn append(file: &Positioned, bytes: &[u8]) -> Result<()> {
    (&file.file).write_all(bytes).map_err(|error| file.failure("write", error))
}

/// Writes the balanced limbs of `number`, the lowest first.
fn split(number: &Text, width: u32, file: &Positioned) -> Result<()> {
    let shape = vec![limbs(number.digits(), width) as usize];
    append(file, &header(&file.path, &Description::new(Format::Npy, shape, Encoding::INT64))?)?;
    let (radix, width) = (10_i64.pow(width), width as usize);
    let (mut buffer, mut carry) = (Buffer::<[u8; 8]>::zeroed(PIECE)?, 0);
    number.pieces((PIECE * width, true), 0.04, |digits| {
        for (bytes, digits) in buffer.iter_mut().zip(digits.rchunks(width)) {
            let mut limb = [0];
            parse_limbs(digits, &mut limb);
            let limb = limb[0] as i64 + carry;
            carry = i64::from(limb >= radix / 2);
            *bytes = (limb - carry * radix).to_le_bytes();
        }
        append(file, buffer[..digits.len().div_ceil(width)].as_flattened())
    })?;
    append(file, &carry.to_le_bytes())
}

/// Writes `factor` times the number whose limbs are the last `count` int64 of the file `sums`. Its
/// length is not known until the end, so it gets leading zeros.
fn carry((sums, count): (&Path, u64), width: u32, factor: u64, file: &Positioned) -> Result<()> {
    let input = File::open(sums).map_err(failure("open", sums))?;
    let len = input.metadata().map_err(failure("read", sums))?.len();
    let input = Positioned { file: input, path: sums.into() };
    let start = len.checked_sub(8 * count).ok_or_else(|| input.refusal("it has been cut short"))?;
    let total = count + u64::from(MAX_FACTOR.ilog10().div_ceil(width));
    let (radix, width) = (10_i64.pow(width), width as usize);
    let mut words = Buffer::<[u8; 8]>::zeroed(PIECE)?;
    let mut digits = Buffer::<u8>::zeroed(PIECE * width)?;
    let (mut carry, mut scaled) = (0_i64, 0_i64);
    for range in text::cut(0..total, PIECE, false) {
        let words = &mut words[..(range.end - range.start) as usize];
        let (stored, zeros) =
            words.split_at_mut(count.min(range.end).saturating_sub(range.start) as usize);
        input.read(start + 8 * range.start, stored.as_flattened_mut())?;
        zeros.fill([0; 8]);
        let digits = &mut digits[..words.len() * width];
        for (word, digits) in words.iter().zip(digits.rchunks_mut(width)) {
            // Only a damaged file could wrap, and the check will find that.
            let sum = i64::from_le_bytes(*word).wrapping_add(carry);
            carry = sum.div_euclid(radix);
            scaled += sum.rem_euclid(radix) * factor as i64;
            print_limbs(&[(scaled % radix) as u64], digits);
            scaled /= radix;
        }
        file.write((total - range.end) * width as u64, digits)?;
        engine::advance(0.17 * words.len() as f64 / total as f64)?;
    }
    os::evict(&input.file);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Only factors of hundreds of millions of digits have limbs of fewer than six.
    #[test]
    fn limbs_of_every_width_are_carried_back() -> Result<()> {
        let folder = tempfile::tempdir().unwrap();
        let [number, sums, result] =
            ["number", "sums", "result"].map(|name| folder.path().join(name));
        let create =
            |path: &Path| Positioned { file: File::create(path).unwrap(), path: path.into() };
        let value = 99_999_950_000_049_999_912_345_678_901_u128;
        fs::write(&number, value.to_string()).unwrap();
        for width in 1..=MAX_WIDTH {
            let text = Text::open(&number)?;
            split(&text, width, &create(&sums))?;
            carry((&sums, limbs(text.digits(), width)), width, 987_654_321, &create(&result))?;
            assert_eq!(fs::read_to_string(&result).unwrap().parse(), Ok(value * 987_654_321));
        }
        assert_eq!([215_000_000, 217_000_000].map(width), [6, 5]);
        Ok(())
    }
}
