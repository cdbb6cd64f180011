//! Tells the kernels how they are being built, which no built-in `cfg` does.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=RADIXON_QUICK_BUILD");
    println!("cargo::rustc-check-cfg=cfg(unoptimised, quick_build)");
    if std::env::var("OPT_LEVEL").as_deref() == Ok("0") {
        println!("cargo::rustc-cfg=unoptimised");
    }
    // The Fourier kernels take most of a build. For work on other things, one set will do.
    if std::env::var("RADIXON_QUICK_BUILD").as_deref() == Ok("1") {
        println!("cargo::rustc-cfg=quick_build");
        println!("cargo::warning=RADIXON_QUICK_BUILD: all back ends share the portable kernels");
    }
}
