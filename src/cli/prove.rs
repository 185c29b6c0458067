//! `pinyon prove`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::{Context, Exit, Failure, input};
use crate::catalogue::Conjecture;
use crate::prove::{Status, Verdict};
use crate::support::{files, parallel};

/// Prove or refute a claim, or the conjectures in some files
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    pinyon prove \"a(n) = floor((n+1)/phi)\" --let \"a(0) = 0; a(n) = n - a(a(n-1))\"\n  \
    pinyon prove \"A003622(n) = A000201(A000201(n)) for n >= 1\" --certificate proof\n  \
    pinyon prove conjectures/*.toml")]
pub struct Args {
    /// A claim in the notation, a conjecture file, a folder of them, or the id of a built-in conjecture
    #[arg(value_name = "CLAIM|FILE", allow_hyphen_values = true)]
    claim: String,
    /// More conjecture files
    #[arg(value_name = "FILE")]
    files: Vec<String>,
    /// Definitions that the claim uses; may be repeated
    #[arg(long = "let", value_name = "DEFS")]
    lets: Vec<String>,
    /// Work in this numeration system, such as msd_fib [default: chosen from the definitions]
    #[arg(long, value_name = "S")]
    system: Option<String>,
    /// Write a proof that Walnut or PARI/GP can check; with several files, to DIR/ID for each
    #[arg(long, value_name = "DIR")]
    certificate: Option<PathBuf>,
}

#[derive(Serialize)]
struct Outcome<'a> {
    #[serde(skip_serializing_if = "str::is_empty")]
    id: &'a str,
    claim: &'a str,
    #[serde(flatten)]
    verdict: &'a Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    expect: Option<Status>,
    #[serde(skip_serializing_if = "Option::is_none")]
    as_expected: Option<bool>,
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    let conjectures = conjectures(&args)?;
    let (options, catalogue) = (input::options(args.system.as_deref(), context)?, context.catalogue());
    let verdicts = parallel::map(&conjectures, |conjecture| conjecture.settle(catalogue, &options));
    let verdicts = verdicts.into_iter().collect::<Result<Vec<_>, _>>()?;
    let outcomes: Vec<Outcome> =
        conjectures.iter().zip(&verdicts).map(|(it, verdict)| Outcome::new(it, verdict)).collect();

    if let Some(folder) = &args.certificate {
        let mut taken = HashSet::new();
        for Outcome { id, verdict, .. } in &outcomes {
            // Files from two folders may share a name, and some file systems ignore case.
            let mut names = std::iter::once(id.to_string()).chain((2..).map(|number| format!("{id}-{number}")));
            let name = names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default();
            write_certificate(verdict, &if outcomes.len() == 1 { folder.clone() } else { folder.join(name) }, context)?;
        }
    }
    match (outcomes.as_slice(), context.json()) {
        (_, true) => context.print_json(&document(&outcomes)?)?,
        ([outcome], false) => {
            context.print(outcome.line())?;
            print_steps(outcome.verdict, context)?;
        }
        (_, false) => {
            outcomes.iter().try_for_each(|outcome| context.print(outcome.line()))?;
            context.print(summary(&outcomes))?;
        }
    }
    let exits: Vec<Exit> = outcomes.iter().map(Outcome::exit).collect();
    Ok([Exit::Negative, Exit::Open].into_iter().find(|exit| exits.contains(exit)).unwrap_or(Exit::Done))
}

fn conjectures(args: &Args) -> Result<Vec<Conjecture>, Failure> {
    let is_id = |text: &str| !text.is_empty() && text.chars().all(|it| it.is_ascii_alphanumeric() || "-_".contains(it));
    let names_file = |text: &str| text.ends_with(".toml") || Path::new(text).exists() || is_id(text);
    if !names_file(&args.claim) {
        if !args.files.is_empty() {
            return Err(Failure::usage("give one claim, and put it in quotes"));
        }
        return Ok(vec![Conjecture::of_claim(&args.claim, &args.lets.join("\n"))]);
    }
    if !args.lets.is_empty() {
        return Err(Failure::usage("--let goes with a claim; a conjecture file has its own `let`"));
    }
    let mut all = Vec::new();
    for name in [&args.claim].into_iter().chain(&args.files) {
        let path = Path::new(name);
        if is_id(name) && !path.exists() {
            let missing =
                || Failure::usage(format!("`{name}` is no claim, file or built-in conjecture; put a claim in quotes"));
            all.push(Conjecture::builtin()?.into_iter().find(|known| known.id == *name).ok_or_else(missing)?);
            continue;
        }
        for file in files_at(path)? {
            all.push(Conjecture::parse(&file.display().to_string(), &files::read_text(&file)?)?);
        }
    }
    Ok(all)
}

/// The file itself, or the conjecture files in a folder.
fn files_at(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    let Ok(folder) = path.read_dir() else { return Ok(vec![path.to_owned()]) };
    let mut found: Vec<PathBuf> = folder.flatten().map(|entry| entry.path()).collect();
    found.retain(|file| file.extension().is_some_and(|extension| extension == "toml"));
    found.sort();
    if found.is_empty() {
        return Err(Failure::usage(format!("{} holds no .toml file; name a conjecture file", path.display())));
    }
    Ok(found)
}

impl<'a> Outcome<'a> {
    fn new(conjecture: &'a Conjecture, verdict: &'a Verdict) -> Self {
        let as_expected = conjecture.expect.map(|_| conjecture.ends_as_expected(verdict));
        Self { id: &conjecture.id, claim: &conjecture.claim, verdict, expect: conjecture.expect, as_expected }
    }

    /// A file that expects a verdict is done when it gets that one.
    fn exit(&self) -> Exit {
        match (self.as_expected, exit_of(self.verdict.status)) {
            (Some(true), _) => Exit::Done,
            (Some(false), Exit::Done) => Exit::Negative,
            (_, exit) => exit,
        }
    }

    fn line(&self) -> String {
        let id = if self.id.is_empty() { String::new() } else { format!("{}: ", self.id) };
        let remark = match (self.expect, self.as_expected) {
            (Some(expected), Some(false)) if expected == self.verdict.status => {
                " (EXPECTED another counterexample)".into()
            }
            (Some(expected), Some(false)) => format!(" (EXPECTED {expected})"),
            (Some(Status::Proved) | None, _) => String::new(),
            _ => " (as expected)".to_owned(),
        };
        format!("{id}{}{remark}", self.verdict)
    }
}

/// The keys of a single outcome are also at the top. Of several, the top has the least favourable status.
fn document(outcomes: &[Outcome]) -> Result<serde_json::Value, Failure> {
    let has = |status: &Status| outcomes.iter().any(|outcome| outcome.verdict.status == *status);
    let status = [Status::Refuted, Status::Unknown, Status::Guessed].into_iter().find(has).unwrap_or(Status::Proved);
    let mut top = match outcomes {
        [outcome] => serde_json::to_value(outcome)?,
        _ => {
            serde_json::json!({ "status": status, "as_expected": outcomes.iter().all(|it| it.as_expected != Some(false)) })
        }
    };
    if outcomes.iter().any(|outcome| !outcome.id.is_empty()) {
        top["conjectures"] = serde_json::to_value(outcomes)?;
    }
    Ok(top)
}

fn summary(outcomes: &[Outcome]) -> String {
    let count = |status: Status| outcomes.iter().filter(|outcome| outcome.verdict.status == status).count();
    let statuses = [Status::Proved, Status::Refuted, Status::Guessed, Status::Unknown].into_iter();
    let counts: Vec<String> = statuses.filter(|&it| count(it) > 0).map(|it| format!("{} {it}", count(it))).collect();
    let surprises = outcomes.iter().filter(|outcome| outcome.as_expected == Some(false)).count();
    format!("{} conjectures: {}; {surprises} not as expected", outcomes.len(), counts.join(", "))
}

pub fn exit_of(status: Status) -> Exit {
    match status {
        Status::Proved => Exit::Done,
        Status::Refuted => Exit::Negative,
        Status::Guessed | Status::Unknown => Exit::Open,
    }
}

pub fn print_steps(verdict: &Verdict, context: &Context) -> Result<(), Failure> {
    verdict.steps.iter().zip(1..).try_for_each(|(step, number)| context.print(format!("  {number}. {step}")))
}

pub fn write_certificate(verdict: &Verdict, folder: &Path, context: &Context) -> Result<(), Failure> {
    if verdict.certificate.is_empty() {
        context
            .note(format!("note: nothing is written to {}, since this verdict has no certificate", folder.display()));
        return Ok(());
    }
    Ok(verdict.certificate.write(folder)?)
}
