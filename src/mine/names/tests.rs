//! Names in the style of the OEIS, against terms that were computed without Pinyon.

use super::phrases::candidates;
use super::*;
use crate::oeis::{Entry, Origin};
use crate::support::mutator::mutants;

/// Lines of a number, an offset, a name, the terms and the reading, parted by `|`.
const ENTRIES: &str = include_str!("../../../tests/data/sweep.txt");

fn fields() -> impl Iterator<Item = Vec<&'static str>> {
    ENTRIES.lines().filter(|line| !line.starts_with('#')).map(|line| line.split(" | ").collect())
}

fn store() -> Store {
    let entry = |it: Vec<&str>| format!("%I {0}\n%S {0} {3}\n%N {0} {2}\n%O {0} {1}\n\n", it[0], it[1], it[2], it[3]);
    let entries = Entry::read_all("entries", &fields().map(entry).collect::<String>()).unwrap();
    Store::default().with_entries(Origin::Entry, &entries).unwrap()
}

#[test]
fn names_are_read_as_expected() {
    let store = store();
    let records = store.records().unwrap();
    let reader = Reader::new(&store, &records);
    for line in fields() {
        let reading = reader.read(line[0].parse().unwrap()).unwrap();
        assert_eq!(reading.map_or("-".into(), |reading| reading.text.clone()), line[4], "{}", line[0]);
    }
}

#[test]
fn readings_do_not_depend_on_the_order_of_asking() {
    let store = store();
    let records = store.records().unwrap();
    let reader = Reader::new(&store, &records);
    let text = |reader: &Reader, id| reader.read(id).unwrap().map(|reading| reading.text.clone());
    for record in records.iter().rev() {
        assert_eq!(text(&reader, record.id), text(&Reader::new(&store, &records), record.id));
    }
}

#[test]
fn damaged_names_cause_no_panic() {
    let names: Vec<&str> = fields().map(|line| line[2]).collect();
    let terms: Vec<IBig> = (0..20).map(IBig::from).collect();
    let read = |name: String| candidates(&name, Subject { offset: 1, terms: &terms });
    let parsed = mutants(&names, 7).take(3000).flat_map(read).filter(|it| Definitions::parse(&it.text).is_ok());
    assert!(parsed.count() > 100);
}
