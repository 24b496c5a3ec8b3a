#![doc = include_str!("../README.md")]

mod blocks;
mod boolean;
mod cover;
mod eliminator;
mod event;
mod fragment;
mod game;
mod implicant;
mod leaves;
mod normal;
mod player;
mod point;
mod projection;
mod scope;
mod textbook;

pub use eliminator::{Elimination, Method};
pub use fragment::admit;
