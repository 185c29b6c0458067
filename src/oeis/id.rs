//! A-numbers. They are held as numbers, so a file name or URL built from one holds nothing but digits.

use std::fmt;
use std::str::FromStr;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ANumber(u32);

#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not an A-number; write one such as A000045")]
pub struct NotAnANumber(String);

impl ANumber {
    const MAX_DIGITS: usize = 7;

    pub fn new(number: u32) -> Option<Self> {
        (1..10u32.pow(Self::MAX_DIGITS as u32)).contains(&number).then_some(Self(number))
    }

    pub fn number(self) -> u32 {
        self.0
    }

    /// Reads `A000045`, `a000045` or `A45`.
    pub fn parse(text: &str) -> Option<Self> {
        Self::from_digits(text.strip_prefix(['A', 'a'])?)
    }

    /// The entry that a file such as `b000045.txt` or `A000045 (1).seq` belongs to.
    pub fn of_file_name(name: &str) -> Option<Self> {
        let rest = name.strip_prefix(['A', 'a', 'B', 'b'])?;
        let digits = rest.split(|c: char| !c.is_ascii_digit()).next()?;
        Self::from_digits(digits).filter(|_| digits.len() >= 6)
    }

    /// The first A-number written out in full in `text`.
    pub fn first_in(text: &str) -> Option<Self> {
        text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| word.len() >= 7).find_map(Self::parse)
    }

    pub fn bfile_name(self) -> String {
        format!("b{:06}.txt", self.0)
    }

    pub fn is_bfile_name(name: &str) -> bool {
        Self::of_file_name(name).is_some_and(|id| name == id.bfile_name())
    }

    fn from_digits(digits: &str) -> Option<Self> {
        let plain = digits.len() <= Self::MAX_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
        Self::new(digits.parse().ok().filter(|_| plain)?)
    }
}

impl FromStr for ANumber {
    type Err = NotAnANumber;

    fn from_str(text: &str) -> Result<Self, NotAnANumber> {
        Self::parse(text.trim()).ok_or_else(|| NotAnANumber(text.to_owned()))
    }
}

impl fmt::Display for ANumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "A{:06}", self.0)
    }
}

impl serde::Serialize for ANumber {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_letter_and_digits_make_an_a_number() {
        assert_eq!(ANumber::parse("a45").unwrap().to_string(), "A000045");
        for text in ["", "A", "A0", "A+45", "A000045/../x", "A12345678", "45", "Aé"] {
            assert_eq!(ANumber::parse(text), None, "{text}");
        }
    }

    #[test]
    fn file_names_and_comments_name_their_entry() {
        assert_eq!(ANumber::of_file_name("b000045 (1).txt"), ANumber::new(45));
        assert_eq!(ANumber::of_file_name("b1.txt"), None);
        assert_eq!(ANumber::first_in("# a1 of A057205 (b-file)"), ANumber::new(57205));
    }
}
