//! Reads a regular expression. Loosest first: `|`, `&`, concatenation, postfix `*+?`, prefix `~`.

use super::Regex;

const MAX_NESTING: usize = 200;

#[derive(Debug, Clone, thiserror::Error)]
#[error("{message}")]
pub struct RegexError {
    /// In bytes from the start of the expression.
    pub offset: usize,
    message: String,
}

impl Regex {
    pub fn parse(text: &str, tracks: usize) -> Result<Self, RegexError> {
        let mut parser = Parser { text, at: 0, tracks, nesting: 0 };
        let regex = parser.union()?;
        match parser.peek() {
            None => Ok(regex),
            Some(_) => Err(parser.error("this `)` closes nothing; remove it or add a `(`")),
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    tracks: usize,
    nesting: usize,
}

type Parsed<T = Regex> = Result<T, RegexError>;

impl Parser<'_> {
    fn error(&self, message: impl Into<String>) -> RegexError {
        RegexError { offset: self.at, message: message.into() }
    }

    fn peek(&mut self) -> Option<char> {
        self.at = self.text.len() - self.text[self.at..].trim_start().len();
        self.text[self.at..].chars().next()
    }

    fn eat(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        self.at += if found { wanted.len_utf8() } else { 0 };
        found
    }

    fn nested(&mut self, inner: fn(&mut Self) -> Parsed) -> Parsed {
        if self.nesting == MAX_NESTING {
            return Err(self.error(format!("the expression nests more than {MAX_NESTING} deep; flatten it")));
        }
        self.nesting += 1;
        let regex = inner(self);
        self.nesting -= 1;
        regex
    }

    fn separated(&mut self, separator: char, part: fn(&mut Self) -> Parsed, join: fn(Vec<Regex>) -> Regex) -> Parsed {
        let mut parts = vec![part(self)?];
        while self.eat(separator) {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.swap_remove(0) } else { join(parts) })
    }

    fn union(&mut self) -> Parsed {
        self.separated('|', |parser| parser.separated('&', Self::sequence, Regex::Intersection), Regex::Union)
    }

    fn sequence(&mut self) -> Parsed {
        let mut parts = Vec::new();
        while !matches!(self.peek(), None | Some('|' | '&' | ')')) {
            parts.push(self.repetition()?);
        }
        Ok(Regex::Sequence(parts))
    }

    fn repetition(&mut self) -> Parsed {
        let body = self.atom()?;
        let (mut optional, mut unbounded) = (false, false);
        while let Some(operator @ ('*' | '+' | '?')) = self.peek() {
            self.at += 1;
            optional |= operator != '+';
            unbounded |= operator != '?';
        }
        Ok(if optional || unbounded { Regex::Repeat { body: Box::new(body), optional, unbounded } } else { body })
    }

    fn any_letter(&self) -> Regex {
        Regex::Letter(vec![None; self.tracks])
    }

    fn atom(&mut self) -> Parsed {
        let next = self.peek();
        let opening = self.at;
        if self.eat('(') {
            let inner = self.nested(Self::union)?;
            if !self.eat(')') {
                self.at = opening;
                return Err(self.error("this `(` is never closed; add a `)`"));
            }
            Ok(inner)
        } else if self.eat('~') {
            Ok(Regex::Complement(Box::new(self.nested(Self::atom)?)))
        } else if self.eat('.') {
            Ok(self.any_letter())
        } else if self.eat('#') {
            Ok(Regex::Union(Vec::new()))
        } else if self.eat('@') {
            Ok(Regex::Repeat { body: Box::new(self.any_letter()), optional: true, unbounded: true })
        } else if let Some(letter) = self.letter()? {
            Ok(Regex::Letter(letter))
        } else if self.eat('[') {
            self.class()
        } else {
            Err(self.error(match next {
                Some('{') => "counted repetition is not supported; write the repeated part out".to_owned(),
                Some(other) => format!("expected a digit, `[`, `(` or `.`, but found `{other}`"),
                None => "the expression ends too early; expected a digit, `[`, `(` or `.`".to_owned(),
            }))
        }
    }

    /// A digit, `[n]` or a tuple, if one comes next.
    fn letter(&mut self) -> Parsed<Option<Vec<Option<i32>>>> {
        let next = self.peek();
        let rest = &self.text[self.at..];
        let (letter, length) = match next {
            Some(digit @ '0'..='9') => (vec![Some(digit as i32 - '0' as i32)], 1),
            Some('[') => {
                let Some((inside, _)) = rest[1..].split_once(']') else { return Ok(None) };
                let Some(letter) = inside.split(',').map(entry).collect() else { return Ok(None) };
                (letter, inside.len() + 2)
            }
            _ => return Ok(None),
        };
        if letter.len() != self.tracks {
            let example = vec!["0"; self.tracks].join(",");
            return Err(self.error(format!(
                "a letter needs one digit for each alphabet, as in [{example}], but this one has {}",
                letter.len()
            )));
        }
        if rest.starts_with('[') && letter.contains(&Some(i32::MAX)) {
            return Err(self.error("this digit is too large; digits must fit in 32 bits"));
        }
        self.at += length;
        Ok(Some(letter))
    }

    /// The rest of `[1-3]` or `[^1]`.
    fn class(&mut self) -> Parsed {
        let negated = self.eat('^');
        let mut members = Vec::new();
        while members.is_empty() || !self.eat(']') {
            let low = self.member()?;
            members.push(match (self.eat('-'), &low[..]) {
                (false, _) => Regex::Letter(low),
                (true, &[Some(low)]) => Regex::Range(low, self.member()?[0].unwrap_or(i32::MAX)),
                (true, _) => return Err(self.error("a range needs single digits at its ends; list the letters")),
            });
        }
        let class = Regex::Union(members);
        if negated {
            return Ok(Regex::Intersection(vec![self.any_letter(), Regex::Complement(Box::new(class))]));
        }
        Ok(class)
    }

    fn member(&mut self) -> Parsed<Vec<Option<i32>>> {
        self.letter()?.ok_or_else(|| self.error("expected a letter in brackets, as in [10], [1,0], [1-3] or [^1]"))
    }
}

/// One entry of a tuple: `*`, or an integer, which becomes `i32::MAX` if it does not fit.
fn entry(text: &str) -> Option<Option<i32>> {
    let compact: String = text.split_whitespace().collect();
    let digits = compact.strip_prefix(['+', '-']).unwrap_or(&compact);
    if compact == "*" {
        return Some(None);
    }
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| Some(compact.parse().unwrap_or(i32::MAX)))
}
