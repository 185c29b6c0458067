//! The notation for definitions and claims.
