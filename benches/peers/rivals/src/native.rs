//! What calling a C library takes: loading it at run time, aligned memory, and cleaning up.

use std::alloc::{self, Layout};
use std::path::Path;

use anyhow::{Context, Result};
use libloading::os::unix::{Library, RTLD_GLOBAL, RTLD_LAZY, RTLD_LOCAL};

const RTLD_DEEPBIND: i32 = 8;

/// A shared library. It is never unloaded, so pointers to its functions stay valid.
#[derive(Clone, Copy)]
pub(crate) struct Shared(&'static Library);

impl Shared {
    /// Loads a library. Its symbols serve those loaded later if `global`; otherwise it keeps to its
    /// own. The two builds of FFTW have the same names, and MKL exports those too.
    pub fn open(path: &Path, global: bool) -> Result<Self> {
        let scope = if global { RTLD_GLOBAL } else { RTLD_LOCAL | RTLD_DEEPBIND };
        // SAFETY: the peers' initialisers have no preconditions.
        let library = unsafe { Library::open(Some(path), RTLD_LAZY | scope) };
        let library = library.context("a peer is missing: run benches/peers/get-peers.sh")?;
        Ok(Self(Box::leak(Box::new(library))))
    }

    /// # Safety
    /// `F` must be the type of the symbol: for a function, a pointer to it.
    pub unsafe fn get<F: Copy>(self, name: &str) -> Result<F> {
        Ok(*unsafe { self.0.get::<F>(name.as_bytes()) }?)
    }
}

/// Zeroed bytes that start on a page, so that runs do not differ in how arrays share cache sets.
pub struct Aligned {
    start: *mut u8,
    layout: Layout,
}

impl Aligned {
    /// Allocates at least `bytes`.
    pub fn new(bytes: usize) -> Self {
        let layout = Layout::from_size_align(bytes.max(1), 4096).expect("a size that fits");
        // SAFETY: the size is not 0.
        let start = unsafe { alloc::alloc_zeroed(layout) };
        if start.is_null() {
            alloc::handle_alloc_error(layout);
        }
        Self { start, layout }
    }

    /// The first byte.
    pub fn start(&self) -> *mut u8 {
        self.start
    }
}

impl Drop for Aligned {
    fn drop(&mut self) {
        // SAFETY: it was allocated with this layout.
        unsafe { alloc::dealloc(self.start, self.layout) }
    }
}

/// A library's own object, with the call that frees it.
pub(crate) struct Handle<Free: FnMut(*mut u8)>(pub *mut u8, pub Free);

impl<Free: FnMut(*mut u8)> Handle<Free> {
    /// A closure that named the field would capture it alone, and let the object be freed.
    pub fn get(&self) -> *mut u8 {
        self.0
    }
}

impl<Free: FnMut(*mut u8)> Drop for Handle<Free> {
    fn drop(&mut self) {
        self.1(self.0);
    }
}
