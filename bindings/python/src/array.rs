//! NumPy's arrays as bytes.
//!
//! As in NumPy itself, an array is not locked while the GIL is released: a program that writes to
//! one from another thread meanwhile gets meaningless values. No plan indexes by a sample.

use std::ffi::c_int;
use std::{ptr, slice};

use numpy::npyffi::{NPY_ARRAY_WRITEABLE, NPY_TYPES, NpyTypes, PY_ARRAY_API, get_type_object};
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use radixon_plans::Element;

/// An aligned array in C order, of elements that the library knows, in this machine's byte order.
pub struct Array<'py> {
    object: Bound<'py, PyUntypedArray>,
    pub element: Element,
}

impl<'py> Array<'py> {
    /// `object`, if it is such an array.
    #[inline]
    pub fn plain(object: &Bound<'py, PyAny>) -> Option<Self> {
        let object = object.cast::<PyUntypedArray>().ok()?;
        let dtype = object.dtype();
        // Types that others define may have the same kind and size.
        let built_in = dtype.num() < NPY_TYPES::NPY_OBJECT as c_int;
        let element = match (dtype.kind(), dtype.itemsize()) {
            (b'f', 4) => Element::F32,
            (b'f', 8) => Element::F64,
            (b'c', 8) => Element::ComplexF32,
            (b'c', 16) => Element::ComplexF64,
            (b'i', 8) => Element::I64,
            (b'u', 8) => Element::U64,
            _ => return None,
        };
        let native = built_in && dtype.is_native_byteorder() != Some(false);
        (native && object.is_c_contiguous() && object.is_aligned())
            .then(|| Self { object: object.clone(), element })
    }

    pub fn new(object: &Bound<'py, PyAny>) -> PyResult<Self> {
        Self::plain(object).ok_or_else(|| PyTypeError::new_err("expected a contiguous array"))
    }

    /// A new array, which is yet to be filled.
    #[inline]
    pub fn empty(py: Python<'py>, shape: &[usize], element: Element) -> PyResult<Self> {
        let number = match element {
            Element::F32 => NPY_TYPES::NPY_FLOAT,
            Element::F64 => NPY_TYPES::NPY_DOUBLE,
            Element::ComplexF32 => NPY_TYPES::NPY_CFLOAT,
            Element::ComplexF64 => NPY_TYPES::NPY_CDOUBLE,
            Element::I64 if size_of::<std::ffi::c_long>() == 8 => NPY_TYPES::NPY_LONG,
            Element::U64 if size_of::<std::ffi::c_long>() == 8 => NPY_TYPES::NPY_ULONG,
            Element::I64 => NPY_TYPES::NPY_LONGLONG,
            Element::U64 => NPY_TYPES::NPY_ULONGLONG,
        };
        // rust-numpy's own constructors panic where this raises MemoryError.
        // SAFETY: NumPy only reads the lengths, refuses any that is negative as an `isize`, takes
        // over the reference to the type, and returns an array or null.
        let object = unsafe {
            let array = PY_ARRAY_API.PyArray_NewFromDescr(
                py,
                get_type_object(py, NpyTypes::PyArray_Type),
                PY_ARRAY_API.PyArray_DescrFromType(py, number as c_int),
                shape.len() as c_int,
                shape.as_ptr().cast_mut().cast(),
                ptr::null_mut(),
                ptr::null_mut(),
                0,
                ptr::null_mut(),
            );
            Bound::from_owned_ptr_or_err(py, array)?.cast_into_unchecked()
        };
        Ok(Self { object, element })
    }

    pub fn py(&self) -> Python<'py> {
        self.object.py()
    }

    /// Another thread may replace it as soon as the GIL is released.
    #[inline]
    pub fn shape(&self) -> &[usize] {
        self.object.shape()
    }

    /// Whether a result may be left in it. One of a subclass would have the wrong type.
    pub fn is_reusable(&self) -> bool {
        // SAFETY: the object is a live array.
        let flags = unsafe { (&*self.object.as_array_ptr()).fields.flags };
        flags & NPY_ARRAY_WRITEABLE != 0 && self.object.is_exact_instance_of::<PyUntypedArray>()
    }

    #[inline]
    fn memory(&self) -> (*mut u8, usize) {
        match self.object.len() * self.element.size() {
            0 => (ptr::dangling_mut(), 0),
            // SAFETY: the object is a live array.
            len => (unsafe { (&*self.object.as_array_ptr()).fields.data.cast() }, len),
        }
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        let (start, len) = self.memory();
        // SAFETY: the array is contiguous, and lives as long as `self`.
        unsafe { slice::from_raw_parts(start, len) }
    }

    /// Only for an array that is new or [reusable](Self::is_reusable).
    #[inline]
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        let (start, len) = self.memory();
        // SAFETY: as in `bytes`; and the array is new, or its owner has given it up.
        unsafe { slice::from_raw_parts_mut(start, len) }
    }

    pub fn into_object(self) -> Bound<'py, PyUntypedArray> {
        self.object
    }
}
