//! `--cluster`: every rank runs the job, and rank 0 speaks for all.

use std::path::Path;

use radixon::Result;
use radixon::job::Job;

use crate::options::{Global, Output};

#[cfg(feature = "mpi")]
pub fn run(job: Job<'_>, inputs: &[&Path], output: &Output, global: &Global) -> Result<()> {
    use std::sync::atomic::Ordering;

    use crate::console;

    let cluster = radixon::job::Cluster::join()?;
    console::MUTE.store(cluster.rank() != 0, Ordering::Relaxed);
    let outcome = crate::run::run(job.cluster(&cluster), inputs, output, global);
    // Once any rank has ended with a failure, mpirun kills the others. None can end before all
    // have dropped the cluster, so this is the time to speak.
    let outcome = outcome.inspect_err(console::fail);
    console::MUTE.store(true, Ordering::Relaxed);
    outcome
}

#[cfg(not(feature = "mpi"))]
pub fn run(_: Job<'_>, _: &[&Path], _: &Output, _: &Global) -> Result<()> {
    let cause =
        "this radixon was built without MPI; for --cluster, install it with `--features mpi`";
    Err(radixon::Error::Invalid(cause.into()))
}
