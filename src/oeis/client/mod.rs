//! Gets dumps, entries and b-files from the OEIS and puts them in the store. It only ever reads from the server.
//!
//! A reply is checked before it is stored, and its version is remembered only after that. So a failure at any
//! point leaves the store as it was, and the next run asks again.

mod http;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use dashu::integer::IBig;
use reqwest::Url;
use serde::{Deserialize, Serialize};

use super::reply::Reply;
use super::store::{Import, Imported};
use super::{ANumber, Entry, Origin, ReadError, Store, StoreError, TermList, dump};
use crate::support::files;
use crate::support::limits::LimitReached;
use http::{Answer, Http, Validators};

const DEFAULT_SERVER: &str = "https://oeis.org";
/// What the OEIS's robots.txt asks for.
const CRAWL_DELAY: Duration = Duration::from_secs(10);
const PATIENCE: Duration = Duration::from_secs(30);
const MAX_ENTRY_BYTES: usize = 8 << 20;
const MAX_BFILE_BYTES: usize = 128 << 20;
const MAX_DUMP_BYTES: usize = 512 << 20;
/// The server searches only data lines, which may be short.
const SEARCHED_TERMS: usize = 12;
const VERSIONS_FILE: &str = "versions.json";
const VERSIONS_FORMAT: u32 = 1;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ClientError {
    #[error("{name} is `{value}`; set it to {wanted}, or unset it")]
    Setting { name: &'static str, value: String, wanted: &'static str },
    #[error("cannot get {url}: {cause}; check the connection, or use `pinyon oeis import` on saved files")]
    Network { url: String, cause: String },
    #[error("the server answered {status}{said} for {url}; {mend}")]
    Refused { url: String, status: String, said: String, mend: String },
    #[error("{url} is larger than {limit} bytes, the limit for it; if that is right, save it and import it")]
    TooLarge { url: String, limit: usize },
    #[error("{id} was not found: {why}; check the A-number")]
    NoEntry { id: ANumber, why: &'static str },
    #[error("{0}")]
    Read(#[from] ReadError),
    #[error("{0}")]
    Store(#[from] StoreError),
    #[error("{0}")]
    Limit(#[from] LimitReached),
}

impl ClientError {
    pub fn is_no_entry(&self) -> bool {
        matches!(self, Self::NoEntry { .. })
    }
}

#[derive(Debug, Clone)]
pub struct Settings {
    server: Url,
    /// The least time between two requests.
    delay: Duration,
    /// How long the server may stay silent.
    patience: Duration,
}

/// What the client is doing, for a progress line.
pub enum Event<'a> {
    Waiting { why: &'a str, left: Duration },
    Received { url: &'a str, bytes: u64, total: Option<u64> },
}

#[derive(Debug, Serialize)]
pub struct Fetched {
    pub id: ANumber,
    pub name: String,
    pub terms: usize,
    /// The length of the uploaded b-file, if there is one.
    pub bfile_terms: Option<usize>,
    /// The server made a b-file from the entry's terms, because nobody has uploaded one.
    pub synthesized: bool,
    /// Nothing was downloaded, since the store was up to date.
    pub cached: bool,
}

/// The versions of the replies that are in the store, by URL.
#[derive(Default, Serialize, Deserialize)]
struct Versions {
    format: u32,
    replies: BTreeMap<String, Validators>,
}

pub struct Client<'a> {
    http: Http<'a>,
    folder: PathBuf,
}

impl Settings {
    /// Reads `PINYON_OEIS_URL`, `PINYON_OEIS_DELAY` and `PINYON_OEIS_TIMEOUT`.
    pub fn from_environment() -> Result<Self, ClientError> {
        let variable = |name| std::env::var_os(name).map(|value| value.to_string_lossy().into_owned());
        let seconds = |name| {
            let parse = |value: String| {
                let time = value.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
                time.ok_or(ClientError::Setting { name, value, wanted: "a number of seconds" })
            };
            variable(name).map(parse).transpose()
        };
        let name = "PINYON_OEIS_URL";
        let value = variable(name).unwrap_or_else(|| DEFAULT_SERVER.to_owned());
        let wanted = "an address such as https://oeis.org";
        let server = http::parse_url(&value).ok_or(ClientError::Setting { name, value, wanted })?;
        let delay = crawl_delay(&server, seconds("PINYON_OEIS_DELAY")?);
        Ok(Self { server, delay, patience: seconds("PINYON_OEIS_TIMEOUT")?.unwrap_or(PATIENCE) })
    }
}

/// A mirror may be asked faster than the OEIS, which always gets its delay.
fn crawl_delay(server: &Url, chosen: Option<Duration>) -> Duration {
    let host = server.host_str().unwrap_or("").trim_end_matches('.');
    let delay = chosen.unwrap_or(if is_loopback(server) { CRAWL_DELAY / 10 } else { CRAWL_DELAY });
    if host == "oeis.org" || host.ends_with(".oeis.org") { delay.max(CRAWL_DELAY) } else { delay }
}

fn is_loopback(url: &Url) -> bool {
    let host = url.host_str().unwrap_or("").trim_matches(['[', ']']);
    host == "localhost" || host.parse::<std::net::IpAddr>().is_ok_and(|address| address.is_loopback())
}

impl<'a> Client<'a> {
    /// A client for the store in `folder`.
    pub fn new(settings: Settings, folder: &Path, observer: &'a dyn Fn(Event)) -> Result<Self, ClientError> {
        Ok(Self { http: Http::new(settings, folder.join("last-request"), observer)?, folder: folder.to_owned() })
    }

    /// Gets the two dumps. `None` if neither has changed.
    pub fn sync(&self) -> Result<Option<Imported>, ClientError> {
        let is_whole = Store::open(&self.folder).is_ok_and(|store| store.has_dump() && store.status().is_ok());
        let (mut import, mut versions) = (Import::default(), Vec::new());
        for (file, column) in [("stripped.gz", dump::Column::Terms), ("names.gz", dump::Column::Names)] {
            let url = self.http.url(file);
            match self.get(&url, is_whole, MAX_DUMP_BYTES)? {
                Answer::NotModified => {}
                Answer::NotFound => return Err(ReadError::whole(&url, "not found (404); check PINYON_OEIS_URL").into()),
                Answer::Body(bytes, validators) => {
                    let text = dump::unpack(&url, bytes)?;
                    if dump::column(&text) != Some(column) {
                        let got =
                            if text.trim_start().starts_with('<') { "a web page (HTML)" } else { "something else" };
                        let problem = format!("got {got} in place of the dump; save it in a browser and import it");
                        return Err(ReadError::whole(&url, problem).into());
                    }
                    import.add_dump(url.clone(), column, text);
                    versions.push((url, validators));
                }
            }
        }
        self.commit(import, versions)
    }

    /// Gets an entry and its b-file. What the store has is kept without asking, unless `refresh` is set.
    pub fn fetch(&self, id: ANumber, refresh: bool) -> Result<Fetched, ClientError> {
        let entry_url = self.http.url(&format!("search?q=id:{id}&fmt=json"));
        let bfile_url = self.http.url(&format!("{id}/{}", id.bfile_name()));
        let store = Store::open(&self.folder)?;
        let stored = store.entry(id)?;
        let bfile = store.published(id)?.filter(|published| published.origin == Origin::Bfile);
        let mut fetched = Fetched {
            id,
            name: stored.as_ref().map(|entry| entry.name.clone()).unwrap_or_default(),
            terms: stored.as_ref().map_or(0, |entry| entry.terms.len()),
            bfile_terms: bfile.as_ref().map(|bfile| bfile.terms.len()),
            synthesized: false,
            cached: true,
        };
        if !refresh && stored.is_some() && self.versions().replies.contains_key(&bfile_url) {
            return Ok(fetched);
        }
        // The entry is stored first, so that a b-file that fails does not cost it.
        match self.get(&entry_url, stored.is_some(), MAX_ENTRY_BYTES)? {
            Answer::NotModified if stored.is_some() => {}
            Answer::Body(bytes, validators) => {
                let entry = entry_in(id, Reply::read(&entry_url, &dump::unpack(&entry_url, bytes)?)?)?;
                let mut import = Import::default();
                import.add_entry(&entry);
                self.commit(import, vec![(entry_url, validators)])?;
                (fetched.name, fetched.terms, fetched.cached) = (entry.name, entry.terms.len(), false);
            }
            _ => return Err(ClientError::NoEntry { id, why: "the server has no such entry (404)" }),
        }
        let mut import = Import::default();
        let validators = match self.get(&bfile_url, bfile.is_some(), MAX_BFILE_BYTES)? {
            Answer::NotModified => return Ok(fetched),
            Answer::NotFound => Validators::default(),
            Answer::Body(bytes, validators) => {
                let text = dump::unpack(&bfile_url, bytes)?;
                let list = TermList::read_bfile(&bfile_url, &text)?;
                fetched.synthesized = list.synthesized;
                if !list.synthesized {
                    import.add_bfile(id, &list, text);
                    (fetched.bfile_terms, fetched.cached) = (Some(list.terms.len()), false);
                }
                validators
            }
        };
        self.commit(import, vec![(bfile_url, validators)])?;
        Ok(fetched)
    }

    /// Asks the server's own search for the terms, with `None` for any term, and stores the first page of entries.
    pub fn search(&self, terms: &[Option<IBig>]) -> Result<Reply, ClientError> {
        let text = |term: &Option<IBig>| term.as_ref().map_or("_".to_owned(), IBig::to_string);
        let query: Vec<String> = terms.iter().take(SEARCHED_TERMS).map(text).collect();
        // Only the text form tells no results from too many.
        let url = self.http.url(&format!("search?q={}&fmt=text", query.join(",")));
        let Answer::Body(bytes, _) = self.get(&url, false, MAX_ENTRY_BYTES)? else { return Ok(Reply::NoResults) };
        let reply = Reply::read(&url, &dump::unpack(&url, bytes)?)?;
        if let Reply::Entries(entries) = &reply {
            let mut import = Import::default();
            entries.iter().for_each(|entry| import.add_entry(entry));
            import.commit(&self.folder)?;
        }
        Ok(reply)
    }

    fn get(&self, url: &str, is_stored: bool, max_bytes: usize) -> Result<Answer, ClientError> {
        let known = self.versions().replies.remove(url).filter(|_| is_stored);
        self.http.get(url, &known.unwrap_or_default(), max_bytes)
    }

    fn commit(&self, import: Import, new: Vec<(String, Validators)>) -> Result<Option<Imported>, ClientError> {
        if new.is_empty() {
            return Ok(None);
        }
        let imported = import.commit(&self.folder)?;
        let mut versions = Versions { format: VERSIONS_FORMAT, ..self.versions() };
        versions.replies.extend(new);
        let text = serde_json::to_string_pretty(&versions).unwrap_or_default();
        files::write(&self.folder.join(VERSIONS_FILE), text).map_err(StoreError::from)?;
        Ok(Some(imported))
    }

    /// Versions that cannot be read only cost a download.
    fn versions(&self) -> Versions {
        let text = files::read_text(&self.folder.join(VERSIONS_FILE)).unwrap_or_default();
        serde_json::from_str(&text).ok().filter(|read: &Versions| read.format == VERSIONS_FORMAT).unwrap_or_default()
    }
}

/// The entry that was asked for. Others in the reply are not stored.
fn entry_in(id: ANumber, reply: Reply) -> Result<Entry, ClientError> {
    let why = match reply {
        Reply::Entries(entries) => match entries.into_iter().find(|entry| entry.id == id) {
            Some(entry) if !entry.terms.is_empty() => return Ok(entry),
            Some(_) => "the number is reserved, and has no terms yet",
            None => "the server answered with other entries",
        },
        Reply::NoResults => "the server has no such entry",
        Reply::TooMany => "the server says that there are too many results",
        Reply::Null => "the server answered `null`, which means no such entry (or too many results)",
    };
    Err(ClientError::NoEntry { id, why })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_mirror_may_be_asked_faster_than_the_crawl_delay() {
        let delay = |url: &str, chosen| crawl_delay(&Url::parse(url).unwrap(), chosen).as_secs();
        assert_eq!(delay(DEFAULT_SERVER, Some(Duration::ZERO)), 10);
        assert_eq!(delay("https://mirror.example", None), 10);
        assert_eq!(delay("https://mirror.example", Some(Duration::from_secs(2))), 2);
    }
}
