//! What an interrupted job needs to go on and give the same bits: every choice that it made, and
//! how many of its steps are durable.
//!
//! The file is a line with its version and a checksum, then JSON. It is replaced in one rename.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::io::{ErrorKind, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};
use twox_hash::XxHash3_64;

use super::io::{Event, before, failure, os};
use super::method::Scheme;
use super::workspace::sync_folder;
use crate::Result;

/// It covers the layout of the scratch, and the steps that a scheme stands for, too.
const OPENING: &str = "radixon journal 1";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Journal {
    /// The operation, with every option that changes the result.
    pub task: String,
    /// For each input, what changes when it does.
    pub inputs: Vec<String>,
    pub ranks: usize,
    pub backend: String,
    pub schemes: Vec<Scheme>,
    /// The recipes of the transforms that have been planned so far, by what they are for.
    pub recipes: BTreeMap<String, String>,
    /// The folder of the scratch files, unless that is the journal's.
    pub scratch: Option<OsString>,
    /// Goes into every checksum, so that another job's tiles cannot pass for this one's.
    pub seed: u64,
    /// The steps whose results are durable, over all sweeps.
    pub done: u64,
    /// The tally of what those steps wrote to intermediate arrays, less that of what they read.
    pub balance: u64,
    /// The samples that they clipped.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub clipped: u64,
}

fn is_zero(count: &u64) -> bool {
    *count == 0
}

impl Journal {
    pub fn to_text(&self) -> String {
        let body = serde_json::to_string_pretty(self).expect("it is plain data") + "\n";
        format!("{OPENING} {}\n{body}", checksum(&body))
    }

    /// `None` for a text that is damaged, or of another version.
    pub fn from_text(text: &str) -> Option<Self> {
        let (first, body) = text.split_once('\n')?;
        serde_json::from_str(body).ok().filter(|_| first == format!("{OPENING} {}", checksum(body)))
    }

    /// The text of the file `path`, if there is one.
    pub fn read(path: &Path) -> Result<Option<String>> {
        match fs::read(path) {
            Ok(bytes) => Ok(Some(String::from_utf8_lossy(&bytes).into())),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => Err(failure("read", path)(error)),
        }
    }

    /// When this returns, the journal at `path` is this one, even after a power cut.
    pub fn save(&self, path: &Path) -> Result<()> {
        let draft = path.with_extension("new");
        before(Event::Other, "write", &draft)?;
        let written = os::open_or_create(&draft, true).and_then(|mut file| {
            file.set_len(0)?;
            file.write_all(self.to_text().as_bytes())?;
            file.sync_data()
        });
        written.map_err(failure("write", &draft))?;
        before(Event::Other, "write", path)?;
        fs::rename(&draft, path).map_err(failure("write", path))?;
        sync_folder(path.parent().expect("it is in a workspace"))
    }
}

fn checksum(body: &str) -> String {
    format!("{:016x}", XxHash3_64::oneshot(body.as_bytes()))
}

/// Parses `body` under a right checksum, which a fuzzer would never find by itself.
#[cfg(fuzzing)]
pub fn fuzz(body: &str) {
    if let Some(journal) = Journal::from_text(&format!("{OPENING} {}\n{body}", checksum(body))) {
        assert_eq!(Journal::from_text(&journal.to_text()), Some(journal));
    }
}
