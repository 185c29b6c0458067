//! What sequence and conjecture files share: TOML with a format version.

use std::path::Path;

use dashu::integer::IBig;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::CatalogueError;
use crate::support::text::{Place, plain, plain_toml};

pub const FORMAT: i64 = 1;
const MAX_FILE_BYTES: usize = 4 << 20;
const MAX_NUMBER_DIGITS: usize = 100_000;

/// Reads a file. Its version is judged before its keys, since a newer one may have others.
pub fn parse<T: DeserializeOwned>(file: &str, text: &str, version: fn(&T) -> Option<i64>) -> Result<T, CatalogueError> {
    #[derive(Deserialize)]
    struct Versioned {
        format: Option<i64>,
    }

    if text.len() > MAX_FILE_BYTES {
        return Err(CatalogueError::TooLarge { file: file.to_owned(), limit: MAX_FILE_BYTES });
    }
    let text = &*plain_toml(text);
    let parsed = toml::from_str::<T>(text);
    let found = parsed.as_ref().map_or_else(|_| toml::from_str::<Versioned>(text).ok()?.format, version);
    match found.unwrap_or(FORMAT) {
        FORMAT => parsed.map_err(|error| CatalogueError::Toml {
            place: Place::new(file, text, error.span().map_or(0, |span| span.start)),
            message: error.message().to_owned(),
        }),
        found if found > FORMAT => Err(CatalogueError::NewerFormat { file: file.to_owned(), found, known: FORMAT }),
        found => {
            Err(CatalogueError::invalid(format!("there is no format {found}; write format = {FORMAT}")).within(file))
        }
    }
}

/// A file's name without its folder and extension.
pub fn stem(file: &str) -> String {
    Path::new(file).file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// Text that was wrapped in the file, on one line.
pub fn unwrapped(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// One integer or several. TOML's own have 64 bits, so larger ones are written in a string.
#[derive(Debug, Clone, Deserialize, Serialize)]
#[serde(untagged, expecting = "expected an integer, a list, or a string of integers")]
pub enum Integers {
    One(i64),
    Text(String),
    List(Vec<Integers>),
}

impl Integers {
    pub fn values(&self, key: &str) -> Result<Vec<IBig>, CatalogueError> {
        let number = |word: &str| {
            let parsed = (word.len() <= MAX_NUMBER_DIGITS && !word.contains('_')).then(|| word.parse().ok());
            parsed.flatten().ok_or_else(|| {
                CatalogueError::invalid(format!(
                    "`{key}` holds `{word:.40}`; write integers of up to {MAX_NUMBER_DIGITS} digits, with commas between"
                ))
            })
        };
        match self {
            Self::One(value) => Ok(vec![IBig::from(*value)]),
            Self::Text(text) => {
                let text = plain(text);
                text.split(|c: char| c == ',' || c.is_whitespace())
                    .filter(|word| !word.is_empty())
                    .map(number)
                    .collect()
            }
            Self::List(items) => Ok(items.iter().map(|item| item.values(key)).collect::<Result<Vec<_>, _>>()?.concat()),
        }
    }

    pub fn value(&self, key: &str) -> Result<IBig, CatalogueError> {
        let single = <[IBig; 1]>::try_from(self.values(key)?);
        single.map(|[value]| value).map_err(|_| CatalogueError::invalid(format!("`{key}` must be one integer")))
    }
}
