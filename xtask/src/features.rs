//! Finds the theories that a script uses and our solver lacks.
//!
//! The text decides, and not the solver's replies, so that a refusal cannot excuse itself.

use std::collections::BTreeSet;

/// A feature and its words, which count unless the script declares them. `*` ends a prefix.
const LACKING: [(&str, &str); 3] = [
    ("higher-order functions", "lambda as-array"),
    (
        "floating point",
        "FloatingPoint Float16 Float32 Float64 Float128 RoundingMode fp fp.* to_fp*",
    ),
    ("strings", "String RegLan Seq str.* seq.* re.*"),
];

/// The first feature of `source` that our solver lacks.
pub(crate) fn lacking(source: &[u8]) -> Option<&'static str> {
    let (mut seen, mut depth, mut command, mut place) = (BTreeSet::new(), 0_usize, &b""[..], 0);
    for token in tokens(source) {
        place = if depth == 0 { 0 } else { place + 1 };
        match token {
            b"(" => depth += 1,
            b")" => depth = depth.saturating_sub(1),
            _ if place == 1 => command = token,
            _ => {
                let is_declared = command.starts_with(b"declare-datatype")
                    || command == b"set-info"
                    || place == 2;
                if seen.insert(token)
                    && !is_declared
                    && let Some(feature) = feature_of(token)
                {
                    return Some(feature);
                }
            }
        }
    }
    None
}

fn feature_of(token: &[u8]) -> Option<&'static str> {
    let fits = |word: &str| match word.strip_suffix('*') {
        Some(prefix) => token.starts_with(prefix.as_bytes()),
        None => token == word.as_bytes(),
    };
    LACKING.iter().find(|(_, words)| words.split(' ').any(fits)).map(|entry| entry.0)
}

fn tokens(mut rest: &[u8]) -> impl Iterator<Item = &[u8]> {
    let next = move || {
        rest = rest.trim_ascii_start();
        let (&first, tail) = rest.split_first()?;
        let through = |closer: u8| tail.iter().position(|&byte| byte == closer).map(|at| at + 2);
        let length = match first {
            b'(' | b')' => Some(1),
            b';' => through(b'\n'),
            b'"' | b'|' => through(first),
            _ => {
                rest.iter().position(|byte| byte.is_ascii_whitespace() || b"();\"|".contains(byte))
            }
        };
        rest.split_off(..length.unwrap_or(rest.len()))
    };
    std::iter::from_fn(next).filter(|token| token[0] != b';')
}

#[cfg(test)]
mod tests {
    use super::lacking;

    #[test]
    fn words_count_unless_declared_or_quoted() {
        assert_eq!(lacking(b"(assert (forall ((x Int)) p))"), None);
        assert_eq!(lacking(b"(declare-const s String)"), Some("strings"));
        assert_eq!(
            lacking(b"(declare-fun fp (Int) Int) ; lambda\n(assert (= |Seq| (fp 1)))"),
            None
        );
        assert_eq!(lacking(b"(declare-datatype D ((Seq (fp Int))))(assert (= (fp d) 1))"), None);
    }
}
