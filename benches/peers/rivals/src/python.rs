//! fht-cpu and SciPy, in an interpreter that is loaded into this process. python.py has the calls.

use std::ffi::{CString, c_char, c_int};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};

use crate::native::Shared;
use crate::{Case, Form, Kind, Library, Runner, Slots};

/// `Py_file_input` and `Py_eval_input`.
const STATEMENTS: c_int = 257;
const EXPRESSION: c_int = 258;

type Object = *mut u8;

/// The interpreter of the `python3` on the path, which must have a shared library.
#[derive(Clone, Copy)]
pub struct Python {
    library: Shared,
    globals: Object,
}

impl Python {
    /// Starts it, with the packages in `folder`.
    pub fn load(folder: &Path) -> Result<Self> {
        let script = "from sysconfig import get_config_var as v; print(v('LIBDIR'), v('INSTSONAME'), sep='/')";
        let path =
            String::from_utf8(Command::new("python3").args(["-c", script]).output()?.stdout)?;
        let library = Shared::open(Path::new(path.trim()), true)?;
        // SAFETY: the types are those of Python.h, and only this thread calls it.
        let globals = unsafe {
            library.get::<unsafe extern "C" fn(c_int)>("Py_InitializeEx")?(0);
            library.get::<unsafe extern "C" fn() -> Object>("PyDict_New")?()
        };
        let python = Self { library, globals };
        python.run(&format!("import sys; sys.path.insert(0, {folder:?})"), STATEMENTS)?;
        python.run(include_str!("python.py"), STATEMENTS).map(|_| python)
    }

    /// The result is never freed; `plans` in python.py holds what is large.
    fn run(self, code: &str, start: c_int) -> Result<Object> {
        type Run = unsafe extern "C" fn(*const c_char, c_int, Object, Object) -> Object;
        // SAFETY: as in `load`.
        unsafe {
            let run = self.library.get::<Run>("PyRun_String")?;
            let result = run(CString::new(code)?.as_ptr(), start, self.globals, self.globals);
            if result.is_null() {
                self.library.get::<unsafe extern "C" fn()>("PyErr_Print")?();
            }
            ensure!(!result.is_null(), "Python failed: run benches/peers/get-peers.sh");
            Ok(result)
        }
    }
}

impl Library for Python {
    fn version(&self) -> String {
        "fht-cpu 1.0.1, SciPy".into()
    }

    unsafe fn plan(&self, case: &Case, form: Form, slots: Slots) -> Result<Option<Runner>> {
        let function = match (case.kind, form) {
            (Kind::Walsh("natural"), Form::InPlace) => "walsh",
            (Kind::Chirp, Form::OutOfPlace) => "chirp",
            _ => return Ok(None),
        };
        // SAFETY: the type is that of Python.h. Both functions give `None`, which is never freed.
        let call: unsafe extern "C" fn(Object) -> Object =
            unsafe { self.library.get("PyObject_CallNoArgs")? };
        let make = |n: usize, slot: usize| {
            let [input, output] =
                [slots.input, slots.output].map(|array| array.addr() + slot * slots.stride);
            self.run(
                &format!("{function}({n}, {}, {input}, {output})", case.precision.bytes()),
                EXPRESSION,
            )
        };
        // What a call costs that has next to nothing to do.
        let mut overhead = 0.0;
        if form == Form::InPlace {
            let idle = make(1, 0)?;
            let batch = |_| {
                let start = Instant::now();
                // SAFETY: it is a callable, on a part of the first slot.
                (0..1000).for_each(|_| _ = unsafe { call(idle) });
                start.elapsed().as_secs_f64() / 1000.0
            };
            overhead = (0..20).map(batch).fold(f64::INFINITY, f64::min);
        }
        let calls =
            (0..slots.count).map(|slot| make(case.points(), slot)).collect::<Result<Vec<_>>>()?;
        let runner = Runner::new(form == Form::InPlace, move |input, _| {
            let slot = if calls.len() == 1 {
                0
            } else {
                (input.addr() - slots.input.addr()) / slots.stride
            };
            // SAFETY: it is a callable, on a slot that the caller vouches for.
            assert!(!unsafe { call(calls[slot]) }.is_null(), "Python failed");
        });
        Ok(Some(Runner { overhead, ..runner }))
    }
}
