//! What other solvers' clients send.
