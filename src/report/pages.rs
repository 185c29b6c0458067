//! Which template makes which file, and what each is given.

use minijinja::Value;

use super::model::{CertificateFile, ConjectureReport, SequenceReport};
use super::templates::value;
use super::{Folder, Report, ReportError, Templates};
use crate::support::parallel;
use crate::support::text::printable;

const TOP_FILES: [&str; 4] = ["index.html", "style.css", "report.md", "report.tex"];
/// A longer proof script is linked to and not shown.
const MAX_SHOWN_SCRIPT_BYTES: usize = 40_000;

impl Report {
    pub fn write(&self, templates: &Templates, folder: &Folder) -> Result<(), ReportError> {
        folder.add("report.json", &format!("{}\n", printable(&serde_json::to_string_pretty(self)?)))?;
        let site = Site { report: value(self)?, templates, folder };
        let sparks = Value::from_pairs(self.sequences.iter().map(|it| (it.id.as_str(), it.figures.spark.as_str())));
        parallel::map(&TOP_FILES, |name| site.add(name, name, &[("sparks", &sparks)]))
            .into_iter()
            .collect::<Result<(), _>>()?;
        parallel::map(&self.sequences, |sequence| site.sequence(sequence)).into_iter().collect::<Result<(), _>>()?;
        parallel::map(&self.conjectures, |conjecture| site.theorem(conjecture)).into_iter().collect()
    }
}

struct Site<'a> {
    report: Value,
    templates: &'a Templates,
    folder: &'a Folder,
}

impl Site<'_> {
    fn add(&self, path: &str, template: &str, variables: &[(&str, &Value)]) -> Result<(), ReportError> {
        let root = Value::from(if path.contains('/') { "../" } else { "" });
        let variables = [variables, &[("report", &self.report), ("root", &root)]].concat();
        self.folder.add(path, &self.templates.render(template, &variables)?)
    }

    fn sequence(&self, sequence: &SequenceReport) -> Result<(), ReportError> {
        let (facts, figures, scripts) = (value(sequence)?, value(&sequence.figures)?, scripts(&sequence.certificate)?);
        let variables = [("sequence", &facts), ("figures", &figures), ("scripts", &scripts)];
        self.add(&format!("sequences/{}.html", sequence.id), "sequence.html", &variables)?;
        self.add(&format!("oeis/{}.txt", sequence.id), "entry.txt", &variables)
    }

    fn theorem(&self, conjecture: &ConjectureReport) -> Result<(), ReportError> {
        let variables = [("conjecture", &value(conjecture)?), ("scripts", &scripts(&conjecture.certificate)?)];
        self.add(&format!("theorems/{}.html", conjecture.id), "theorem.html", &variables)
    }
}

/// The name and the text of each script at the top of a certificate.
fn scripts(certificate: &[CertificateFile]) -> Result<Value, ReportError> {
    let shown = certificate.iter().filter(|file| !file.name.contains('/') && file.text.len() <= MAX_SHOWN_SCRIPT_BYTES);
    value(&shown.map(|file| (&file.name, &file.text)).collect::<Vec<_>>())
}
