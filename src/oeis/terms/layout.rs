//! Decides whether lines are a list or a table of indices and terms, and reads them.

use super::TermList;
use crate::oeis::fields::{self, MAX_INDEX, parse_integer};
use crate::oeis::{ANumber, ReadError};
use crate::support::limits;
use crate::support::text::plain;

/// The most terms in one list or b-file.
const MAX_TERMS: usize = 20_000_000;
/// The most lines of words, not marked as comments, above the terms.
const MAX_TITLE_LINES: usize = 5;
/// How many lines decide the layout.
const SAMPLE_LINES: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Any,
    Table,
}

#[derive(Clone, Copy)]
struct Line<'a> {
    number: usize,
    text: &'a str,
}

type ParseTerm<T> = fn(&str) -> Result<T, String>;

pub fn read<T>(name: &str, text: &str, layout: Layout, term: ParseTerm<T>) -> Result<TermList<T>, ReadError> {
    let text = plain(text);
    let first_line = text.lines().find(|line| !line.trim().is_empty()).unwrap_or("");
    if first_line.starts_with("version https://git-lfs") {
        return Err(ReadError::whole(name, "this is a Git LFS pointer, not the file; run `git lfs pull`"));
    }
    if first_line.trim_start().starts_with('<') {
        return Err(ReadError::whole(name, "this is a web page, not terms; save the b-file as plain text"));
    }
    let mut lines = content(&text).peekable();
    let mut heading = "";
    for _ in 0..MAX_TITLE_LINES {
        heading = lines.next_if(|line| is_title(line.text, heading.is_empty())).map_or(heading, |line| line.text);
    }
    let is_reversed = matches!(fields::split(heading).collect::<Vec<_>>()[..], [_, "n" | "index"]);
    let sample: Vec<Line> = lines.clone().take(SAMPLE_LINES).collect();
    let (offset, terms) = if layout == Layout::Table || is_table(name, &sample)? {
        read_table(name, lines, is_reversed, term)?
    } else {
        (None, read_list(name, lines, term)?)
    };
    if terms.is_empty() {
        return Err(ReadError::whole(name, "found no terms; give a list such as 1, 2, 3, or lines `n a(n)`"));
    }
    let synthesized = first_line.contains("b-file synthesized");
    Ok(TermList { offset, terms, synthesized })
}

/// The lines that hold something, without comments.
fn content(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    text.lines().zip(1..).filter_map(|(line, number)| {
        // Old editors end a file with Ctrl-Z, and spreadsheets put comments in quotes.
        let text = line.split('#').next().unwrap_or("").trim_matches(|c: char| c.is_whitespace() || c == '\x1a');
        let text = without_label(text);
        fields::split(text).next().filter(|_| !text.starts_with("```")).map(|_| Line { number, text })
    })
}

/// Drops `A000045 ,`, `A000045:` or `a =` before a list.
fn without_label(line: &str) -> &str {
    if !line.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return line;
    }
    let Some((label, rest)) = line.split_once([':', '=', ' ']) else { return line };
    let rest = rest.trim_start_matches([' ', ':', '=']);
    let marked = line[label.len()..line.len() - rest.len()].contains([':', '=']) || ANumber::parse(label).is_some();
    let is_list = !rest.contains(char::is_alphabetic) && fields::split(rest).nth(2).is_some();
    if marked && is_list { rest } else { line }
}

fn is_title(line: &str, is_first: bool) -> bool {
    let first = fields::split(line).next().unwrap_or("");
    // `Table 1` is a title, but `NaN 1`, and such a line below a heading, is a row whose index is damaged.
    let is_row =
        fields::split(line).count() <= 3 && fields::split(line).last().is_some_and(|last| parse_integer(last).is_ok());
    if is_row && (!is_first || first.len() <= 3) {
        return false;
    }
    let ruled = line.len() >= 3 && line.chars().all(|c| "-=|:+ ".contains(c));
    ruled
        || first.trim_start_matches(['(', '%', '/', '*']).starts_with(char::is_alphabetic)
        || matches!(first, "%" | "//")
}

fn is_table(name: &str, sample: &[Line]) -> Result<bool, ReadError> {
    if sample.len() < 2 || sample[0].text.starts_with(['[', '{', '(']) {
        return Ok(false);
    }
    let rows: Vec<Vec<&str>> = sample.iter().map(|line| fields::split(line.text).take(9).collect()).collect();
    let index = |row: &[&str]| row.first().and_then(|field| field.parse::<i64>().ok());
    let counts_up = |rows: &[Vec<&str>]| {
        rows.windows(2).all(|pair| index(&pair[0]).is_some_and(|i| i.checked_add(1) == index(&pair[1])))
    };
    let continued = sample[0].text.ends_with([',', ';']);
    let width = rows[0].len();
    if width == 2 && rows[1].len() == 2 {
        return Ok(!continued || (rows.len() > 2 && counts_up(&rows)));
    }
    // A b-file with one damaged line near its top is still a b-file, and the line is to be named.
    if !continued && rows.iter().filter(|row| row.len() == 2).count() * 2 > rows.len().max(2) {
        return Ok(true);
    }
    if !continued && width > 2 && rows.len() > 2 && rows.iter().all(|row| row.len() == width) && counts_up(&rows) {
        let problem = "the first column counts like an index, but more than one column follows it, so it is unclear \
                       which holds the terms; keep two columns, or end each line with a comma if all are terms";
        return Err(ReadError::at(name, sample[0].number, problem));
    }
    Ok(false)
}

fn read_table<'a, T>(
    name: &str,
    lines: impl Iterator<Item = Line<'a>>,
    is_reversed: bool,
    term: ParseTerm<T>,
) -> Result<(Option<i64>, Vec<T>), ReadError> {
    let mut terms = Vec::new();
    let (mut offset, mut last, mut step) = (None, 0, 1);
    for line in lines {
        let failed = |problem: String| ReadError::at(name, line.number, problem);
        let mut fields = fields::split(line.text);
        let (index, value) = match (fields.next(), fields.next(), fields.next()) {
            (Some(value), Some(index), None) if is_reversed => (index, value),
            (Some(index), Some(value), None) => (index, value),
            (Some("..."), None, _) => continue,
            _ => return Err(failed(why_not_a_row(line.text))),
        };
        let index = parse_integer(index.strip_suffix(':').unwrap_or(index)).map_err(failed)?;
        let index = i64::try_from(index).ok().filter(|index| (-MAX_INDEX..=MAX_INDEX).contains(index));
        let index = index.ok_or_else(|| failed("the index is beyond 2^60; is it in the first column?".to_owned()))?;
        // The b-file of a constant may count down.
        if terms.len() == 1 && index == last - 1 {
            step = -1;
        }
        if offset.is_some() && index != last + step {
            return Err(failed(why_not_next(last, step, index)));
        }
        offset.get_or_insert(index);
        last = index;
        push(name, &mut terms, term(value).map_err(failed)?)?;
    }
    Ok((offset, terms))
}

fn why_not_a_row(line: &str) -> String {
    let count = fields::split(line).count();
    match (fields::grouped_number(line), fields::split(line).find_map(|field| parse_integer(field).err())) {
        (Some(number), _) => why_grouped(number),
        (None, Some(problem)) => problem,
        (None, None) if count == 1 => "expected an index and a term, but found one number; is the file cut off?".into(),
        (None, None) => format!("expected an index and a term, but found {count} numbers; write one pair a line"),
    }
}

fn why_grouped(number: &str) -> String {
    let number: String = number.chars().take(40).collect();
    format!("`{number}` may be one term with thousands separators or several terms; remove them, or separate all alike")
}

fn why_not_next(last: i64, step: i64, index: i64) -> String {
    let fault = match (index - last) * step {
        0 => format!("index {index} is repeated"),
        ..0 => format!("index {index} follows {last}, so it is repeated or out of order"),
        _ => format!("there is a gap in the indices: {index} follows {last}, and {} is missing", last + step),
    };
    format!(
        "{fault}; give each index once and in order, or separate all numbers by commas on one line if all are terms"
    )
}

fn read_list<'a, T>(
    name: &str,
    lines: impl Iterator<Item = Line<'a>>,
    term: ParseTerm<T>,
) -> Result<Vec<T>, ReadError> {
    let mut terms = Vec::new();
    let mut lines = lines.peekable();
    let mut is_first = true;
    while let Some(line) = lines.next() {
        let failed = |problem: String| ReadError::at(name, line.number, problem);
        let mut text = line.text;
        if std::mem::take(&mut is_first) {
            text = text.strip_prefix(['[', '{', '(']).unwrap_or(text);
        }
        if lines.peek().is_none() {
            text = without_ending(text);
        }
        // Mathematica ends a wrapped line with a backslash.
        let text = text.strip_suffix(", \\").unwrap_or(text);
        if text.contains(['[', ']', '{', '}']) {
            return Err(failed("nested lists may be rows or pairs of index and term; give one flat list".into()));
        }
        if let Some(number) = fields::grouped_number(text) {
            return Err(failed(why_grouped(number)));
        }
        if !text.trim().is_empty() && fields::has_empty_field(text) && fields::split(text).next().is_some() {
            return Err(failed("a term is missing between two separators; write it, or `_` in `pinyon match`".into()));
        }
        for field in fields::split(text) {
            if field.len() == 3 && field.starts_with('0') && fields::is_digits(field) {
                return Err(failed(format!(
                    "`{field}` may be the end of a term with thousands separators; write integers without \
                     separators or leading zeros"
                )));
            }
            push(name, &mut terms, term(field).map_err(failed)?)?;
        }
    }
    Ok(terms)
}

/// Drops what may close a list: a bracket, dots and punctuation.
fn without_ending(text: &str) -> &str {
    let loose = |c: char| c.is_whitespace() || matches!(c, '.' | ',' | ';');
    let text = text.trim_end_matches(loose);
    text.strip_suffix([']', '}', ')']).unwrap_or(text).trim_end_matches(loose)
}

fn push<T>(name: &str, terms: &mut Vec<T>, term: T) -> Result<(), ReadError> {
    if terms.len() == MAX_TERMS {
        return Err(ReadError::whole(name, format!("there are more than {MAX_TERMS} terms, the limit; give fewer")));
    }
    if terms.len().is_multiple_of(1024) {
        limits::check()?;
    }
    terms.push(term);
    Ok(())
}
