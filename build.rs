//! Sets `cfg(native)` where Cargo.toml brings in Cranelift.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(native)");
    let processor = env::var("CARGO_CFG_TARGET_ARCH").unwrap_or_default();
    if cfg!(feature = "jit") && matches!(processor.as_str(), "x86_64" | "aarch64") {
        println!("cargo::rustc-cfg=native");
    }
}
