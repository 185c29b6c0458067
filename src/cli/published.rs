//! The published terms at hand.

use super::{Context, Failure};
use crate::oeis::{ANumber, Entry, Origin, Store};

pub const HOW_TO_GET: &str = "`pinyon oeis sync` downloads the whole OEIS, and `pinyon oeis import` reads saved files";

/// The local OEIS, and behind it the catalogue's published terms.
pub fn store(context: &Context) -> Result<Store, Failure> {
    let catalogue = context.catalogue();
    let mut entries = Vec::new();
    for id in catalogue.ids().iter().filter_map(|id| ANumber::parse(id)) {
        entries.extend(catalogue.entry(&id.to_string())?.map(|entry| Entry {
            name: entry.name.clone(),
            offset: Some(entry.offset),
            terms: entry.terms.clone(),
            ..Entry::new(id)
        }));
    }
    Ok(Store::open(&Store::default_folder()?)?.with_entries(Origin::Catalogue, &entries)?)
}
