//! Text as people save and paste it, and text that is safe to show.

use std::borrow::Cow;
use std::fmt;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, else Windows-1252. Line ends become `\n`.
pub fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let text = encoding.decode_without_bom_handling(&bytes[mark..]).0;
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() }
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    // Our formats are mostly ASCII, so UTF-16 shows as a zero in every other byte.
    let head = &bytes[..bytes.len().min(256)];
    let zeros = |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    if zeros(1) * 4 > head.len() {
        UTF_16LE
    } else if zeros(0) * 4 > head.len() {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Undoes what word processors, PDFs and web pages do to formulas: curly quotes, dashes, `≤`, `φ`, odd spaces.
pub fn plain(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return Cow::Borrowed(text);
    }
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match ascii_spelling(character) {
            Some(spelling) => out.push_str(spelling),
            None => out.push(character),
        }
    }
    Cow::Owned(out)
}

/// A TOML text, made [`plain`] only if pasted quotes or spaces have broken it, so that names keep their symbols.
pub fn plain_toml(text: &str) -> Cow<'_, str> {
    let is_toml = |text: &str| text.parse::<toml::Table>().is_ok();
    if text.is_ascii() || is_toml(text) {
        return Cow::Borrowed(text);
    }
    let respaced: String = text.chars().map(|it| if ascii_spelling(it) == Some(" ") { ' ' } else { it }).collect();
    if is_toml(&respaced) { Cow::Owned(respaced) } else { plain(text) }
}

/// What [`plain`] puts in place of one character, if anything.
pub fn ascii_spelling(character: char) -> Option<&'static str> {
    Some(match character {
        '\u{2018}' | '\u{2019}' => "'",
        '\u{201c}' | '\u{201d}' | '\u{201e}' => "\"",
        '\u{2212}' | '\u{2010}'..='\u{2014}' => "-",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "!=",
        '→' | '↦' => "->",
        '⇒' | '⟹' => "=>",
        '⇔' | '⟺' => "<=>",
        '×' | '·' | '⋅' | '∗' => "*",
        '…' => "...",
        'φ' | 'ϕ' | '𝜑' | '𝜙' => "phi",
        '\u{2dc}' | '\u{303}' | '∼' => "~",
        'ˆ' => "^",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ﬀ' => "ff",
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}' => " ",
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => "",
        _ => return None,
    })
}

/// Replaces control characters, so that text from outside cannot drive the terminal. Keeps line breaks and tabs.
pub fn printable(text: &str) -> Cow<'_, str> {
    let harmful = |c: char| {
        (c.is_control() && c != '\n' && c != '\t') || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    if text.contains(harmful) { Cow::Owned(text.replace(harmful, "\u{fffd}")) } else { Cow::Borrowed(text) }
}

/// A place in a text. It prints as `name:line:column`, and [`Place::excerpt`] shows the line with a caret.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Place {
    pub name: String,
    pub line: usize,
    pub column: usize,
    line_text: String,
}

impl Place {
    pub fn new(name: &str, text: &str, byte_offset: usize) -> Self {
        let offset = (0..=byte_offset.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let line_start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
        Self {
            name: name.to_owned(),
            line: text[..line_start].matches('\n').count() + 1,
            column: text[line_start..offset].chars().count() + 1,
            line_text: text[line_start..].lines().next().unwrap_or("").replace('\t', " "),
        }
    }

    /// Two indented lines: the text around the place, and a caret under it.
    pub fn excerpt(&self) -> String {
        let skipped = self.column.saturating_sub(60);
        let shown: String = self.line_text.chars().skip(skipped).take(110).collect();
        format!("    {}\n    {:>width$}", printable(&shown), '^', width = self.column - skipped)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.name, self.line, self.column)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let wide = |text: &str, to: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(to).collect::<Vec<u8>>();
        for bytes in [
            b"\xef\xbb\xbf1 \xc3\xa9\r\n".to_vec(),
            b"1 \xe9\r".to_vec(),
            wide("\u{feff}1 é\r\n", u16::to_le_bytes),
            wide("1 é\n", u16::to_le_bytes),
            wide("1 é\n", u16::to_be_bytes),
        ] {
            assert_eq!(decode(&bytes), "1 é\n");
        }
    }

    #[test]
    fn pasted_symbols_become_ascii() {
        assert_eq!(plain("“n\u{a0}−\u{a0}1 ≤ φ”"), "\"n - 1 <= phi\"");
    }

    #[test]
    fn toml_is_changed_only_as_far_as_it_is_broken() {
        assert_eq!(plain_toml("name = \"“φ”\""), "name = \"“φ”\"");
        assert_eq!(plain_toml("name\u{a0}= \"“φ”\""), "name = \"“φ”\"");
        assert_eq!(plain_toml("claim = “n ≥ 0”\noffset = −1"), "claim = \"n >= 0\"\noffset = -1");
    }

    #[test]
    fn escape_sequences_are_defused() {
        assert_eq!(printable("a\x1b[2J\n"), "a\u{fffd}[2J\n");
    }

    #[test]
    fn a_place_counts_characters() {
        let place = Place::new("f.txt", "one\né = x", 9);
        assert_eq!(place.to_string(), "f.txt:2:5");
        assert_eq!(place.excerpt(), "    é = x\n        ^");
    }
}
