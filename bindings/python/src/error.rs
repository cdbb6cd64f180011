//! The library's errors as Python's exceptions.

use std::str::FromStr;

use pyo3::exceptions::{PyMemoryError, PyOSError, PyOverflowError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use radixon::Error;

#[cold]
pub fn raise(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Allocation { .. } => PyMemoryError::new_err(message),
        Error::Overflow { .. } => PyOverflowError::new_err(message),
        Error::Backend(_) | Error::Resources(_) | Error::Cancelled(_) => {
            PyRuntimeError::new_err(message)
        }
        Error::Io { path, action, error, .. } => match number(&error) {
            // With a number, Python picks the subclass, such as FileNotFoundError.
            Some(number) => {
                let cause = match error.get_ref() {
                    Some(advice) => format!("cannot {action} ({advice})"),
                    None => format!("cannot {action} ({})", error.kind()),
                };
                PyOSError::new_err((number, cause, path.into_os_string()))
            }
            None => std::io::Error::new(error.kind(), message).into(),
        },
        _ => PyValueError::new_err(message),
    }
}

/// The system's number for an error, also under the advice of a job that can be resumed.
fn number(error: &std::io::Error) -> Option<i32> {
    error.raw_os_error().or_else(|| number(error.get_ref()?.source()?.downcast_ref()?))
}

/// One of the library's enums, by its name.
pub fn parse<T: FromStr<Err = Error>>(name: &str) -> PyResult<T> {
    name.parse().map_err(raise)
}
