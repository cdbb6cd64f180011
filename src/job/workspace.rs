//! The private folders in which a job keeps its files until it is done.
//!
//! ```text
//! OUT.radixon/            lock  journal  partial  scratch-0 scratch-1 …
//! DIR/OUT.1a2b….radixon/  lock  scratch-0 scratch-1 …        with a scratch folder DIR
//! ```
//!
//! Their names follow from the output's, so the next job for that output finds them, and resumes
//! or clears them. The lock keeps it out while this one is alive.

use std::ffi::OsStr;
use std::fs::{self, File, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use twox_hash::XxHash3_64;

use super::io::{Event, before, failure, os};
use super::journal::Journal;
use crate::format::Sink;
use crate::{Error, Result};

/// How long to wait for a lock: enough for a small job to end, or a killed one to be gone.
const PATIENCE: Duration = Duration::from_secs(2);

/// Where a job's files are, whether or not they exist.
#[derive(Clone)]
pub struct Places {
    pub home: PathBuf,
    pub scratch: PathBuf,
}

impl Places {
    /// Everything beside `output`.
    pub fn beside(output: &Path) -> Result<Self> {
        let output = &Sink::main_file(output);
        let name = output.file_name().unwrap_or_default();
        let mut name =
            if name.len() > 200 { short_name(name, name).into() } else { name.to_owned() };
        name.push(".radixon");
        let home = Sink::folder(output)?.join(name);
        Ok(Self { scratch: home.clone(), home })
    }

    /// Everything in a folder of `parent` that no other job has, for an output that is a pipe.
    pub fn temporary(parent: &Path) -> Self {
        let home = parent.join(format!("pipe.{:016x}.radixon", RandomState::new().hash_one(0)));
        Self { scratch: home.clone(), home }
    }

    /// A folder in `parent` that no job for another output would choose.
    pub fn scratch_in(&self, parent: &Path) -> Result<PathBuf> {
        let absolute =
            |path: &Path| fs::canonicalize(path).map_err(failure("use the folder", path));
        let name = self.home.file_stem().expect("it ends in .radixon");
        let whole = absolute(self.home.parent().expect("it is in a folder"))?.join(name);
        Ok(absolute(parent)?.join(short_name(name, whole.as_os_str()) + ".radixon"))
    }

    pub fn journal(&self) -> PathBuf {
        self.home.join("journal")
    }

    pub fn partial(&self) -> PathBuf {
        self.home.join("partial")
    }

    pub fn scratch_file(&self, rank: usize) -> PathBuf {
        self.scratch.join(format!("scratch-{rank}"))
    }

    /// The folders, in words.
    pub fn folders(&self) -> String {
        match self.scratch == self.home {
            true => self.home.display().to_string(),
            false => format!("{} and {}", self.home.display(), self.scratch.display()),
        }
    }
}

pub fn is_scratch(file: &Path) -> bool {
    file.file_name().and_then(OsStr::to_str).is_some_and(|name| name.starts_with("scratch-"))
}

fn short_name(name: &OsStr, identity: &OsStr) -> String {
    let start: String = name.to_string_lossy().chars().take(40).collect();
    format!("{start}.{:016x}", XxHash3_64::oneshot(identity.as_encoded_bytes()))
}

/// The files in `folder` that hold a job's work. Anything else there is not ours to touch.
pub fn work_in(folder: &Path) -> Vec<PathBuf> {
    let named = |file: &Path| {
        let name = file.file_name().and_then(OsStr::to_str).unwrap_or_default();
        matches!(name.split('.').next(), Some("journal" | "partial"))
    };
    let files = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut files: Vec<PathBuf> = files.filter(|file| named(file) || is_scratch(file)).collect();
    // The journal comes first, so that it never outlasts what it vouches for.
    files.sort();
    files
}

/// Makes the names in `folder` durable, where the system can.
pub fn sync_folder(folder: &Path) -> Result<()> {
    match File::open(folder).map(|folder| folder.sync_all()) {
        Ok(Err(error))
            if !matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported) =>
        {
            Err(failure("write", folder)(error))
        }
        _ => Ok(()),
    }
}

/// Makes the private folder `path`, unless this user already has.
pub fn ensure_folder(path: &Path) -> Result<()> {
    before(Event::Other, "create", path)?;
    match os::create_private_folder(path) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            match fs::symlink_metadata(path) {
                Ok(found) if !is_own_folder(&found) => Err(Error::File {
                    path: path.into(),
                    cause: "the job needs this name for a folder of its own; move it away".into(),
                }),
                _ => Ok(()),
            }
        }
        outcome => outcome.map_err(failure("write in", path.parent().unwrap_or(path))),
    }
}

/// Whether it is neither a link nor another user's.
pub fn is_own_folder(found: &fs::Metadata) -> bool {
    found.is_dir() && !os::facts(found).foreign
}

/// A folder that this job has to itself. Dropping it removes it, unless work is left in it.
pub struct Claim {
    folder: PathBuf,
    _lock: File,
}

impl Claim {
    pub fn new(folder: &Path, output: &Path) -> Result<Self> {
        let (path, start) = (folder.join("lock"), Instant::now());
        loop {
            ensure_folder(folder)?;
            // The holder may be removing the lock and the folder at this moment.
            match os::open_or_create(&path, true) {
                Ok(lock) if holds(&lock, &path)? => {
                    return Ok(Self { folder: folder.into(), _lock: lock });
                }
                Err(error) if error.kind() != ErrorKind::NotFound => {
                    let _ = fs::remove_dir(folder);
                    return Err(failure("create", &path)(error));
                }
                _ if start.elapsed() < PATIENCE => std::thread::sleep(Duration::from_millis(10)),
                _ => {
                    return Err(Error::Resources(format!(
                        "another job is writing {}; wait for it to end, or choose another output",
                        output.display()
                    )));
                }
            }
        }
    }

    /// Removes the files of work that `doomed` picks.
    pub fn clear(&self, doomed: impl Fn(&Path) -> bool) -> Result<()> {
        for file in work_in(&self.folder).into_iter().filter(|file| doomed(file)) {
            before(Event::Other, "remove", &file)?;
            match if file.is_dir() { fs::remove_dir_all(&file) } else { fs::remove_file(&file) } {
                // Other ranks remove their own.
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                outcome => outcome.map_err(failure("remove", &file))?,
            }
            if file.ends_with("journal") {
                sync_folder(&self.folder)?;
            }
        }
        Ok(())
    }
}

/// Removes the scratch `folder` of an interrupted job for `output`, if it is still there.
pub fn discard(folder: &Path, output: &Path) -> Result<()> {
    if folder.exists() { Claim::new(folder, output)?.clear(|_| true) } else { Ok(()) }
}

/// Whether we now hold the lock on `lock`, and `path` still names that file.
fn holds(lock: &File, path: &Path) -> Result<bool> {
    match lock.try_lock() {
        Err(TryLockError::WouldBlock) => return Ok(false),
        // A file system without locks is still one to work on.
        Err(TryLockError::Error(error)) if error.kind() != ErrorKind::Unsupported => {
            return Err(failure("lock", path)(error));
        }
        _ => {}
    }
    let inode = |file: std::io::Result<fs::Metadata>| file.ok().map(|file| os::facts(&file).inode);
    Ok(inode(lock.metadata()) == inode(fs::metadata(path)))
}

impl Drop for Claim {
    fn drop(&mut self) {
        if work_in(&self.folder).is_empty() {
            let _ = fs::remove_file(self.folder.join("lock"));
            let _ = fs::remove_dir(&self.folder);
        }
    }
}

/// An output that is written in one go, and appears whole or not at all. Dropping it removes the
/// partial file, and whatever else in its folder has a name that starts with `partial.`.
pub struct Draft {
    claim: Claim,
    output: PathBuf,
    file: File,
}

impl Draft {
    pub fn new(output: &Path) -> Result<Self> {
        let places = Places::beside(output)?;
        let claim = Claim::new(&places.home, output)?;
        // An interrupted job for this output may have left scratch elsewhere too.
        let old = Journal::read(&places.journal())?.and_then(|text| Journal::from_text(&text));
        claim.clear(|_| true)?;
        if let Some(folder) = old.and_then(|old| old.scratch) {
            discard(folder.as_ref(), output)?;
        }
        let file = os::open_or_create(&places.partial(), false);
        Ok(Self { claim, output: output.into(), file: file.map_err(failure("create", output))? })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn folder(&self) -> &Path {
        &self.claim.folder
    }

    /// The name of the file, until it is committed.
    pub fn partial(&self) -> PathBuf {
        self.folder().join("partial")
    }

    pub fn commit(self) -> Result<()> {
        // A link is followed, not replaced.
        let target = fs::canonicalize(&self.output).unwrap_or_else(|_| self.output.clone());
        self.file.sync_data().map_err(failure("write", &self.output))?;
        fs::rename(self.partial(), target).map_err(failure("create", &self.output))?;
        // The output is whole either way.
        let _ = sync_folder(self.folder().parent().expect("it is beside the output"));
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = self.claim.clear(|_| true);
    }
}
