//! `oeis`, `match`, `check` and `audit`, run as a user runs them. Entries from A900000 on are made up.

mod audit;
mod client;
mod lookup;
mod mock;
mod store;

use std::io::Write;

fn packed(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

/// The A-numbers of a list in a JSON document, in order.
fn ids(hits: &serde_json::Value) -> Vec<&str> {
    hits.as_array().unwrap().iter().map(|hit| hit["id"].as_str().unwrap()).collect()
}
