//! Polite requests: one at a time, a crawl delay apart, with bounded retries and a cap on size.
//!
//! The time of the last request is kept in a locked file, so the delay also holds between processes.

use std::fs::File;
use std::io::{Read, Seek, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use reqwest::{StatusCode, Url, header};
use serde::{Deserialize, Serialize};

use super::{ClientError, Event, Settings};
use crate::oeis::StoreError;
use crate::support::limits;
use crate::support::lock;

const USER_AGENT: &str = concat!("pinyon/", env!("CARGO_PKG_VERSION"), " (a command-line tool for integer sequences)");
const ATTEMPTS: u32 = 4;
const MAX_REDIRECTS: usize = 5;
/// A server that asks for a longer pause than this is not waited for.
const MAX_RETRY_AFTER: Duration = Duration::from_secs(120);
/// No reply may take longer in all, however steadily it trickles in.
const MAX_TRANSFER: Duration = Duration::from_secs(3600);
const TICK: Duration = Duration::from_millis(100);

/// What a server said of a reply's version, for asking whether it has changed.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Validators {
    etag: Option<String>,
    last_modified: Option<String>,
}

pub enum Answer {
    Body(Vec<u8>, Validators),
    NotModified,
    NotFound,
}

/// A failure that may pass, and the pause that the server asked for.
struct Setback(ClientError, Option<Duration>);

pub struct Http<'a> {
    settings: Settings,
    pace_file: PathBuf,
    runtime: tokio::runtime::Runtime,
    client: reqwest::Client,
    observer: &'a dyn Fn(Event),
}

impl<'a> Http<'a> {
    pub fn new(settings: Settings, pace_file: PathBuf, observer: &'a dyn Fn(Event)) -> Result<Self, ClientError> {
        let failed = |cause: String| ClientError::Network { url: settings.server.to_string(), cause };
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
        let home = settings.server.clone();
        // A reply may move us about on the chosen server, or from http to https, and nowhere else.
        let redirects = reqwest::redirect::Policy::custom(move |attempt| {
            let to = attempt.url();
            let is_upgrade = to.scheme() == "https" && to.host() == home.host() && to.port().is_none();
            let stays = (to.origin() == home.origin() || is_upgrade) && attempt.previous().len() <= MAX_REDIRECTS;
            if stays { attempt.follow() } else { attempt.stop() }
        });
        let mut client = reqwest::Client::builder().user_agent(USER_AGENT).redirect(redirects).timeout(MAX_TRANSFER);
        if super::is_loopback(&settings.server) {
            client = client.no_proxy();
        }
        Ok(Self {
            runtime: runtime.map_err(|error| failed(error.to_string()))?,
            client: client.build().map_err(|error| failed(root_cause(&error)))?,
            settings,
            pace_file,
            observer,
        })
    }

    pub fn url(&self, path: &str) -> String {
        format!("{}/{path}", self.settings.server.as_str().trim_end_matches('/'))
    }

    pub fn get(&self, url: &str, known: &Validators, max_bytes: usize) -> Result<Answer, ClientError> {
        let mut pace = lock::exclusive::<StoreError>(&self.pace_file)?;
        let mut attempt = 1;
        loop {
            self.wait(self.settings.delay.saturating_sub(time_since_last(&mut pace)), "keeping the crawl delay")?;
            note_time(&mut pace);
            let outcome = self.runtime.block_on(self.try_get(url, known, max_bytes));
            note_time(&mut pace);
            let Setback(error, asked) = match outcome? {
                Ok(answer) => return Ok(answer),
                Err(setback) => setback,
            };
            if attempt == ATTEMPTS || asked.is_some_and(|pause| pause > MAX_RETRY_AFTER) {
                return Err(error);
            }
            let back_off = self.settings.delay.max(TICK).saturating_mul(1 << (attempt - 1));
            self.wait(back_off.max(asked.unwrap_or_default()), "waiting to try again")?;
            attempt += 1;
        }
    }

    async fn try_get(
        &self,
        url: &str,
        known: &Validators,
        max_bytes: usize,
    ) -> Result<Result<Answer, Setback>, ClientError> {
        let broken = |cause: String| Ok(Err(Setback(ClientError::Network { url: url.to_owned(), cause }, None)));
        let mut request = self.client.get(url);
        for (name, value) in [(header::IF_NONE_MATCH, &known.etag), (header::IF_MODIFIED_SINCE, &known.last_modified)] {
            if let Some(value) = value.as_deref().and_then(|value| header::HeaderValue::from_str(value).ok()) {
                request = request.header(name, value);
            }
        }
        let mut response = match self.patiently(request.send()).await? {
            Ok(response) => response,
            Err(cause) => return broken(cause),
        };
        let text = |name| response.headers().get(name).and_then(|value| value.to_str().ok()).map(str::to_owned);
        let validators = Validators { etag: text(header::ETAG), last_modified: text(header::LAST_MODIFIED) };
        let asked = text(header::RETRY_AFTER).and_then(|seconds| seconds.trim().parse().ok()).map(Duration::from_secs);
        let (status, total) = (response.status(), response.content_length());
        if status != StatusCode::OK {
            let said = self.patiently(response.chunk()).await?.ok().flatten().unwrap_or_default();
            return refusal(url, status, &said, asked);
        }
        let too_large = || ClientError::TooLarge { url: url.to_owned(), limit: max_bytes };
        if total.is_some_and(|total| total > max_bytes as u64) {
            return Err(too_large());
        }
        let mut body = Vec::new();
        loop {
            match self.patiently(response.chunk()).await? {
                Ok(Some(chunk)) if body.len() + chunk.len() > max_bytes => return Err(too_large()),
                Ok(Some(chunk)) => body.extend_from_slice(&chunk),
                Ok(None) => return Ok(Ok(Answer::Body(body, validators))),
                Err(cause) => return broken(format!("the download was cut off: {cause}")),
            }
            (self.observer)(Event::Received { url, bytes: body.len() as u64, total });
        }
    }

    /// Awaits one step of a request, within the time-out and the user's limits.
    async fn patiently<T>(
        &self,
        step: impl Future<Output = reqwest::Result<T>>,
    ) -> Result<Result<T, String>, ClientError> {
        let (start, mut step) = (Instant::now(), std::pin::pin!(step));
        while start.elapsed() < self.settings.patience {
            limits::check()?;
            if let Ok(outcome) = tokio::time::timeout(TICK, &mut step).await {
                return Ok(outcome.map_err(|error| root_cause(&error)));
            }
        }
        Ok(Err(format!("timed out after {:?} of silence", self.settings.patience)))
    }

    fn wait(&self, time: Duration, why: &str) -> Result<(), ClientError> {
        let start = Instant::now();
        while let Some(left) = time.checked_sub(start.elapsed()).filter(|left| !left.is_zero()) {
            (self.observer)(Event::Waiting { why, left });
            limits::check()?;
            std::thread::sleep(left.min(TICK));
        }
        Ok(())
    }
}

fn refusal(
    url: &str,
    status: StatusCode,
    body: &[u8],
    asked: Option<Duration>,
) -> Result<Result<Answer, Setback>, ClientError> {
    let line = String::from_utf8_lossy(body).lines().next().unwrap_or("").trim().to_owned();
    let is_prose = !line.is_empty() && !line.starts_with('<');
    let said = if is_prose { format!(" (\"{}\")", line.chars().take(120).collect::<String>()) } else { String::new() };
    let refused = |mend: String| ClientError::Refused { url: url.to_owned(), status: status.to_string(), said, mend };
    let later = asked.map_or("in a few minutes".to_owned(), |pause| format!("in {} s", pause.as_secs()));
    Ok(match status.as_u16() {
        304 => Ok(Answer::NotModified),
        404 | 410 => Ok(Answer::NotFound),
        429 => Err(Setback(refused(format!("it limits the rate of requests, so try again {later}")), asked)),
        503 => Err(Setback(refused(format!("it is busy or finds us too fast, so try again {later}")), asked)),
        408 | 500..=599 => Err(Setback(refused(format!("it has a fault, so try again {later}")), asked)),
        401 | 403 => {
            let mend =
                "it blocks this client or wants a login, so save the file in a browser and use `pinyon oeis import`";
            return Err(refused(mend.to_owned()));
        }
        300..=399 => {
            return Err(refused("it redirects to another server or in a circle; check PINYON_OEIS_URL".into()));
        }
        _ => return Err(refused("check PINYON_OEIS_URL".to_owned())),
    })
}

fn root_cause(error: &reqwest::Error) -> String {
    let causes = std::iter::successors(Some(error as &dyn std::error::Error), |cause| cause.source());
    causes.last().map(ToString::to_string).unwrap_or_default()
}

fn now() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

fn time_since_last(pace: &mut File) -> Duration {
    let mut millis = [0; 8];
    match pace.rewind().and_then(|()| pace.read_exact(&mut millis)) {
        Ok(()) => now().saturating_sub(Duration::from_millis(u64::from_le_bytes(millis))),
        Err(_) => Duration::MAX,
    }
}

fn note_time(pace: &mut File) {
    // If even this cannot be written, the reply cannot be stored either, and that error ends the run.
    let _ = pace.rewind().and_then(|()| pace.write_all(&(now().as_millis() as u64 + 1).to_le_bytes()));
}

pub fn parse_url(text: &str) -> Option<Url> {
    Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https") && url.query().is_none())
}
