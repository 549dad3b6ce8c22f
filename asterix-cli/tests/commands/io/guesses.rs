//! What is said when a guessed form leads to damage.

use crate::program::{octets, run};

#[test]
fn damage_names_the_form_only_if_it_was_guessed() {
    let input = octets("170007c0010201 170007c0");
    for command in ["decode", "check"] {
        run(command, &input).assert_failed(1, "the form was guessed: raw for standard input");
        assert!(!run(&format!("{command} --input raw"), &input).stderr.contains("guessed"));
    }
    assert!(!run("decode", &input[..7]).stderr.contains("guessed"));
}
