//! Intel IPP: `ippsFFT` for powers of two, `ippsDFT` for other lengths, `ippiDFT` for images
//! (which it has in single precision only), and `ippsConvolve`.

use std::ffi::{CStr, c_char, c_int};
use std::path::Path;
use std::ptr;

use anyhow::{Result, ensure};

use crate::native::{Aligned, Shared};
use crate::{Case, Form, Kind, Library, Precision, Runner, Slots};

const UNSCALED: c_int = 8;
const NO_HINT: c_int = 0;

type Bytes = *mut u8;
type GetSize<Size> =
    unsafe extern "C" fn(Size, c_int, c_int, &mut c_int, &mut c_int, &mut c_int) -> c_int;
type InitDft<Size> = unsafe extern "C" fn(Size, c_int, c_int, Bytes, Bytes) -> c_int;
type InitFft = unsafe extern "C" fn(&mut Bytes, c_int, c_int, c_int, Bytes, Bytes) -> c_int;

#[repr(C)]
#[derive(Clone, Copy)]
struct ImageSize {
    width: c_int,
    height: c_int,
}

#[repr(C)]
struct Version {
    numbers: [c_int; 4],
    target: [c_char; 4],
    name: *const c_char,
    version: *const c_char,
}

/// Intel's Integrated Performance Primitives.
pub struct Ipp {
    signals: Shared,
    images: Shared,
}

/// The tables of one transform, and its scratch.
struct Spec {
    handle: Bytes,
    tables: Aligned,
    scratch: Aligned,
}

impl Spec {
    /// Asks `get_size` what the transform needs, and lets `init(handle, tables, temporary)` fill it.
    unsafe fn new<Size>(
        get_size: GetSize<Size>,
        size: Size,
        init: impl FnOnce(&mut Bytes, Bytes, Bytes) -> c_int,
    ) -> Result<Self> {
        let [mut tables, mut temporary, mut scratch] = [0; 3];
        check(unsafe {
            get_size(size, UNSCALED, NO_HINT, &mut tables, &mut temporary, &mut scratch)
        })?;
        let [tables, temporary, scratch] =
            [allocate(tables)?, allocate(temporary)?, allocate(scratch)?];
        let mut spec = Self { handle: tables.start(), tables, scratch };
        check(init(&mut spec.handle, spec.tables.start(), temporary.start()))?;
        Ok(spec)
    }

    fn parts(&self) -> (Bytes, Bytes) {
        (self.handle, self.scratch.start())
    }
}

fn allocate(bytes: c_int) -> Result<Aligned> {
    Ok(Aligned::new(bytes.try_into()?))
}

fn check(status: c_int) -> Result<()> {
    ensure!(status >= 0, "IPP failed with status {status}");
    Ok(())
}

// SAFETY, throughout: the types are those of ipps.h and ippi.h, and whoever plans and runs vouches
// for the arrays. A run's status is not read, since its result is compared with the others'.
impl Ipp {
    /// Loads the libraries in `folder`.
    pub fn load(folder: &Path) -> Result<Self> {
        let open = |name: &str| Shared::open(&folder.join(format!("lib/lib{name}.so.12")), true);
        let core = open("ippcore")?;
        open("ippvm")?;
        let ipp = Self { signals: open("ipps")?, images: open("ippi")? };
        check(unsafe { core.get::<unsafe extern "C" fn() -> c_int>("ippInit")?() })?;
        Ok(ipp)
    }

    unsafe fn signal(&self, case: &Case, in_place: bool) -> Result<Runner> {
        let real = case.precision.pick("32f", "64f");
        let (domain, direction, suffix) = match case.kind {
            Kind::RealForward => ("R", "Fwd_RToCCS", real.to_owned()),
            Kind::RealInverse => ("R", "Inv_CCSToR", real.to_owned()),
            _ => ("C", "Fwd_CToC", format!("{real}c")),
        };
        let n = c_int::try_from(case.points())?;
        let fft = case.points().is_power_of_two();
        let family = if fft { "ippsFFT" } else { "ippsDFT" };
        let init = format!("{family}Init_{domain}_{suffix}");
        let run = format!("{family}{direction}_{suffix}");
        unsafe {
            let get_size = self.signals.get(&format!("{family}GetSize_{domain}_{suffix}"))?;
            let spec = if fft {
                let (init, order) = (self.signals.get::<InitFft>(&init)?, n.ilog2() as c_int);
                Spec::new(get_size, order, |handle, tables, temporary| {
                    init(handle, order, UNSCALED, NO_HINT, tables, temporary)
                })?
            } else {
                let init = self.signals.get::<InitDft<c_int>>(&init)?;
                Spec::new(get_size, n, |_, tables, temporary| {
                    init(n, UNSCALED, NO_HINT, tables, temporary)
                })?
            };
            if fft && in_place {
                let run: unsafe extern "C" fn(Bytes, Bytes, Bytes) -> c_int =
                    self.signals.get(&format!("{run}_I"))?;
                return Ok(Runner::new(true, move |data, _| {
                    let (handle, scratch) = spec.parts();
                    run(data, handle, scratch);
                }));
            }
            let run: unsafe extern "C" fn(Bytes, Bytes, Bytes, Bytes) -> c_int =
                self.signals.get(&run)?;
            Ok(Runner::new(in_place, move |input, output| {
                let (handle, scratch) = spec.parts();
                run(input, if in_place { input } else { output }, handle, scratch);
            }))
        }
    }

    unsafe fn image(&self, case: &Case, in_place: bool) -> Result<Runner> {
        let size =
            ImageSize { width: case.shape[1].try_into()?, height: case.shape[0].try_into()? };
        let step = 8 * size.width;
        unsafe {
            let init: InitDft<ImageSize> = self.images.get("ippiDFTInit_C_32fc")?;
            let get_size = self.images.get("ippiDFTGetSize_C_32fc")?;
            let spec = Spec::new(get_size, size, |_, tables, temporary| {
                init(size, UNSCALED, NO_HINT, tables, temporary)
            })?;
            let run: unsafe extern "C" fn(Bytes, c_int, Bytes, c_int, Bytes, Bytes) -> c_int =
                self.images.get("ippiDFTFwd_CToC_32fc_C1R")?;
            Ok(Runner::new(in_place, move |input, output| {
                let (handle, scratch) = spec.parts();
                run(input, step, if in_place { input } else { output }, step, handle, scratch);
            }))
        }
    }

    unsafe fn convolution(&self, case: &Case, form: Form) -> Result<Runner> {
        type GetSize = unsafe extern "C" fn(c_int, c_int, c_int, c_int, &mut c_int) -> c_int;
        type Run = unsafe extern "C" fn(Bytes, c_int, Bytes, c_int, Bytes, c_int, Bytes) -> c_int;
        let algorithm = match form {
            Form::Direct => 1,
            Form::Transforms => 2,
            _ => 0,
        };
        let (a_len, b_len) = (case.shape[0].try_into()?, case.shape[1].try_into()?);
        let b_offset = case.shape[0] * case.precision.bytes();
        let (data_type, name) =
            case.precision.pick((13, "ippsConvolve_32f"), (19, "ippsConvolve_64f"));
        unsafe {
            let mut bytes = 0;
            let get_size: GetSize = self.signals.get("ippsConvolveGetBufferSize")?;
            check(get_size(a_len, b_len, data_type, algorithm, &mut bytes))?;
            let (run, scratch) = (self.signals.get::<Run>(name)?, allocate(bytes)?);
            Ok(Runner::new(false, move |input, output| {
                run(input, a_len, input.add(b_offset), b_len, output, algorithm, scratch.start());
            }))
        }
    }
}

impl Library for Ipp {
    fn version(&self) -> String {
        unsafe {
            let get =
                self.signals.get::<unsafe extern "C" fn() -> *const Version>("ippsGetLibVersion");
            let Some(version) = get.map_or(ptr::null(), |get| get()).as_ref() else {
                return "unknown".into();
            };
            [version.name, version.version]
                .map(|text| CStr::from_ptr(text).to_string_lossy())
                .join(" ")
        }
    }

    unsafe fn plan(&self, case: &Case, form: Form, _: Slots) -> Result<Option<Runner>> {
        let in_place = form == Form::InPlace;
        let runner = match (case.kind, case.shape.len(), case.precision) {
            (Kind::Convolution, ..) => unsafe { self.convolution(case, form) },
            (_, 1, _) => unsafe { self.signal(case, in_place) },
            (Kind::Complex, 2, Precision::Single) => unsafe { self.image(case, in_place) },
            _ => return Ok(None),
        };
        runner.map(Some)
    }
}
