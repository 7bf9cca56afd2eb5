//! Any bytes, as a file. The seeds decide which reader is exercised.

#![no_main]

use bandeau::{ErrorKind, Input, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(input) = Input::from_bytes("fuzz", bytes) else { return };
    let settings: &[(&str, &str)] = match bytes.len() % 4 {
        0 => &[("decimal", "comma"), ("markup", "1"), ("up", "+z")],
        1 => &[("columns", "y,2"), ("back", "0")],
        _ => &[],
    };
    // Meshes are left unsliced: the other target slices them, and the readers get all the time.
    let options =
        settings.iter().fold(Options::new(), |options, (name, value)| options.with(name, value).unwrap());
    if let Err(error) = input.curve(&options) {
        assert_ne!(error.kind(), ErrorKind::Internal, "{error}");
    }
});
