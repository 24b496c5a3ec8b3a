//! Sets and bags against brute force, and their traces.

mod native;
mod properties;
mod world;
