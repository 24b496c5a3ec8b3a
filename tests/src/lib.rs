//! Tests that span crates. Most go through text: a script in, replies or a trace out.
//!
//! After a deliberate change, `INSTA_UPDATE=always cargo test -p quilt-tests` renews the snapshots.

#![cfg(any(test, doctest))]

/// The Rust blocks of the README and of the manual.
#[cfg(doctest)]
mod pages {
    include!(concat!(env!("OUT_DIR"), "/doctests.rs"));
}

#[cfg(test)]
mod suite;
