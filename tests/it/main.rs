//! The tests of the public interfaces, in one program so that they link once.

mod brute_force;
mod cases;
mod common;
mod ffi_header;
#[cfg(unix)]
mod ffi_programs;
mod input;
mod outputs;
mod outputs_edited;
mod outputs_files;
mod reference;
mod solving;
mod stored;
mod thesis;
mod thesis_partition;
mod thesis_study;
