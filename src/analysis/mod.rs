//! Facts about a program, one property to a file.

pub mod termination;
