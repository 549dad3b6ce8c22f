fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out_dir = std::env::var("OUT_DIR")?;
    asterix_codegen::Generator::new().spec("specs/cat-1.0.ast").naming(2).write_to(out_dir)?;
    Ok(())
}
