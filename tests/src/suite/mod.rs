mod answers;
mod binary;
mod build;
mod clients;
mod combination;
mod dialect;
mod dimacs;
mod elimination;
mod examples;
mod files;
#[cfg(unix)]
mod foreign_flags;
mod interpreter;
mod intervals;
mod layers;
mod limits;
#[cfg(unix)]
mod manual;
mod nonlinear;
mod optimization;
mod parallel;
mod proofs;
mod quantifiers;
mod reading;
mod replies;
mod sets;
mod support;
#[cfg(unix)]
mod terminal;
mod traces;
mod typed;
