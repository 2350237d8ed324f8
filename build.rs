//! Generates `intone.h` in the build's output folder, where a test compares it with the committed copy, and tells
//! the tests whether their data is there.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Under an operating system the runtime trades size for speed, and in firmware speed for size.
    println!("cargo::rustc-check-cfg=cfg(favour_speed)");
    if cfg!(feature = "std") {
        println!("cargo::rustc-cfg=favour_speed");
    }
    #[cfg(feature = "header")]
    generate_header();
    find_shared_data();
}

/// Sets `cfg(shared)`, without which the tests that need `../shared` are ignored.
fn find_shared_data() {
    const MARKER: &str = "../shared/corpora/en/test.list";
    println!("cargo::rustc-check-cfg=cfg(shared)");
    // Watching a missing file would rebuild every time, so only its removal is noticed. `make test` looks afresh.
    if ["tests/suite", MARKER].iter().all(|path| std::path::Path::new(path).exists()) {
        println!("cargo::rerun-if-changed={MARKER}");
        println!("cargo::rustc-cfg=shared");
    }
}

#[cfg(feature = "header")]
fn generate_header() {
    println!("cargo::rerun-if-changed=src/capi");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    let output = std::path::PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    let config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid");
    // Naming the source, not the crate, keeps cbindgen from running Cargo, which could write a lock file.
    match cbindgen::Builder::new().with_config(config).with_src("src/capi/mod.rs").generate() {
        Ok(header) => _ = header.write_to_file(output.join("intone.h")),
        // The compiler explains a syntax error better.
        Err(cbindgen::Error::ParseSyntaxError { .. }) => {}
        Err(error) => panic!("cannot generate intone.h: {error}"),
    }
}
