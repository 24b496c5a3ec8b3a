//! Integer problems by bit-blasting. Where small numbers will do and the Boolean structure is rich, this
//! finds models that the simplex does not.

mod attempts;
mod bounds;
mod range;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use attempts::Attempts;
