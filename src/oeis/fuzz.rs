//! Seeded fuzzing of every reader in this module: any input gives a value or an error, and never a panic.

use std::path::Path;

use super::dump::tests::packed;
use super::*;
use crate::support::mutator::mutants;

const STRIPPED: &str = "# OEIS Sequence Data\n# Last Modified: May 1\nA000007 ,1,-4,9,16,25,37,49,1234567890123456789012,\n\
                        A000009 ,,\nA000011 ,0,1,0,0,1,0,1,0,0,1,0,0,1,\n";
const ENTRY: &str = "%I A000012 #1\n%S A000012 3,1,4,1,5,\n%T A000012 9,2,6\n%N A000012 Digits é.\n%F A000012 a(n) = n.\n\
                     %O A000012 -1,1\n";
const JSON: &str = r#"{"count": 1, "results": [{"number": 7, "data": "1,-2", "name": "x", "offset": "1,2"}]}"#;
const BFILE: &str = "# A000012 (b-file synthesized from sequence entry)\n-1 3\n0\t\u{2212}1 # c\n1 4\n\n";

fn look_up(store: &Store, text: &str) -> Result<Matches, MatchError> {
    let search = Search { depth: Some(1), ..Search::default() };
    search.run(store, Query::List(&TermList::read_pattern("in", text).unwrap()))
}

fn import(folder: &Path, name: &str, bytes: Vec<u8>) -> Result<Imported, StoreError> {
    let mut import = Import::default();
    import.add_bytes(Path::new(name), bytes)?;
    import.commit(folder)
}

#[test]
fn terms_that_are_read_can_be_written_and_read_again() {
    let mut read = 0;
    for text in mutants(&[BFILE, "\"n\",\"a\"\n0,1\n1,\"2\"\n", "a = {1, -2,\n_, 3, ...}"], 1).take(20_000) {
        let _ = (TermList::read_pattern("in", &text), TermList::read_bfile("in", &text), looks_like_terms(&text));
        if let Ok(list) = TermList::read("in", &text) {
            assert_eq!(TermList::read("in", &entry::join_terms(&list.terms)).unwrap().terms, list.terms);
            read += 1;
        }
    }
    assert!(read > 100);
}

#[test]
fn entries_that_are_read_keep_their_terms_in_the_store_s_form() {
    let mut read = 0;
    for text in mutants(&[ENTRY, JSON], 2).take(20_000) {
        for entry in Reply::read("in", &text).map(Reply::into_entries).unwrap_or_default() {
            let again = Entry::read_all("in", &entry.to_text()).unwrap().remove(0);
            assert_eq!((again.id, again.offset, again.terms), (entry.id, entry.offset, entry.terms));
            read += 1;
        }
    }
    assert!(read > 100);
}

#[test]
fn whatever_is_imported_the_store_stays_whole() {
    let folder = tempfile::tempdir().unwrap();
    let mut random = fastrand::Rng::with_seed(3);
    for text in mutants(&[STRIPPED, "A000007 A name\n", "A000007\t-3\tx\n", ENTRY, BFILE], 3).take(1000) {
        let mut bytes = if random.u8(..8) == 0 { packed(text.as_bytes()) } else { text.into_bytes() };
        if let (0, Some(at)) = (random.u8(..4), random.choice(0..bytes.len())) {
            bytes[at] = random.u8(..);
        }
        let before = Store::open(folder.path()).unwrap();
        let outcome = import(folder.path(), "in", bytes);
        let after = Store::open(folder.path()).unwrap();
        after.status().unwrap();
        assert!(outcome.is_ok() || before.records().unwrap() == after.records().unwrap());
    }
}

#[test]
fn any_list_can_be_looked_up() {
    let store = Store::default().with_entries(Origin::Entry, &Entry::read_all("in", ENTRY).unwrap()).unwrap();
    let samples = ["3,1,4,_,5,9,2,6", "-9 0\n-8 0\n-7 1\n-6 1\n-5 9\n-4 99999999999999999999\n"];
    for text in mutants(&samples, 4).filter(|text| TermList::read_pattern("in", text).is_ok()).take(300) {
        let found = Search::default().run(&store, Query::List(&TermList::read_pattern("in", &text).unwrap())).unwrap();
        assert!(found.matches.len() <= 1);
    }
}

#[test]
fn a_damaged_index_is_noticed_and_never_gives_a_wrong_term() {
    let folder = tempfile::tempdir().unwrap();
    import(folder.path(), "stripped", STRIPPED.into()).unwrap();
    let path = folder.path().join("dump.index");
    let (whole, id) = (std::fs::read(&path).unwrap(), ANumber::new(7).unwrap());
    let terms = Store::open(folder.path()).unwrap().published(id).unwrap();
    let mut random = fastrand::Rng::with_seed(5);
    for at in (0..whole.len()).chain(0..whole.len()) {
        let mut bytes = whole.clone();
        match random.u8(..8) {
            0 => bytes.truncate(at),
            _ => bytes[at] ^= random.u8(1..),
        }
        std::fs::write(&path, bytes).unwrap();
        let Ok(store) = Store::open(folder.path()) else { continue };
        assert!(store.status().is_err());
        assert!(store.published(id).ok().flatten().is_none_or(|read| Some(read) == terms));
        let _ = look_up(&store, "1,-4,9,16,25,37,49");
    }
    import(folder.path(), "stripped", STRIPPED.into()).unwrap();
    assert_eq!(std::fs::read(&path).unwrap(), whole);
}
