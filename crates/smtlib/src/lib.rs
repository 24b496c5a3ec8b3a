#![doc = include_str!("../README.md")]

mod command;
mod context;
mod error;
mod lexer;
mod logic;
mod parser;
mod print;
mod reader;
mod spelling;
mod symbols;
mod unsupported;
mod vocabulary;

pub use command::{
    Assertion, Attribute, AttributeValue, Command, Datatype, NamedTerm, RecursiveDefinition,
    SoftAssertion, SourceTerm,
};
pub use error::{Error, ErrorKind};
pub use parser::Parser;
pub use print::quote_string;
