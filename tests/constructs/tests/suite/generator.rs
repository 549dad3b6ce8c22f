//! The builder that build scripts use.

use std::fs;

use asterix_codegen::Generator;

fn generated(generator: Generator) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    generator.write_to(folder.path()).map_err(|error| error.to_string())?;
    Ok(fs::read_to_string(folder.path().join("cat200.rs")).unwrap())
}

#[test]
fn rules_and_serde_are_optional() {
    let plain = Generator::new().spec("specs/rules/cat-1.0.ast");
    let code = generated(plain.clone()).unwrap();
    assert!(!code.contains("derive_sum") && !code.contains("serde"));
    let code = generated(plain.rules("specs/rules/rules.json").serde(true)).unwrap();
    assert!(code.contains("derive_sum") && code.contains("serde"));
}

#[test]
fn a_newer_edition_leaves_the_older_as_it_was() {
    let old = generated(
        Generator::new().spec("specs/editions/cat-1.0.ast").spec("specs/editions/cat-1.9.ast"),
    );
    let new = generated(Generator::new().spec("specs/editions")).unwrap();
    assert!(new.strip_prefix(&old.unwrap()).unwrap().contains("pub mod v1_10"));
}

#[test]
fn unchanged_code_is_not_written_again() {
    let folder = tempfile::tempdir().unwrap();
    let generate = || Generator::new().spec("specs/table").write_to(folder.path()).unwrap();
    generate();
    let file = fs::File::options().write(true).open(folder.path().join("cat200.rs")).unwrap();
    file.set_modified(std::time::UNIX_EPOCH).unwrap();
    generate();
    assert_eq!(file.metadata().unwrap().modified().unwrap(), std::time::UNIX_EPOCH);
}

#[test]
fn missing_and_repeated_specs_are_errors() {
    assert!(generated(Generator::new()).unwrap_err().contains("there is no spec"));
    assert!(
        generated(Generator::new().spec("specs/absent.ast")).unwrap_err().contains("absent.ast")
    );
    let twice = Generator::new().spec("specs/table").spec("specs/group");
    assert!(generated(twice).unwrap_err().contains("is the same edition"));
}

#[test]
fn the_naming_of_the_build_script_goes_before_that_of_the_rules() {
    let named = |naming| generated(Generator::new().spec("specs/inheritance").naming(naming));
    assert!(named(1).unwrap().contains("pub condition:"));
    assert!(!named(2).unwrap().contains("pub condition:"));
    assert!(named(3).unwrap_err().contains("naming 3 is unknown"));
}
