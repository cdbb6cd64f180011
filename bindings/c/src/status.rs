//! Errors and panics, as a code and a message.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use radixon::Error;

/// How a call went. More kinds of failure may be added.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum Status {
    Ok = 0,
    /// A pointer is null.
    Null = 1,
    /// An array does not have a length that the plan can work on.
    Length = 2,
    /// An argument, or a combination of them, has no meaning.
    Invalid = 3,
    /// An exact result does not fit its type.
    Overflow = 4,
    /// Memory could not be allocated.
    Allocation = 5,
    /// The CPU lacks the back end that RADIXON_BACKEND names.
    Backend = 6,
    /// The filter is still fading to other taps.
    Busy = 7,
    /// A bug in radixon. The plan may only be freed.
    Internal = 8,
}

pub(crate) struct Failure(pub(crate) Status, pub(crate) String);

pub(crate) type Result<T> = std::result::Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::Length { .. } => Status::Length,
            Error::Allocation { .. } | Error::Resources(_) => Status::Allocation,
            Error::Overflow { .. } => Status::Overflow,
            Error::Backend(_) => Status::Backend,
            _ => Status::Invalid,
        };
        Self(status, error.to_string())
    }
}

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

/// Runs the body of an exported function.
#[inline]
pub(crate) fn guard(body: impl FnOnce() -> Result<()>) -> Status {
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => Status::Ok,
        Ok(Err(failure)) => record(failure),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
            record(Failure(Status::Internal, format!("a bug in radixon: {text}")))
        }
    }
}

#[cold]
fn record(Failure(status, text): Failure) -> Status {
    // While a thread is ending there may be nowhere to keep it.
    let _ = MESSAGE.try_with(|kept| kept.replace(CString::new(text).unwrap_or_default()));
    status
}

/// Why the latest call that failed on this thread did so, in UTF-8; empty if none has. It is valid
/// until the next one fails.
#[unsafe(no_mangle)]
pub extern "C" fn radixon_error_message() -> *const c_char {
    MESSAGE.try_with(|kept| kept.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn radixon_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
