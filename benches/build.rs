//! Generates rasterix's code, and ours for two large categories if their specs are at hand.

use std::path::PathBuf;
use std::{env, fs};

use anyhow::Result;
use rasterix::codegen::builder::{Builder, RustBuilder};

fn main() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);

    println!("cargo::rerun-if-changed=rasterix");
    let mut modules = String::new();
    for category in ["cat023", "cat025", "cat032"] {
        let code = RustBuilder::new().build(&format!("rasterix/{category}.xml"))?;
        // The code starts with inner attributes, which `include!` takes only inside a module.
        modules += &format!("mod {category}_file {{ {code} }} pub use {category}_file::*;\n");
    }
    fs::write(out.join("rasterix.rs"), modules)?;

    println!("cargo::rerun-if-env-changed=ASTERIX_REFERENCE");
    println!("cargo::rustc-check-cfg=cfg(recordings)");
    if let Some(reference) = env::var_os("ASTERIX_REFERENCE") {
        let reference = PathBuf::from(reference);
        anyhow::ensure!(reference.is_absolute(), "ASTERIX_REFERENCE must be an absolute path");
        asterix_codegen::Generator::new()
            .spec(reference.join("asterix-specs/ast/cat048/cat-1.32.ast"))
            .spec(reference.join("asterix-specs/ast/cat062/cat-1.18.ast"))
            .write_to(&out)?;
        println!("cargo::rustc-cfg=recordings");
    }
    Ok(())
}
