//! Tables of numbers as spreadsheets, instruments and scripts write them.
//!
//! The opening `lines` of a file settle its `dialect`, where its `table` starts, and the `layout`
//! of its columns. The `body` then holds every row to that, in one pass and constant memory. What
//! is decided goes into the notes, and what cannot be is an error that names its line.

mod body;
mod columns;
mod dialect;
mod layout;
mod lines;
mod names;
mod number;
mod table;
mod timing;
mod write;

use body::Body;
pub use columns::Columns;
use layout::Layout;
use lines::{Line, Lines};
pub(super) use lines::{recognises, utf8};
use table::Table;
pub(super) use write::{heading, rows};

use super::{Description, Encoding, Format, Positioned, ReadOptions, Spool};
use crate::{Complex, Result};

/// The data must start within an opening of so many lines or bytes. Real preambles have tens of
/// lines. However long its lines are, the opening has enough to show a header and two rows.
const OPENING_LINES: usize = 4096;
const OPENING_BYTES: usize = 1 << 20;
const FEWEST_LINES: usize = 4;

/// Reads the table in `file` into a spool of float64 or complex128.
pub(super) fn decode(
    file: &Positioned,
    options: &ReadOptions,
    spool: &Spool,
) -> Result<(Positioned, Description)> {
    let refused = |cause| file.refusal(cause);
    let (opening, whole) = opening(file)?;
    let table = Table::find(&opening, options.columns.as_ref()).map_err(refused)?;
    let layout = Layout::new(&table, whole, options).map_err(refused)?;
    drop(table);
    drop(opening);

    // The first complex number makes all samples complex, so the pass starts again with it.
    let mut complex = false;
    'pass: loop {
        let (mut lines, mut line) = (Lines::new(file)?, Line::default());
        let (mut body, mut out) = (Body::new(&layout), spool.start()?);
        while lines.next(&mut line)? {
            if layout.one_row {
                unwrap_list(&mut line);
            }
            body.read(&line).map_err(refused)?;
            if body.complex && !std::mem::replace(&mut complex, true) {
                continue 'pass;
            }
            for value in &body.values {
                let parts = [value.re, value.im].map(f64::to_le_bytes);
                out.write(parts[..1 + usize::from(complex)].as_flattened())?;
            }
        }
        let (spooled, length) = out.finish(&file.path)?;
        let encoding = if complex { Encoding::of::<Complex<f64>>() } else { Encoding::of::<f64>() };
        let mut description = Description {
            channel_names: layout.channel_names.clone(),
            notes: layout.notes.clone(),
            warnings: layout.warnings.clone(),
            ..Description::frames(Format::Text, layout.channels.len(), encoding)
        };
        description.count_frames(length);
        body.conclude(&mut description, options.rate);
        if lines.legacy {
            description.notes.push("it is not UTF-8, so its words are read as Latin-1".into());
        }
        return Ok((spooled, description));
    }
}

/// The first lines that are not blank, and whether they are the whole file.
fn opening(file: &Positioned) -> Result<(Vec<Line>, bool)> {
    let (mut lines, mut line) = (Lines::new(file)?, Line::default());
    let (mut opening, mut bytes, mut whole) = (Vec::new(), 0, true);
    while lines.next(&mut line)? {
        if opening.len() == OPENING_LINES || bytes > OPENING_BYTES && opening.len() >= FEWEST_LINES
        {
            whole = false;
            break;
        }
        bytes += line.text.len();
        opening.push(std::mem::take(&mut line));
    }
    mark_settings(&mut opening);
    let mut rows = opening.iter_mut().filter(|line| !line.is_comment);
    if let (Some(only), None, true) = (rows.next(), rows.next(), whole) {
        unwrap_list(only);
    }
    Ok((opening, whole))
}

/// Room EQ Wizard puts settings such as `0.5 // Peak value` above a line `* Data start`. They
/// become comments, with the name first.
fn mark_settings(opening: &mut [Line]) {
    let start = opening.iter().position(|line| line.text.trim() == "* Data start");
    for line in &mut opening[..start.map_or(0, |start| start + 1)] {
        if let Some((value, name)) = line.text.split_once("//") {
            line.text = format!("{name} {value}");
        }
        line.is_comment = true;
    }
}

/// Leaves only the numbers of taps that were pasted from a program, such as `h = [1, 2, 1];`.
fn unwrap_list(line: &mut Line) {
    let inner = line.text.split_once(['[', '{']).and_then(|(before, rest)| {
        let inner = rest.trim_end().trim_end_matches(';').strip_suffix([']', '}'])?;
        let is_name = before.trim().is_empty() || before.trim_end().ends_with('=');
        // Semicolons end MATLAB's rows, so they are fine in a vector but not in a matrix.
        let is_vector = !inner.contains(';')
            || inner.split(';').all(|row| !row.trim().contains([',', ' ', '\t']));
        (is_name && is_vector).then(|| inner.to_owned())
    });
    line.text = inner.unwrap_or_else(|| std::mem::take(&mut line.text));
}
