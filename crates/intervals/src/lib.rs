//! Transcendental functions by interval branch-and-prune.
