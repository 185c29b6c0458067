//! What the server's search answers: the older JSON object, the newer JSON array, and the text form.

use serde::Deserialize;
use serde_json::Value;

use super::entry::{parse_data, parse_offset};
use super::{ANumber, Entry, ReadError};

#[derive(Debug, PartialEq, Eq)]
pub enum Reply {
    Entries(Vec<Entry>),
    NoResults,
    TooMany,
    /// The newer JSON says `null` both for no results and for too many.
    Null,
}

#[derive(Deserialize)]
struct JsonEntry {
    number: u32,
    #[serde(default)]
    data: String,
    #[serde(default)]
    name: String,
    offset: Option<String>,
    #[serde(default)]
    comment: Vec<String>,
    #[serde(default)]
    formula: Vec<String>,
}

impl Reply {
    /// Reads a reply, or a file of JSON records with one a line. `name` names it in errors.
    pub fn read(name: &str, text: &str) -> Result<Self, ReadError> {
        let start = text.trim_start();
        if start.starts_with('<') {
            let problem = "got a web page (HTML) in place of an entry; the server may be blocking scripts, so save \
                           the entry in a browser and use `pinyon oeis import`";
            return Err(ReadError::whole(name, problem));
        }
        if start.starts_with(['[', '{']) || start.trim_end() == "null" {
            return read_json(name, text);
        }
        let says = |words: &str| text.lines().take(10).any(|line| line.starts_with(words));
        if says("No results") {
            Ok(Self::NoResults)
        } else if says("Too many results") {
            Ok(Self::TooMany)
        } else {
            Entry::read_all(name, text).map(Self::Entries)
        }
    }

    /// Whether `text` holds entries in some form, and not just terms.
    pub fn is_in(text: &str) -> bool {
        Entry::is_in(text) || (text.trim_start().starts_with(['[', '{']) && text.contains("\"number\""))
    }

    pub fn into_entries(self) -> Vec<Entry> {
        match self {
            Self::Entries(entries) => entries,
            _ => Vec::new(),
        }
    }
}

fn read_json(name: &str, text: &str) -> Result<Reply, ReadError> {
    let failed = |cause: String| ReadError::whole(name, format!("the JSON is cut off or is not the OEIS's: {cause}"));
    let mut entries = Vec::new();
    for document in serde_json::Deserializer::from_str(text).into_iter::<Value>() {
        let records = match document.map_err(|error| failed(error.to_string()))? {
            Value::Null => return Ok(Reply::Null),
            Value::Array(records) => records,
            Value::Object(mut reply) if !reply.contains_key("number") => match reply.remove("results") {
                Some(Value::Array(records)) => records,
                _ => match reply.get("count").and_then(Value::as_u64) {
                    Some(0) => return Ok(Reply::NoResults),
                    Some(_) => return Ok(Reply::TooMany),
                    None => return Err(failed("it has neither `number` nor `results`".to_owned())),
                },
            },
            record => vec![record],
        };
        for record in records {
            entries.push(entry_of(record).map_err(failed)?);
        }
    }
    Ok(if entries.is_empty() { Reply::NoResults } else { Reply::Entries(entries) })
}

fn entry_of(record: Value) -> Result<Entry, String> {
    let record = JsonEntry::deserialize(record).map_err(|error| error.to_string())?;
    Ok(Entry {
        id: ANumber::new(record.number).ok_or_else(|| format!("{} is not an A-number", record.number))?,
        name: record.name.replace(['\n', '\r'], " "),
        offset: record.offset.as_deref().map(parse_offset).transpose()?,
        terms: parse_data(&record.data)?,
        comments: record.comment,
        formulas: record.formula,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shape_of_reply_gives_the_same_entry() {
        let record = r#"{"number": 7, "id": "M1", "data": "1,-2", "name": "x\u003ey", "offset": "1,2"}"#;
        let text = Reply::read("in", "%S A000007 1,-2\n%N A000007 x>y\n%O A000007 1,2").unwrap();
        for json in [record.to_owned(), format!("[{record}]"), format!(r#"{{"count": 1, "results": [{record}]}}"#)] {
            assert_eq!(Reply::read("in", &json).unwrap(), text);
        }
    }

    #[test]
    fn empty_replies_are_told_apart() {
        for (text, reply) in [
            ("null\n", Reply::Null),
            (r#"{"count": 0, "results": null}"#, Reply::NoResults),
            (r#"{"count": 900, "results": null}"#, Reply::TooMany),
            ("Search: id:a0\nNo results.\n", Reply::NoResults),
            ("Search: prime\nToo many results. Narrow it.\n", Reply::TooMany),
        ] {
            assert_eq!(Reply::read("in", text).unwrap(), reply);
        }
    }
}
