use std::ops::ControlFlow;

use asterix_cli::input::{Console, Event, Form, InputArgs, Inputs};

use crate::{A, B};

#[test]
fn files_are_read_in_turn_until_the_caller_stops_or_one_is_missing() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["one", "two", "absent"].map(|name| folder.path().join(name)).to_vec();
    std::fs::write(&paths[0], A).unwrap();
    std::fs::write(&paths[1], hex::encode(B)).unwrap();
    let args = InputArgs { inputs: paths.clone(), ..InputArgs::default() };
    let inputs = || Inputs::new(args.clone(), Console::default());

    let stop = inputs().run(|event| match event {
        Event::Block(block) if block.octets() == B => {
            ControlFlow::Break(block.place().input.to_owned())
        }
        _ => ControlFlow::Continue(()),
    });
    assert_eq!(stop.unwrap(), Some(paths[1].display().to_string()));

    let mut forms = Vec::new();
    let error = inputs().run(|event| {
        if let Event::End(input) = event {
            forms.extend(input.form);
        }
        ControlFlow::<()>::Continue(())
    });
    assert!(error.unwrap_err().input.ends_with("absent"));
    assert_eq!(forms, [Form::Raw, Form::Hex]);
}
