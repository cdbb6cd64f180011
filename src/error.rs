//! The one error type.

use std::fmt;
use std::io;
use std::path::PathBuf;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a plan could not be made or run, or a job not be finished.
///
/// Its message gives the cause with the numbers, and the way out where there is one.
///
/// ```
/// let error = radixon::Planner::new().fft::<f32>(0).unwrap_err();
/// assert!(matches!(error, radixon::Error::Invalid(_)));
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A slice does not have a length that the plan can work on.
    #[non_exhaustive]
    Length {
        /// Which slice it is.
        what: &'static str,
        /// Its length.
        actual: usize,
        /// The length that the plan needs.
        expected: usize,
        /// Whether any multiple of `expected` would have done.
        batch: bool,
    },
    /// An argument, or a combination of them, has no meaning: a length of 0, an axis that the
    /// array lacks, a recipe for another length, inputs that do not pair.
    Invalid(String),
    /// A job was given an option that it cannot use, such as an axis that its input lacks.
    Usage(String),
    /// An exact result does not fit its integer type.
    #[non_exhaustive]
    Overflow {
        /// The first element that does not, counted in C order.
        index: usize,
    },
    /// Memory could not be allocated.
    #[non_exhaustive]
    Allocation {
        /// The size of the request.
        bytes: u128,
    },
    /// This CPU lacks the back end that was asked for, or `RADIXON_BACKEND` names none.
    Backend(String),
    /// There is too little of something that the work needs: allowed memory, disk, threads.
    Resources(String),
    /// What a file holds cannot be used.
    #[non_exhaustive]
    File {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// The operating system refused an operation on a file.
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// The operation, as a verb: "open", "read", "write".
        action: &'static str,
        /// The system's reason.
        error: io::Error,
    },
    /// The caller cancelled a job. The text says what was kept, if anything.
    Cancelled(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Length { what, actual, expected, batch } => {
                let multiple = if *batch { "a multiple of " } else { "" };
                write!(f, "{what} has {actual} elements, but the plan needs {multiple}{expected}")
            }
            Self::Overflow { index } => {
                write!(f, "element {index} of the exact result does not fit a 64-bit integer")
            }
            Self::Allocation { bytes } => write!(f, "cannot allocate {bytes} bytes of memory"),
            Self::File { path, cause } => write!(f, "{}: {cause}", path.display()),
            Self::Io { path, action, error } => {
                write!(f, "cannot {action} {}: {error}", path.display())
            }
            Self::Invalid(text)
            | Self::Usage(text)
            | Self::Backend(text)
            | Self::Resources(text)
            | Self::Cancelled(text) => f.write_str(text),
        }
    }
}

impl std::error::Error for Error {}
