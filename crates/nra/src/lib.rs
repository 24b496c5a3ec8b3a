//! Nonlinear real arithmetic by cylindrical algebraic decomposition.
