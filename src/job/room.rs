//! Whether the disks have room for a job.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

use super::decide::Decider;
use super::io::{failure, os};
use super::method::Needs;
use super::prepare::bytes;
use super::report::Size;
use super::workspace::{Places, work_in};
use crate::format::is_pipe;
use crate::{Error, Result};

impl Decider<'_> {
    pub fn check_disks(&self, places: &Places, needs: &Needs) -> Result<()> {
        let (name, interim) =
            (&self.options.output, self.prepared.interim.as_ref().map_or(0, bytes));
        let output = if is_pipe(name) { 0 } else { bytes(&self.prepared.output) };
        for (len, path) in
            [(output, name), (interim, &places.partial()), (needs.scratch, &places.scratch_file(0))]
        {
            if let Some(limit) = os::file_size_limit().filter(|&limit| limit < len) {
                let cause =
                    format!("it needs {}, but `ulimit -f` allows {}", Size(len), Size(limit));
                return Err(failure("write", path)(io::Error::new(ErrorKind::FileTooLarge, cause)));
            }
        }
        let output = output + interim;
        // What an interrupted job has left is either kept or freed.
        let held =
            |folder: &Path| work_in(folder).iter().map(|file| facts(file).allocated).sum::<u64>();
        let [home, scratch] =
            [&places.home, &places.scratch].map(|folder| folder.parent().unwrap_or(folder));
        let apart = places.scratch != places.home;
        // A folder that the user names may be each machine's own.
        let scratch_bytes =
            needs.scratch * if apart { self.team.neighbours() } else { self.team.size() } as u64;
        let scratch_held = if apart { held(&places.scratch) } else { 0 };
        check_room([home, scratch], [output, scratch_bytes], [held(&places.home), scratch_held])
    }
}

fn facts(path: &Path) -> os::Facts {
    fs::metadata(path).map(|file| os::facts(&file)).unwrap_or_default()
}

/// Each pair is for the output and the scratch, whose folders may be on one disk. `held` is theirs
/// already.
pub fn check_room(folders: [&Path; 2], [output, scratch]: [u64; 2], held: [u64; 2]) -> Result<()> {
    if facts(folders[0]).device == facts(folders[1]).device {
        return check_space(folders[0], output, scratch, held[0] + held[1]);
    }
    check_space(folders[0], output, 0, held[0])?;
    check_space(folders[1], 0, scratch, held[1])
}

fn check_space(folder: &Path, output: u64, scratch: u64, held: u64) -> Result<()> {
    let needed = output.saturating_add(scratch);
    let Some(free) = os::free_space(folder).map(|free| free + held).filter(|&free| free < needed)
    else {
        return Ok(());
    };
    let way_out = if output <= free { ", or give --scratch a folder on another disk" } else { "" };
    Err(Error::Resources(format!(
        "the disk of {} has {} free, but the job needs {} there ({} of output and {} of scratch); \
         make room{way_out}",
        folder.display(),
        Size(free),
        Size(needed),
        Size(output),
        Size(scratch),
    )))
}
