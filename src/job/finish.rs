//! From a result that is complete to an output that takes it in order, scaled if need be.

use std::ops::Range;

use super::Watch;
use super::io::{Disk, PAGE, pages};
use crate::format::{Description, Encoding, Writer};
use crate::kernel::Buffer;
use crate::{Complex, Result, Sample};

/// The samples that are decoded at a time, unless a frame is longer.
const BLOCK: usize = 4096;

pub struct Finish<'f, 'w> {
    pub interim: (&'f Disk, &'f Description),
    pub output: Encoding,
    pub normalize: bool,
    pub memory: usize,
    /// The part of the job's traffic that this is.
    pub traffic: Range<u64>,
    pub watch: &'f mut Watch<'w>,
}

impl Finish<'_, '_> {
    /// Gives `writer` all samples, and returns the gain if they were normalised.
    pub fn run(mut self, writer: &mut Writer) -> Result<Option<f64>> {
        // In f32, the largest 32-bit sample would round up to one that clips.
        match self.interim.1.encoding.is_complex() {
            true => self.copy::<Complex<f64>>(writer),
            false => self.copy::<f64>(writer),
        }
    }

    fn copy<S: Sample<Real = f64>>(&mut self, writer: &mut Writer) -> Result<Option<f64>> {
        let (mut gain, Range { start, end }) = (None, self.traffic.clone());
        let middle = if self.normalize { start + (end - start) / 3 } else { start };
        if self.normalize {
            let mut peak = 0.0_f64;
            self.pass::<S>("finding the peak", start..middle, |block| {
                let sizes = block
                    .iter()
                    .map(|x| if S::IS_COMPLEX { x.re().hypot(x.im()) } else { x.re().abs() });
                peak = sizes.filter(|size| size.is_finite()).fold(peak, f64::max);
                Ok(())
            })?;
            // Silence stays as it is.
            gain =
                Some(Some(self.full_scale() / peak).filter(|gain| gain.is_finite()).unwrap_or(1.0));
        }
        self.pass::<S>("writing", middle..end, |block| {
            if let Some(gain) = gain {
                block.iter_mut().for_each(|x| *x = S::from_parts(gain * x.re(), gain * x.im()));
            }
            writer.write(block)
        })?;
        Ok(gain)
    }

    /// The largest positive sample that the output holds: PCM stops one step short of 1.
    fn full_scale(&self) -> f64 {
        let bits = (8 * self.output.bytes()) >> usize::from(self.output.is_complex());
        if self.output.is_float() { 1.0 } else { 1.0 - 0.5_f64.powi(bits as i32 - 1) }
    }

    /// Shows `look` the whole result in order, some frames at a time.
    fn pass<S: Sample>(
        &mut self,
        stage: &'static str,
        traffic: Range<u64>,
        mut look: impl FnMut(&mut [S]) -> Result<()>,
    ) -> Result<()> {
        let (disk, file) = self.interim;
        let (len, size) = (file.elements(), file.encoding.bytes());
        let frame = file.shape.get(1).copied().filter(|_| file.framed).unwrap_or(1);
        let mut block = Buffer::<S>::zeroed(BLOCK.next_multiple_of(frame))?;
        let piece = ((self.memory / 4).min(4 << 20) / size).max(1).next_multiple_of(block.len());
        let mut spare = pages(piece * size + 2 * PAGE)?;
        for start in (0..len).step_by(piece) {
            let end = len.min(start + piece);
            self.watch.stop_if_cancelled()?;
            disk.window(file.byte_range(start..end), &mut spare, |bytes| {
                bytes.chunks(block.len() * size).try_for_each(|bytes| {
                    let block = &mut block[..bytes.len() / size];
                    file.encoding.decode(bytes, block);
                    look(block)
                })
            })?;
            let share = u128::from(traffic.end - traffic.start) * end as u128 / len as u128;
            self.watch.show(traffic.start + share as u64, self.traffic.end, stage);
        }
        Ok(())
    }
}
