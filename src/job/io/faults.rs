//! Injected faults: the n-th operation on the files under one folder fails.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::Event;
use crate::format::Positioned;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// One operation finds the disk full.
    Failure,
    /// No operation ever works again, so nothing is tidied up.
    Kill,
    /// A kill, after which all that was written but not synced is garbage.
    PowerCut,
}

struct Trap {
    folder: PathBuf,
    fault: Fault,
    /// The operations that will still succeed; negative once the fault has struck.
    countdown: isize,
    unsynced: Vec<(PathBuf, File, Range<u64>)>,
}

static TRAPS: Mutex<Vec<Trap>> = Mutex::new(Vec::new());

/// Runs `job` with `fault` striking operation `n` under `folder`, and says whether it got that far.
pub fn inject<R>(folder: &Path, fault: Fault, n: usize, job: impl FnOnce() -> R) -> (R, bool) {
    let trap = Trap { folder: folder.into(), fault, countdown: n as isize, unsynced: Vec::new() };
    TRAPS.lock().unwrap().push(trap);
    let outcome = job();
    let trap = TRAPS.lock().unwrap().extract_if(.., |trap| trap.folder == folder).next().unwrap();
    let struck = trap.countdown < 0;
    if struck && fault == Fault::PowerCut {
        for (path, file, range) in trap.unsynced {
            Positioned { file, path }.write(range.start, &vec![0x55; range.count()]).unwrap();
        }
    }
    (outcome, struck)
}

pub(super) fn strike(event: &Event, path: &Path) -> io::Result<()> {
    let mut traps = TRAPS.lock().unwrap();
    let Some(trap) = traps.iter_mut().find(|trap| path.starts_with(&trap.folder)) else {
        return Ok(());
    };
    trap.countdown -= 1;
    if trap.countdown == -1 || trap.countdown < 0 && trap.fault != Fault::Failure {
        return Err(io::ErrorKind::StorageFull.into());
    }
    match event {
        Event::Write(file, range) => {
            trap.unsynced.push((path.into(), file.try_clone()?, range.clone()));
        }
        Event::Sync => trap.unsynced.retain(|(written, ..)| written != path),
        Event::Other => {}
    }
    Ok(())
}
