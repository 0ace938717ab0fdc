//! Files as editors save them.

use std::io;

use boxwise::model::{ErrorKind, Model};

const TEXT: &str =
    "// équation\nVariables\n  été in [0, 2];\nConstraints\n  2·été² = 2^3^2;\nend\n";

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let mut forms = vec![text.chars().map(|c| u8::try_from(c).unwrap()).collect()];
    let marked = format!("\u{feff}{text}");
    for text in [text, &marked] {
        forms.push(text.into());
        forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    forms.push(marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
    forms.push(marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect());
    forms
}

#[test]
fn every_encoding_and_line_end_gives_the_same_model_and_places() {
    let clean = crate::read(TEXT);
    assert_eq!((clean.warnings()[0].line(), clean.warnings()[0].column()), (5, 15));
    for line_end in ["\n", "\r\n", "\r"] {
        for bytes in saved_forms(&TEXT.replace('\n', line_end)) {
            let model = Model::read(&bytes[..]).unwrap();
            assert_eq!(model.variables(), ["été"]);
            assert_eq!(model.warnings(), clean.warnings());
        }
    }
}

#[test]
fn windows_1252_has_its_own_dashes_and_quotes() {
    let model = Model::from_bytes(b"Variables \x9C[2]; Constraints \x9C\x92*\x9C \x96 1\xA0= 0");
    assert_eq!(model.unwrap().variables(), ["œ(1)", "œ(2)"]);
}

#[test]
fn names_may_use_any_script() {
    let model = crate::read("Variables θ₁, скорость, 速度, गति, _a1; Constraints गति = 速度·θ₁");
    assert_eq!(model.variables(), ["θ₁", "скорость", "速度", "गति", "_a1"]);
}

#[test]
fn what_is_not_text_is_refused() {
    let cut_short = b"\xFF\xFEV\0a";
    let lone_surrogate = b"\xFF\xFEV\0\x00\xD8a\0";
    for bytes in [&cut_short[..], lone_surrogate, b"\x7FELF\x02\x01", b"\x1B[2J", b"\0\0\0\0"] {
        let error = Model::from_bytes(bytes).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Encoding, "{error}");
        assert!(!error.to_string().contains(['\x1B', '\0']));
    }
}

#[test]
fn a_failing_stream_is_an_error() {
    struct Broken;
    impl io::Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::BrokenPipe.into())
        }
    }
    assert_eq!(Model::read(Broken).unwrap_err().kind(), ErrorKind::Io(io::ErrorKind::BrokenPipe));
}
