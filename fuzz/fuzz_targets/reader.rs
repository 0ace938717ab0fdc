//! Any bytes give a model or an error at a real place, and the same one in another encoding.
#![no_main]

use boxwise::model::{Model, ModelError};

/// All that a caller can see.
fn outcome(result: &Result<Model, ModelError>) -> String {
    match result {
        Ok(model) => {
            let warnings: Vec<_> = model.warnings().iter().map(ToString::to_string).collect();
            let sizes = (model.equations(), model.inequalities());
            format!("{:?} {sizes:?} {warnings:?}", model.variables())
        }
        Err(error) => error.to_string(),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let result = Model::from_bytes(bytes);
    let seen = outcome(&result);
    match &result {
        Ok(model) => assert!(!model.variables().is_empty()),
        Err(error) => {
            assert!(error.line() >= 1 && error.column() >= 1);
            assert!(error.line() + error.column() <= bytes.len() + 2);
            assert!(seen.len() < 4000, "the message is not clipped");
            assert!(!seen.contains(|c: char| c.is_control() && c != '\n'));
        }
    }
    // A zero byte near the start would itself mark the text as UTF-16 or UTF-32.
    if let Ok(text) = str::from_utf8(bytes)
        && !text.contains('\0')
    {
        let units = [0xFEFF].into_iter().chain(text.encode_utf16());
        let utf16: Vec<u8> = units.flat_map(u16::to_le_bytes).collect();
        assert_eq!(seen, outcome(&Model::from_bytes(&utf16)));
    }
});
