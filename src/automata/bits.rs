//! Sets of states as slices of words.

pub fn words_for(states: usize) -> usize {
    states.div_ceil(64).max(1)
}

#[inline]
pub fn insert(set: &mut [u64], state: u32) {
    set[state as usize / 64] |= 1 << (state % 64);
}

#[inline]
pub fn contains(set: &[u64], state: u32) -> bool {
    set[state as usize / 64] >> (state % 64) & 1 == 1
}

pub fn from_members(members: &[u32], words: usize) -> Vec<u64> {
    let mut set = vec![0; words];
    members.iter().for_each(|&state| insert(&mut set, state));
    set
}

#[inline]
pub fn members(set: &[u64]) -> impl Iterator<Item = u32> + '_ {
    let (mut words, mut rest, mut base) = (set.iter(), 0u64, 0u32.wrapping_sub(64));
    std::iter::from_fn(move || {
        while rest == 0 {
            (rest, base) = (*words.next()?, base.wrapping_add(64));
        }
        let state = base + rest.trailing_zeros();
        rest &= rest - 1;
        Some(state)
    })
}

#[inline]
pub fn intersect(left: &[u64], right: &[u64]) -> bool {
    // Blocks of eight words have no branch inside, so they become vector instructions.
    left.chunks(8)
        .zip(right.chunks(8))
        .any(|(left, right)| left.iter().zip(right).fold(0, |any, (a, b)| any | a & b) != 0)
}
