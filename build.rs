//! Link flags for the shared library. The header is committed: see tests/it/ffi_header.rs.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let variable = |name| env::var(name).unwrap_or_default();
    // For the tests, which ask cc for this target's C compiler.
    println!("cargo::rustc-env=BANDEAU_TARGET={}", variable("TARGET"));
    // Rust's runtime leaves destructors on each thread that solved, and never returns its thread
    // key, so the library must outlive dlclose. Apple's loader keeps such a library by itself.
    if variable("CARGO_CFG_TARGET_FAMILY") == "unix" && variable("CARGO_CFG_TARGET_VENDOR") != "apple" {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }
}
