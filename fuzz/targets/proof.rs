//! Any script with any proof gets a verdict of one line. The proof starts at its heading.

#![no_main]

const HEADING: &[u8] = b"; quilt-smt proof";

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let start = text.windows(HEADING.len()).position(|window| window == HEADING);
    let (script, proof) = text.split_at(start.unwrap_or(text.len()));
    let verdict = quilt_proof::check_text(script, proof).to_string();
    assert!(!verdict.contains(['\n', '\r']), "{verdict}");
});
