//! Finite sets and multisets with cardinality.
