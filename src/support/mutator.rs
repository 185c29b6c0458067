//! Seeded damage to sample inputs, for testing that a parser answers every text with a value or an error.

/// Text that parsers tend to mishandle: limits of integer types, brackets, and what editors leave behind.
const TROUBLE: &[&str] = &[
    "0",
    "1",
    "-1",
    "2147483648",
    "-9223372036854775808",
    "99999999999999999999999",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "\"",
    ",",
    ";",
    "\n",
    " ",
    "\0",
    "é",
    "\u{2212}",
    "\u{feff}",
    "𝜑",
];

/// An endless supply of samples with one to three edits each. The same seed gives the same texts.
///
/// `PINYON_FUZZ_SEED` is added to the seed, so that a loop in the shell can search further than the tests do.
pub fn mutants<'a>(samples: &'a [&'a str], seed: u64) -> impl Iterator<Item = String> + 'a {
    let extra = std::env::var("PINYON_FUZZ_SEED").ok().and_then(|text| text.parse().ok()).unwrap_or(0);
    let mut random = fastrand::Rng::with_seed(seed.wrapping_add(extra));
    std::iter::repeat_with(move || {
        let mut text = pick(samples, &mut random);
        for _ in 0..random.usize(1..=3) {
            edit(&mut text, samples, &mut random);
        }
        text.into_iter().collect()
    })
}

fn pick(texts: &[&str], random: &mut fastrand::Rng) -> Vec<char> {
    texts[random.usize(..texts.len())].chars().collect()
}

fn short_range(length: usize, random: &mut fastrand::Rng) -> std::ops::Range<usize> {
    let start = random.usize(..=length);
    start..length.min(start + random.usize(..=3) * random.usize(1..=3))
}

fn edit(text: &mut Vec<char>, samples: &[&str], random: &mut fastrand::Rng) {
    let range = short_range(text.len(), random);
    let replacement = match random.u8(..12) {
        0 => return text.truncate(range.start),
        1 | 2 => Vec::new(),
        3 => text[range.clone()].repeat(random.usize(2..40)),
        4 | 5 => vec![char::from(random.u8(b' '..=b'~'))],
        6..=8 => pick(TROUBLE, random),
        _ => {
            let donor = pick(samples, random);
            donor[short_range(donor.len(), random)].to_vec()
        }
    };
    text.splice(range, replacement);
}

#[test]
fn mutants_vary_and_repeat_with_their_seed() {
    let batch = |seed| mutants(&["a(n) = n + 1"], seed).take(100).collect::<Vec<_>>();
    assert_eq!(batch(1), batch(1));
    assert!(batch(1).into_iter().collect::<std::collections::HashSet<_>>().len() > 70);
}
