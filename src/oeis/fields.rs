//! One line of terms: its fields, and the integer in a field.

use dashu::integer::IBig;

/// The most digits in one term.
pub const MAX_DIGITS: usize = 1_000_000;
/// The largest index, in absolute value. Sums of indices and lengths then fit in an `i64`.
pub const MAX_INDEX: i64 = 1 << 60;

/// Reads an integer, or says why `field` is not one and what to do about it.
pub fn parse_integer(field: &str) -> Result<IBig, String> {
    let unsigned = field.strip_prefix(['-', '+']).unwrap_or(field);
    // Spreadsheets and data frames write 5 as 5.0 or 5.00, but 5.000 may be five thousand.
    let digits = unsigned.strip_suffix(".0").or_else(|| unsigned.strip_suffix(".00")).unwrap_or(unsigned);
    if !is_digits(digits) {
        return Err(why_not_an_integer(field, unsigned));
    }
    if digits.len() > MAX_DIGITS {
        return Err(format!("a term has {} digits, and the limit is {MAX_DIGITS}; leave it out", digits.len()));
    }
    let size = match digits.parse::<u64>() {
        Ok(small) => IBig::from(small),
        Err(_) => digits.parse().map_err(|_| why_not_an_integer(field, unsigned))?,
    };
    Ok(if field.starts_with('-') { -size } else { size })
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn why_not_an_integer(field: &str, unsigned: &str) -> String {
    let shown: String = field.chars().take(40).collect();
    let numeric = unsigned.starts_with(|c: char| c.is_ascii_digit()) && unsigned.parse::<f64>().is_ok();
    let reason = if field.contains("..") {
        "leaves terms out; write them all, or end the list there"
    } else if matches!(field, "_" | "?") {
        "stands for any term only in `pinyon match`; write the term"
    } else if numeric && unsigned.contains(['e', 'E']) {
        "is in scientific notation and may have lost digits; write the term in full"
    } else if unsigned.split(['.', ',', '\'']).all(is_digits) {
        "may be a fraction or have thousands separators; write integers with digits only"
    } else if unsigned.is_empty() {
        "stands alone; put a sign directly before its number"
    } else {
        "is not an integer; mend it, or start the line with # if it is a comment"
    };
    format!("`{shown}` {reason}")
}

/// The fields of a line, without quotes. Commas, semicolons, bars and white space separate them.
pub fn split(line: &str) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let separates = move |c: char| {
        quoted ^= c == '"';
        !quoted && (c.is_whitespace() || matches!(c, ',' | ';' | '|'))
    };
    let only_one_field = |field: &str| field.len() <= 2 || !field.ends_with('"') || field.matches('"').count() == 2;
    line.split(separates)
        .map(move |field| if only_one_field(field) { field.trim_matches(['"', '\'']).trim() } else { field })
        .filter(|field| !field.is_empty())
}

/// A number such as `1,024` among terms that are separated in another way.
pub fn grouped_number(line: &str) -> Option<&str> {
    let words = || line.split([' ', '\t', ';']).map(|word| word.trim_matches(',')).filter(|word| !word.is_empty());
    let is_grouped = |word: &str| {
        let mut groups = word.trim_start_matches('-').split(',');
        groups.next().is_some_and(|head| is_digits(head) && head.len() <= 3)
            && groups.all(|group| is_digits(group) && group.len() == 3)
    };
    let mut with_commas = words().filter(|word| word.contains(','));
    let first = with_commas.next()?;
    (words().nth(1).is_some() && is_grouped(first) && with_commas.all(is_grouped)).then_some(first)
}

/// Whether two commas or semicolons inside the line have nothing between them.
pub fn has_empty_field(line: &str) -> bool {
    let inner = line.trim_matches(|c: char| c.is_whitespace() || matches!(c, ',' | ';'));
    inner.split([',', ';']).any(|field| field.trim().is_empty())
}
