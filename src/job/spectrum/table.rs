//! Every value of a spectrum as CSV or `.npy`, written a row at a time.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::analysis::{self, Rows};
use super::{Options, Summary};
use crate::format::{Description, Encoding, Format, Writer};
use crate::job::Watch;
use crate::job::io::failure;
use crate::job::workspace::Draft;
use crate::{Error, Result};

pub(super) fn write(
    options: &Options,
    (watch, start): (&mut Watch<'_>, analysis::Start<'_>),
    output: &Path,
) -> Result<Summary> {
    let extension = output.extension().unwrap_or_default().to_ascii_lowercase();
    if extension != "csv" && extension != "npy" {
        let cause = "a spectrum's numbers are written as .csv or .npy; end the name in one".into();
        return Err(Error::File { path: output.into(), cause });
    }
    let draft = Draft::new(output)?;
    let mut rows = analysis::open(options, watch, (draft.folder(), start))?;
    match extension == "csv" {
        true => csv(&mut *rows, options.spectrogram, draft, output)?,
        false => npy(&mut *rows, options.spectrogram, &draft, output)?,
    }
    Ok(rows.summary())
}

fn segments_per_row(spectrogram: bool) -> usize {
    if spectrogram { 1 } else { usize::MAX }
}

fn csv(rows: &mut dyn Rows, spectrogram: bool, draft: Draft, output: &Path) -> Result<()> {
    let (summary, mut file) = (rows.summary(), BufWriter::with_capacity(1 << 16, draft.file()));
    let failed = |error| failure("write", output)(error);
    writeln!(file, "{}", heading(&summary, spectrogram)).map_err(failed)?;
    let mut times = (0..).map(|index| summary.times.at(index));
    while let Some((row, _)) = rows.next(segments_per_row(spectrogram))? {
        let time = times.next().filter(|_| spectrogram).map_or(String::new(), |t| format!("{t},"));
        let line = |(bin, values): (usize, &[f64])| -> io::Result<()> {
            write!(file, "{time}{}", summary.frequencies.at(bin))?;
            values.iter().try_for_each(|value| write!(file, ",{value:e}"))?;
            writeln!(file)
        };
        row.chunks(summary.channels.len()).enumerate().try_for_each(line).map_err(failed)?;
    }
    file.flush().map_err(failed)?;
    drop(file);
    draft.commit()
}

/// A name from the input never opens a cell, where a spreadsheet could take it for a formula, and
/// loses whatever could end one.
fn heading(summary: &Summary, spectrogram: bool) -> String {
    let axes = match summary.sample_rate {
        Some(_) => ["time_s", "frequency_hz"],
        None => ["time_samples", "frequency_per_sample"],
    };
    let plain = |c: char| if c.is_alphanumeric() || "_.".contains(c) { c } else { '_' };
    let column = |name: &String| {
        format!(",{}_{}", summary.scaling, String::from_iter(name.chars().map(plain)))
    };
    axes[usize::from(!spectrogram)..].join(",")
        + &String::from_iter(summary.channels.iter().map(column))
}

fn npy(rows: &mut dyn Rows, spectrogram: bool, draft: &Draft, output: &Path) -> Result<()> {
    let Summary { frequencies, channels, .. } = rows.summary();
    let shape = match (spectrogram, channels.len()) {
        (false, channels) => vec![0, 1 + channels],
        (true, 1) => vec![0, frequencies.len],
        (true, channels) => vec![0, frequencies.len, channels],
    };
    let description = Description::new(Format::Npy, shape, Encoding::of::<f64>());
    let file = draft.file().try_clone().map_err(failure("create", output))?;
    let mut writer = Writer::file(output, description, file, &draft.partial())?;
    while let Some((row, _)) = rows.next(segments_per_row(spectrogram))? {
        if spectrogram {
            writer.write(row)?;
            continue;
        }
        let lines = row.chunks(channels.len()).enumerate();
        let table = lines.flat_map(|(bin, values)| {
            [frequencies.at(bin)].into_iter().chain(values.iter().copied())
        });
        writer.write(&table.collect::<Vec<_>>())?;
    }
    writer.finish().map(drop)
}
