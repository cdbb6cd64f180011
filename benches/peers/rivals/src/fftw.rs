//! FFTW. Its planner times candidates, for minutes at large sizes, so its wisdom is kept on disk.

use std::ffi::{CStr, CString, c_char, c_int, c_uint};
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use crate::native::{Handle, Shared};
use crate::{Case, Form, Kind, Library, Precision, Runner, Slots};

const FORWARD: c_int = -1;
const MEASURE: c_uint = 0;
const DESTROY_INPUT: c_uint = 1;
const PATIENT: c_uint = 1 << 5;
const WISDOM_ONLY: c_uint = 1 << 21;

type PlanComplex =
    unsafe extern "C" fn(c_int, *const c_int, *mut u8, *mut u8, c_int, c_uint) -> *mut u8;
type PlanReal = unsafe extern "C" fn(c_int, *const c_int, *mut u8, *mut u8, c_uint) -> *mut u8;
type PlanR2r =
    unsafe extern "C" fn(c_int, *const c_int, *mut u8, *mut u8, *const c_int, c_uint) -> *mut u8;

/// How hard FFTW plans. It always uses wisdom from more patient planning.
#[derive(Clone, Copy)]
pub enum Patience {
    /// Only plans that were measured before; without one, FFTW stays out of the race.
    Remembered,
    /// `FFTW_MEASURE`.
    Measure,
    /// `FFTW_PATIENT`.
    Patient,
}

/// One build of FFTW.
pub struct Fftw {
    single: Half,
    double: Half,
    patience: Patience,
}

/// FFTW is one library for each precision.
struct Half {
    library: Shared,
    prefix: &'static str,
    wisdom: PathBuf,
}

impl Fftw {
    /// Loads the build in `folder`, with the wisdom that it has gathered on the CPU named `cpu`.
    pub fn load(folder: &Path, cpu: &str, patience: Patience) -> Result<Self> {
        let cpu = cpu.replace(|letter: char| !letter.is_alphanumeric(), "-");
        let half = |precision: Precision| -> Result<Half> {
            let file = precision.pick("lib/libfftw3f.so.3", "lib/libfftw3.so.3");
            let half = Half {
                library: Shared::open(&folder.join(file), false)?,
                prefix: precision.pick("fftwf", "fftw"),
                wisdom: folder.join(format!("{cpu}-{}.wisdom", precision.name())),
            };
            half.recall()?;
            Ok(half)
        };
        Ok(Self { single: half(Precision::Single)?, double: half(Precision::Double)?, patience })
    }
}

impl Half {
    unsafe fn get<F: Copy>(&self, name: &str) -> Result<F> {
        unsafe { self.library.get(&format!("{}_{name}", self.prefix)) }
    }

    fn with_file(&self, function: &str, path: &Path) -> Result<()> {
        let name = CString::new(path.as_os_str().as_bytes())?;
        // SAFETY: both of FFTW's functions on wisdom files have this type.
        let done = unsafe {
            self.get::<unsafe extern "C" fn(*const c_char) -> c_int>(function)?(name.as_ptr())
        };
        ensure!(done != 0, "FFTW's {function} failed on {}", path.display());
        Ok(())
    }

    fn recall(&self) -> Result<()> {
        if self.wisdom.exists() {
            self.with_file("import_wisdom_from_filename", &self.wisdom)?;
        }
        Ok(())
    }

    /// Saves the wisdom, with whatever another run has added since this one began.
    fn remember(&self) -> Result<()> {
        self.recall()?;
        let draft = self.wisdom.with_extension(std::process::id().to_string());
        self.with_file("export_wisdom_to_filename", &draft)?;
        Ok(fs::rename(draft, &self.wisdom)?)
    }
}

impl Library for Fftw {
    fn version(&self) -> String {
        // SAFETY: the symbol is an array that holds a C string.
        let text = unsafe { self.double.get("version").map(|text| CStr::from_ptr(text)) };
        text.map_or_else(|error| error.to_string(), |text| text.to_string_lossy().into())
    }

    unsafe fn plan(&self, case: &Case, form: Form, slots: Slots) -> Result<Option<Runner>> {
        let half = case.precision.pick(&self.single, &self.double);
        let name = match case.kind {
            Kind::Complex => "dft",
            Kind::RealForward => "dft_r2c",
            Kind::RealInverse => "dft_c2r",
            Kind::Hartley | Kind::Cosine(_) | Kind::Sine(_) => "r2r",
            _ => return Ok(None),
        };
        // The values of `fftw_r2r_kind`, from DHT, and from REDFT10 and RODFT10.
        let r2r: c_int = match case.kind {
            Kind::Cosine(kind) => [5, 4, 6][usize::from(kind) - 2],
            Kind::Sine(kind) => [9, 8, 10][usize::from(kind) - 2],
            _ => 2,
        };
        let in_place = form == Form::InPlace;
        let (input, output) = (slots.input, if in_place { slots.input } else { slots.output });
        let shape = case.shape.iter().map(|&n| n.try_into()).collect::<Result<Vec<c_int>, _>>()?;
        let (rank, shape) = (shape.len() as c_int, shape.as_ptr());
        // SAFETY: the types are those of fftw3.h, and the caller vouches for the arrays.
        unsafe {
            let planner = format!("plan_{name}");
            let make = |flags: c_uint| -> Result<*mut u8> {
                let flags = flags | DESTROY_INPUT;
                Ok(if case.kind == Kind::Complex {
                    half.get::<PlanComplex>(&planner)?(rank, shape, input, output, FORWARD, flags)
                } else if name == "r2r" {
                    half.get::<PlanR2r>(&planner)?(rank, shape, input, output, &r2r, flags)
                } else {
                    half.get::<PlanReal>(&planner)?(rank, shape, input, output, flags)
                })
            };
            let effort = if let Patience::Patient = self.patience { PATIENT } else { MEASURE };
            let mut plan = make(effort | WISDOM_ONLY)?;
            if plan.is_null() {
                if let Patience::Remembered = self.patience {
                    return Ok(None);
                }
                plan = make(effort)?;
                if plan.is_null() {
                    bail!("FFTW made no plan");
                }
                half.remember()?;
            }
            let destroy: unsafe extern "C" fn(*mut u8) = half.get("destroy_plan")?;
            let execute: unsafe extern "C" fn(*mut u8, *mut u8, *mut u8) =
                half.get(&format!("execute_{name}"))?;
            let plan = Handle(plan, move |plan| destroy(plan));
            Ok(Some(Runner::new(true, move |input, output| {
                execute(plan.get(), input, if in_place { input } else { output });
            })))
        }
    }
}
