//! What C passes, checked as far as it can be. All that is `unsafe` here asks for the crate's
//! contract: a pointer that is not null is what it is declared to be.

use std::mem::{MaybeUninit, transmute_copy};
use std::{ptr, slice};

use radixon_plans::Element;

use crate::status::{Failure, Result, Status, guard};
use crate::{Cf32, Cf64};

#[cold]
fn null(what: &str) -> Failure {
    Failure(Status::Null, format!("{what} is a null pointer"))
}

#[cold]
pub(crate) fn invalid(text: String) -> Failure {
    Failure(Status::Invalid, text)
}

pub(crate) unsafe fn shared<'a, T>(what: &str, pointer: *const T) -> Result<&'a T> {
    // SAFETY: the contract.
    unsafe { pointer.as_ref() }.ok_or_else(|| null(what))
}

pub(crate) unsafe fn exclusive<'a, T>(what: &str, pointer: *mut T) -> Result<&'a mut T> {
    // SAFETY: the contract.
    unsafe { pointer.as_mut() }.ok_or_else(|| null(what))
}

/// Stores a result in a variable that may never have been set.
pub(crate) unsafe fn store<T>(what: &str, place: *mut T, value: T) -> Result<()> {
    // SAFETY: the contract.
    unsafe { exclusive(what, place.cast::<MaybeUninit<T>>()) }?.write(value);
    Ok(())
}

/// Stores a handle to what `make` gives, or null if that fails.
pub(crate) unsafe fn create<T>(place: *mut *mut T, make: impl FnOnce() -> Result<T>) -> Status {
    const WHAT: &str = "the place for the result";
    // SAFETY: the contract.
    guard(|| unsafe {
        store(WHAT, place, ptr::null_mut())?;
        store(WHAT, place, Box::into_raw(Box::new(make()?)))
    })
}

pub(crate) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        guard(|| {
            // SAFETY: by the contract it came from `create`, and is not used again.
            drop(unsafe { Box::from_raw(handle) });
            Ok(())
        });
    }
}

/// An enum of C's.
///
/// # Safety
///
/// It is `repr(u32)`, and its variants are numbered from 0 to `LAST`.
pub(crate) unsafe trait Choice: Copy {
    const NAME: &str;
    const LAST: u32;
}

pub(crate) fn choice<C: Choice>(value: MaybeUninit<C>) -> Result<C> {
    // SAFETY: C has passed a `uint32_t`, and those up to the last are variants.
    match unsafe { transmute_copy::<_, u32>(&value) } {
        number if number <= C::LAST => Ok(unsafe { value.assume_init() }),
        number => Err(invalid(format!("{number} is no {}", C::NAME))),
    }
}

/// A type of samples.
pub(crate) trait Typed {
    const ELEMENT: Element;
}

macro_rules! typed {
    ($($type:ty => $element:ident),*) => {
        $(impl Typed for $type {
            const ELEMENT: Element = Element::$element;
        })*
    };
}
typed!(f32 => F32, f64 => F64, Cf32 => ComplexF32, Cf64 => ComplexF64, i64 => I64);

fn check_array(what: &str, start: *const u8, len: usize, size: usize) -> Result<usize> {
    match len.checked_mul(size).filter(|&bytes| bytes <= isize::MAX as usize) {
        _ if start.is_null() => Err(null(what)),
        None => Err(Failure(Status::Length, format!("{what} cannot have {len} elements"))),
        Some(bytes) => Ok(bytes),
    }
}

/// A shape, or a list of axes.
pub(crate) unsafe fn sizes(what: &str, start: *const usize, len: usize) -> Result<Vec<usize>> {
    /// With more, nearly all axes would have length 1.
    const MAX_RANK: usize = 64;
    if start.is_null() {
        return Err(null(what));
    }
    if len > MAX_RANK {
        return Err(invalid(format!("{what} has {len} entries, but {MAX_RANK} is the most")));
    }
    // SAFETY: the contract.
    Ok((0..len).map(|index| unsafe { start.add(index).read_unaligned() }).collect())
}

/// An array of samples, not yet checked.
#[derive(Clone, Copy)]
pub(crate) struct Samples {
    start: *mut u8,
    len: usize,
    pub(crate) element: Element,
}

pub(crate) fn samples<T: Typed>(start: *const T, len: usize) -> Samples {
    Samples { start: start.cast_mut().cast(), len, element: T::ELEMENT }
}

impl Samples {
    #[inline]
    fn size(self, what: &str, expected: Element) -> Result<usize> {
        let bytes = check_array(what, self.start, self.len, self.element.size())?;
        Ok(self.element.check(what, expected).map(|()| bytes)?)
    }

    #[inline]
    pub(crate) unsafe fn read<'a>(self, what: &str, expected: Element) -> Result<&'a [u8]> {
        // SAFETY: the contract.
        Ok(unsafe { slice::from_raw_parts(self.start, self.size(what, expected)?) })
    }

    /// These samples as an output that has nothing in common with the `inputs`.
    #[inline]
    pub(crate) unsafe fn write<'a>(
        self,
        expected: Element,
        inputs: &[&[u8]],
    ) -> Result<&'a mut [u8]> {
        let size = self.size("the output", expected)?;
        let (start, end) = (self.start.addr(), self.start.addr().saturating_add(size));
        let mut ranges = inputs.iter().map(|input| input.as_ptr_range());
        if ranges.any(|input| input.start.addr().max(start) < input.end.addr().min(end)) {
            return Err(invalid("the output overlaps an input".into()));
        }
        // SAFETY: the contract, and nothing else in this call refers to these bytes.
        Ok(unsafe { slice::from_raw_parts_mut(self.start, size) })
    }
}

/// An input and an output; or, if they are the same array, only the output.
#[inline]
pub(crate) unsafe fn ends<'a>(
    [input, output]: [Samples; 2],
    [from, to]: [Element; 2],
) -> Result<(Option<&'a [u8]>, &'a mut [u8])> {
    let key = |samples: Samples| (samples.start, samples.len, samples.element);
    // SAFETY: the contract.
    unsafe {
        let bytes = input.read("the input", from)?;
        match key(input) == key(output) {
            true => Ok((None, output.write(to, &[])?)),
            false => Ok((Some(bytes), output.write(to, &[bytes])?)),
        }
    }
}
