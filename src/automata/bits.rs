//! Sets of states as slices of words.

pub fn words_for(states: usize) -> usize {
    states.div_ceil(64).max(1)
}

#[inline]
pub fn insert(set: &mut [u64], state: u32) {
    set[state as usize / 64] |= 1 << (state % 64);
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

#[inline(always)]
pub fn unite(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

/// Transposes a square matrix of `64 * words` rows, each of `words` words.
#[inline(always)]
pub fn transpose(from: &[u64], to: &mut [u64], words: usize) {
    for (row, column) in (0..words).flat_map(|row| (0..words).map(move |column| (row, column))) {
        let mut block: [u64; 64] = std::array::from_fn(|at| from[(row * 64 + at) * words + column]);
        if block.iter().fold(0, |any, word| any | word) != 0 {
            exchange::<32>(&mut block, 0x0000_0000_ffff_ffff);
            exchange::<16>(&mut block, 0x0000_ffff_0000_ffff);
            exchange::<8>(&mut block, 0x00ff_00ff_00ff_00ff);
            exchange::<4>(&mut block, 0x0f0f_0f0f_0f0f_0f0f);
            exchange::<2>(&mut block, 0x3333_3333_3333_3333);
            exchange::<1>(&mut block, 0x5555_5555_5555_5555);
        }
        block.iter().enumerate().for_each(|(at, &word)| to[(column * 64 + at) * words + row] = word);
    }
}

/// Swaps the off-diagonal quarters of every square of side `2 * SIDE` on the block's grid.
#[inline(always)]
fn exchange<const SIDE: usize>(block: &mut [u64; 64], low: u64) {
    for square in block.chunks_exact_mut(2 * SIDE) {
        let (upper, lower) = square.split_at_mut(SIDE);
        for (upper, lower) in upper.iter_mut().zip(lower) {
            let differ = (*upper >> SIDE ^ *lower) & low;
            *lower ^= differ;
            *upper ^= differ << SIDE;
        }
    }
}
