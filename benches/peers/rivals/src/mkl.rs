//! Intel MKL, through its DFTI descriptors, on one thread.

use std::ffi::{c_int, c_long};
use std::path::Path;
use std::ptr;

use anyhow::{Result, ensure};

use crate::native::{Handle, Shared};
use crate::{Case, Form, Kind, Library, Runner, Slots};

const SEQUENTIAL: c_int = 1;
const CONJUGATE_EVEN_STORAGE: c_int = 10;
const PLACEMENT: c_int = 11;
const COMPLEX: c_int = 32;
const REAL: c_int = 33;
const COMPLEX_COMPLEX: c_int = 39;
const IN_PLACE: c_int = 43;
const NOT_IN_PLACE: c_int = 44;

type Descriptor = *mut u8;
type CreateLine = unsafe extern "C" fn(&mut Descriptor, c_int, c_long) -> c_long;
type CreateArray = unsafe extern "C" fn(&mut Descriptor, c_int, c_long, *const c_long) -> c_long;
type SetValue = unsafe extern "C" fn(Descriptor, c_int, ...) -> c_long;
type Commit = unsafe extern "C" fn(Descriptor) -> c_long;
type Compute = unsafe extern "C" fn(Descriptor, *mut u8, ...) -> c_long;
type Free = unsafe extern "C" fn(&mut Descriptor) -> c_long;

/// Intel's Math Kernel Library.
pub struct Mkl(Shared);

fn check(status: c_long) -> Result<()> {
    ensure!(status == 0, "MKL failed with status {status}");
    Ok(())
}

// SAFETY, throughout: the types are those of mkl_dfti.h and mkl_service.h, and whoever plans and
// runs vouches for the arrays.
impl Mkl {
    /// Loads the library in `folder`.
    pub fn load(folder: &Path) -> Result<Self> {
        let mkl = Shared::open(&folder.join("lib/libmkl_rt.so.3"), false)?;
        unsafe {
            mkl.get::<unsafe extern "C" fn(c_int) -> c_int>("MKL_Set_Threading_Layer")?(SEQUENTIAL);
        }
        Ok(Self(mkl))
    }
}

impl Library for Mkl {
    fn version(&self) -> String {
        let mut text = [0; 200];
        unsafe {
            if let Ok(get) =
                self.0.get::<unsafe extern "C" fn(*mut u8, c_int)>("MKL_Get_Version_String")
            {
                get(text.as_mut_ptr(), text.len() as c_int);
            }
        }
        String::from_utf8_lossy(&text).trim_end_matches(['\0', ' ']).into()
    }

    unsafe fn plan(&self, case: &Case, form: Form, _: Slots) -> Result<Option<Runner>> {
        let (domain, compute) = match case.kind {
            Kind::Complex => (COMPLEX, "DftiComputeForward"),
            Kind::RealForward => (REAL, "DftiComputeForward"),
            Kind::RealInverse => (REAL, "DftiComputeBackward"),
            _ => return Ok(None),
        };
        let in_place = form == Form::InPlace;
        let shape = case.shape.iter().map(|&n| n.try_into()).collect::<Result<Vec<c_long>, _>>()?;
        let create = case.precision.pick("DftiCreateDescriptor_s", "DftiCreateDescriptor_d");
        unsafe {
            let mut descriptor = ptr::null_mut();
            check(if let [n] = shape[..] {
                self.0.get::<CreateLine>(&format!("{create}_1d"))?(&mut descriptor, domain, n)
            } else {
                let create = self.0.get::<CreateArray>(&format!("{create}_md"))?;
                create(&mut descriptor, domain, shape.len() as c_long, shape.as_ptr())
            })?;
            let free: Free = self.0.get("DftiFreeDescriptor")?;
            let plan = Handle(descriptor, move |mut descriptor| _ = free(&mut descriptor));
            let set: SetValue = self.0.get("DftiSetValue")?;
            check(set(descriptor, PLACEMENT, if in_place { IN_PLACE } else { NOT_IN_PLACE }))?;
            if domain == REAL {
                check(set(descriptor, CONJUGATE_EVEN_STORAGE, COMPLEX_COMPLEX))?;
            }
            check(self.0.get::<Commit>("DftiCommitDescriptor")?(descriptor))?;
            let compute: Compute = self.0.get(compute)?;
            // In place, the last argument is not read.
            Ok(Some(Runner::new(in_place, move |input, output| {
                _ = compute(plan.get(), input, output)
            })))
        }
    }
}
