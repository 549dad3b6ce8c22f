//! After a deliberate change, review with `cargo insta review`.

use std::path::Path;

use asterix_codegen::tooling::{CategoryApi, Features, included_file};
use asterix_spec::category::{Category, Files};

fn categories(folder: &Path) -> Vec<Category> {
    let mut files = Files::default();
    files.add(folder).unwrap();
    files.load().unwrap()
}

fn assert_snapshot(folder: &str, name: &str, text: &str) {
    insta::with_settings!({
        snapshot_path => Path::new("../../snapshots").join(folder),
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn the_code_of_each_construct() {
    for folder in Path::new("specs").read_dir().unwrap() {
        let folder = folder.unwrap();
        let code = included_file(
            &categories(&folder.path())[0],
            Features { serde: true, arbitrary: true },
        )
        .unwrap();
        // The lines before the first module hold the version, which is no part of a construct.
        let modules = &code[code.find("///").unwrap()..];
        assert_snapshot("constructs", folder.file_name().to_str().unwrap(), modules);
    }
}

#[test]
fn the_public_api_of_each_edition() {
    for category in categories(Path::new("../../specs")) {
        for (module, api) in CategoryApi::new(&category).unwrap().snapshots() {
            assert_snapshot("api", &format!("cat{:03}-{module}", category.number), &api);
        }
    }
}
