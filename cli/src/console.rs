//! Printing. Answers go to standard output and all else to standard error; either may be closed.

use std::io::{self, ErrorKind, Write};
use std::path::{Display, Path};
use std::sync::atomic::{AtomicBool, Ordering};

use radixon::{Error, Result};
use serde_json::Value;

/// Set in a process that another speaks for.
pub static MUTE: AtomicBool = AtomicBool::new(false);

pub fn is_mute() -> bool {
    MUTE.load(Ordering::Relaxed)
}

/// What a summary calls an output.
pub fn output_name(output: &Path) -> Display<'_> {
    if output == Path::new("-") { Path::new("standard output") } else { output }.display()
}

/// Prints an answer. A reader that has gone away wanted no more, so that is no failure.
pub fn answer(text: &str) -> Result<()> {
    if is_mute() {
        return Ok(());
    }
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::Resources(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn answer_json(object: &Value) -> Result<()> {
    // JSON itself escapes only the controls below the space.
    let escape = |c: char| if is_unsafe(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    answer(&object.to_string().chars().map(escape).collect::<String>())
}

/// Prints named values, one to a line, with the values in a column.
pub fn answer_table(rows: &[(&str, String)]) -> Result<()> {
    let width = rows.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    let line = |(name, value): &(&str, String)| format!("{name:width$}  {}", plain(value));
    answer(&rows.iter().map(line).collect::<Vec<_>>().join("\n"))
}

/// Prints one line on standard error. If that fails, there is nowhere left to say so.
pub fn tell(text: &str) {
    if !is_mute() {
        let _ = writeln!(io::stderr(), "{}", plain(text));
    }
}

pub fn warn(text: &str) {
    tell(&format!("warning: {text}"));
}

/// Ends the process as clap does for wrong usage.
pub fn usage(text: &str) -> ! {
    tell(&format!("error: {text}"));
    std::process::exit(2)
}

pub fn fail(error: &Error) {
    tell(&format!("error: {error}"));
}

/// Escapes the control characters that a file's name may hold.
fn plain(text: &str) -> String {
    let escape = |c: char| if is_unsafe(c) { c.escape_default().to_string() } else { c.into() };
    text.chars().map(escape).collect()
}

/// Whether a terminal would obey `c`, or change the direction of the text for it.
fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
