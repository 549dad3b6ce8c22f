//! Generates each folder of `specs/` on its own, and `errata/`.

use std::error::Error;
use std::path::Path;

fn main() -> Result<(), Box<dyn Error>> {
    let out_dir = std::env::var("OUT_DIR")?;
    println!("cargo::rerun-if-changed=specs");
    for folder in std::fs::read_dir("specs")? {
        let folder = folder?;
        let generator =
            asterix_codegen::Generator::new().spec(folder.path()).serde(true).arbitrary(true);
        generator.write_to(Path::new(&out_dir).join(folder.file_name()))?;
    }
    let with_errata = asterix_codegen::Generator::new().spec("errata").serde(true);
    with_errata.write_to(Path::new(&out_dir).join("errata"))?;
    Ok(())
}
