//! Finds the places in an index that may agree with a probe. It may offer too many, since all are compared later.

use std::ops::Range;

use dashu::integer::IBig;

use super::align::{Agreement, Placement};
use super::probe::Probe;
use crate::oeis::fingerprint::{self, Residue, SEPARATOR, SHAPED_TERMS};
use crate::oeis::store::Index;

/// A piece of a probe that is searched for ends at this length, or once it holds this many bits.
const PIECE_TERMS: usize = 12;
const PIECE_BITS: f32 = 30.0;
/// Shapes are taken from these positions on, so that one of them lies past first terms that differ.
const ANCHORS: [u32; 3] = [0, 3, 9];

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    pub row: usize,
    pub placement: Placement,
    /// Our position at which to fit a linear map. Without one, the terms are compared as they are.
    pub anchor: Option<usize>,
}

/// The places where the probe's terms stand as they are, up to sign, and `is_promising` likes the agreement.
///
/// The first terms are cut into pieces. One wrong term spoils only one piece, and an entry that ends early still
/// holds the first.
pub fn by_signature(index: &Index, probe: &Probe, is_promising: &dyn Fn(&Agreement) -> bool) -> Vec<Candidate> {
    scan(index, probe, pieces(probe), is_promising)
}

/// The places where all of the probe's terms may stand.
pub fn by_whole_signature(index: &Index, probe: &Probe) -> Vec<Candidate> {
    let (known, length) = (probe.known_run(), probe.run.terms.len());
    let start = (known.offset - probe.run.offset) as usize;
    let piece = start..start + known.terms.len();
    scan(index, probe, vec![piece], &|fit| fit.is_whole() && fit.overlap.len() == length)
}

fn scan(
    index: &Index,
    probe: &Probe,
    pieces: Vec<Range<usize>>,
    is_promising: &dyn Fn(&Agreement) -> bool,
) -> Vec<Candidate> {
    let ours = signatures(probe);
    let mut found = Vec::new();
    for piece in pieces.into_iter().filter(|piece| !piece.is_empty()) {
        let finder = memchr::memmem::Finder::new(&ours[piece.clone()]);
        let mut from = 0;
        while let Some(at) = finder.find(&index.signatures()[from..]).map(|at| from + at) {
            let is_settled = offer(index, &ours, (piece.start, at), 1, is_promising, &mut found);
            // A constant or periodic entry would give the same match at each of its terms.
            let rest = &index.signatures()[at..];
            from = at + if is_settled { memchr::memchr(SEPARATOR, rest).unwrap_or(1) } else { 1 };
        }
    }
    found
}

/// The places where the probe's terms are every other term of an entry.
pub fn by_alternate_signature(
    index: &Index,
    probe: &Probe,
    is_promising: &dyn Fn(&Agreement) -> bool,
) -> Vec<Candidate> {
    let ours = signatures(probe);
    let pairs =
        (0..ours.len().saturating_sub(1).min(PIECE_TERMS)).filter(|&at| ours[at].min(ours[at + 1]) != SEPARATOR);
    // Larger terms are rarer.
    let Some(rarest) = pairs.max_by_key(|&at| (ours[at].min(32), usize::MAX - at)) else { return Vec::new() };
    let mut found = Vec::new();
    for at in memchr::memchr_iter(ours[rarest], index.signatures()) {
        if index.signatures().get(at + 2) == Some(&ours[rarest + 1]) {
            offer(index, &ours, (rarest, at), 2, &|fit| fit.is_whole() && is_promising(fit), &mut found);
        }
    }
    found
}

/// The places that have the probe's shape: at most `most`, those nearest the start of their entries.
pub fn by_shape(index: &Index, probe: &Probe, most: usize) -> Vec<Candidate> {
    let known = probe.known_run();
    let skipped = (known.offset - probe.run.offset) as usize;
    let shapes = fingerprint::shapes(&known.terms.iter().take(SHAPED_TERMS).map(Residue::of).collect::<Vec<_>>());
    let mut anchors: Vec<_> = ANCHORS.iter().filter_map(|&from| shapes.iter().find(|s| s.position >= from)).collect();
    anchors.dedup();
    let mut found = Vec::new();
    for shape in anchors {
        let anchor = skipped + shape.position as usize;
        let alike = index.postings(shape.key).filter(|place| fingerprint::sequels_agree(place.sequel, shape.sequel));
        let mut places: Vec<(usize, usize, usize)> =
            alike.map(|place| (place.position.abs_diff(anchor), place.row, place.position)).collect();
        if places.len() > most {
            places.select_nth_unstable(most);
            places.truncate(most);
        }
        found.extend(places.into_iter().map(|(_, row, position)| {
            let placement = Placement { stride: 1, delta: position as i64 - anchor as i64 };
            Candidate { row, placement, anchor: Some(anchor) }
        }));
    }
    found
}

/// Whether the terms are too few for a shape, or have one that says nothing, as those of a quadratic do.
pub fn lacks_shape(terms: &[IBig]) -> bool {
    let bends: Vec<IBig> = terms.windows(3).skip(2).take(12).map(|run| &run[0] + &run[2] - &run[1] * 2u8).collect();
    bends.len() < 4 || bends.iter().all(|bend| *bend == bends[0])
}

/// The probe's signatures, with the separator for a hole.
fn signatures(probe: &Probe) -> Vec<u8> {
    let signature = |(at, term)| if probe.is_hole(at) { SEPARATOR } else { Residue::of(term).signature() };
    probe.run.terms.iter().enumerate().map(signature).collect()
}

fn pieces(probe: &Probe) -> Vec<Range<usize>> {
    let length = probe.run.terms.len();
    let longest = if length < 6 { length } else { PIECE_TERMS.min(length / 2) };
    let mut pieces: Vec<Range<usize>> = Vec::new();
    for at in (0..length.min(4 * PIECE_TERMS)).filter(|&at| !probe.is_hole(at)) {
        let has_room = |piece: &Range<usize>| piece.len() < 3 || probe.surprise().bits(piece.clone()) < PIECE_BITS;
        match pieces.last_mut() {
            Some(piece) if piece.end == at && piece.len() < longest && has_room(piece) => piece.end += 1,
            _ => pieces.push(at..at + 1),
        }
    }
    // Short pieces occur everywhere, so they serve only where holes leave nothing better.
    let wanted = pieces.iter().map(Range::len).max().unwrap_or(0).min(3);
    pieces.retain(|piece| piece.len() >= wanted);
    pieces.truncate(3);
    pieces
}

/// Compares signatures around a place where ours at `position` is the index's at `at`. True if all ours are there.
fn offer(
    index: &Index,
    ours: &[u8],
    (position, at): (usize, usize),
    stride: usize,
    is_promising: &dyn Fn(&Agreement) -> bool,
    found: &mut Vec<Candidate>,
) -> bool {
    let all = index.signatures();
    let near = at.saturating_sub(stride * position)..all.len().min(at + stride * (ours.len() - position));
    let start = memchr::memrchr(SEPARATOR, &all[near.start..at]).map_or(near.start, |last| near.start + last + 1);
    let theirs = &all[start..memchr::memchr(SEPARATOR, &all[at..near.end]).map_or(near.end, |next| at + next)];
    let placement = Placement { stride, delta: (at - start) as i64 - (stride * position) as i64 };
    let overlap = placement.overlap(ours.len(), theirs.len());
    let agreement = Agreement::of(overlap, |i| ours[i] == SEPARATOR || ours[i] == theirs[placement.theirs(i)]);
    if !is_promising(&agreement) {
        return false;
    }
    let (row, theirs) = index.locate(at);
    let placement = Placement { stride, delta: theirs as i64 - (stride * position) as i64 };
    found.push(Candidate { row, placement, anchor: None });
    // Signatures hide signs and can collide, so a few more places in the same entry are kept.
    let in_this_row = found.iter().rev().take_while(|candidate| candidate.row == row).count();
    agreement.is_whole() && agreement.overlap.len() == ours.len() && in_this_row > 16
}
