//! The work of a report, spread over the cores.
//!
//! Each proof has the prover's whole time to itself, far more than it needs, so a busy machine changes no verdict.

use std::time::Instant;

use dashu::integer::IBig;

use super::figures::Figures;
use super::model::{self, Bfile, CertificateFile, Comparison, ConjectureReport, CrossReference, SequenceReport};
use super::subject::{Evaluated, Supply};
use super::{Folder, Report, ReportError, Subject, export, plot};
use crate::catalogue::{Catalogue, Conjecture, Definition};
use crate::notation::Terms;
use crate::oeis::{Check, Hit, Origin, Published, Query, Search, Store};
use crate::prove::{Certificate, Established, Options, Status};
use crate::sequence::bfile::{self, BfileError, End, Extent};
use crate::sequence::{Block, Sequence};
use crate::support::{limits, parallel};

const MAX_CROSS_REFERENCES: usize = 8;
/// The OEIS shows about this many characters of a sequence.
const SHOWN_CHARACTERS: usize = 260;

pub struct Reporter<'a> {
    pub catalogue: &'a Catalogue,
    pub store: &'a Store,
    pub options: &'a Options,
    pub folder: &'a Folder,
    pub mines: bool,
    /// Called when a sequence or a conjecture is done, and when a sequence has been mined.
    pub progress: &'a (dyn Fn() + Sync),
}

impl Reporter<'_> {
    /// Adds the b-files, drawings and certificates to the folder, and returns what there is to say.
    pub fn gather(&self, subjects: &[Subject], conjectures: &[Conjecture]) -> Result<Report, ReportError> {
        let started = Instant::now();
        let mut sequences = self.each(subjects, |subject| self.sequence(subject))?;
        let mut conjectures = self.each(conjectures, |conjecture| self.conjecture(conjecture, subjects))?;
        limits::check()?;
        if self.mines {
            self.mine(subjects, &mut sequences, started);
        }
        conjectures.sort_by_cached_key(|conjecture| conjecture.source.as_deref().map(natural_order));
        Ok(Report::new(sequences, conjectures, self.store.has_dump()))
    }

    fn each<T: Sync, U: Send>(
        &self,
        items: &[T],
        work: impl Fn(&T) -> Result<U, ReportError> + Sync,
    ) -> Result<Vec<U>, ReportError> {
        parallel::map(items, |item| work(item).inspect(|_| (self.progress)())).into_iter().collect()
    }

    fn sequence(&self, subject: &Subject) -> Result<SequenceReport, ReportError> {
        let established = subject.given.establish(self.catalogue, self.options)?;
        let proved = established.proved_sequence();
        let Established { verdict, sequence, .. } = established;
        let supply = match &proved {
            Some(sequence) => Supply::Proved(sequence.clone()),
            None => Supply::Evaluated(subject.evaluate(self.catalogue)?),
        };
        let terms = supply.terms();
        let bfile = self.bfile(subject, &supply)?;
        let count = bfile.as_ref().map_or(0, |bfile| plot::TERMS.min(bfile.terms as usize));
        let first = terms.run(terms.offset(), count).map_err(ReportError::Other)?;
        let check = self.check(subject, terms, bfile.as_ref().map(|bfile| bfile.terms as usize))?;
        let search = Search { limit: MAX_CROSS_REFERENCES, excluded: subject.a_number(), ..Search::default() };
        let found = search.run(self.store, Query::Sequence { terms, is_fast: verdict.status == Status::Proved })?;
        let described =
            |hits: Vec<Hit>| hits.into_iter().map(|hit| CrossReference { evidence: hit.evidence(), hit }).collect();
        let entry = subject.given.entry();
        let script = entry.and_then(|entry| match &entry.definition {
            Definition::Script(script, reading) => Some((script, reading)),
            Definition::Notation(_) => None,
        });
        let mut figures = Figures::new(terms.offset(), &first, sequence.as_deref());
        if let Some(svg) = sequence.as_deref().map(export::drawing).transpose()?.flatten() {
            self.folder.add(figures.drawing.insert(format!("drawings/{}.svg", subject.id)), &svg)?;
        }
        Ok(SequenceReport {
            id: subject.id.clone(),
            name: entry.map_or_else(|| subject.argument.clone(), |entry| entry.name.clone()),
            is_a_number: subject.own_number().is_some(),
            argument: subject.argument.clone(),
            offset: terms.offset(),
            source: entry.and_then(|entry| entry.source.clone()),
            note: entry.and_then(|entry| entry.note.clone()),
            definition: subject.given.notation().map(str::to_owned),
            script: script.map(|(script, _)| script.text.trim().to_owned()),
            reading: script.map(|(_, reading)| reading.to_string()),
            glossary: script.map(|(script, _)| script.glossary("")).unwrap_or_default(),
            certificate: self.certificate(&format!("certificates/sequences/{}", subject.id), &verdict.certificate)?,
            verdict,
            class: sequence.as_deref().map(Sequence::class),
            system: sequence.as_deref().map(|sequence| sequence.system().name().to_owned()),
            size: sequence.as_deref().map(Sequence::size),
            terms: shown(&first),
            bfile,
            agrees: check.as_ref().map(|check| check.agrees),
            check: check.map(|check| Comparison { summary: check.to_string(), extension: check.extension(), check }),
            departure: entry.and_then(|entry| entry.departure.as_ref()).map(|departure| model::Departure {
                at: departure.at.to_string(),
                expansion: departure.expansion.as_ref().map(ToString::to_string),
                literal: departure.literal.clone(),
                note: departure.note.clone(),
            }),
            cross_references: described(found.matches),
            near_misses: described(found.near_misses),
            findings: Vec::new(),
            mined_fully: None,
            figures,
            proved,
        })
    }

    fn bfile(&self, subject: &Subject, supply: &Supply) -> Result<Option<Bfile>, ReportError> {
        if matches!(supply, Supply::Evaluated(evaluated) if evaluated.terms.is_empty()) {
            return Ok(None);
        }
        let name = subject.own_number().map_or_else(|| format!("{}.txt", subject.id), |number| number.bfile_name());
        let (path, extent) = (format!("bfiles/{name}"), Extent::usual(supply.terms().offset()));
        let written = self.folder.add_with(&path, |out| match supply {
            Supply::Proved(sequence) => Ok(bfile::write(sequence, &extent, out)?),
            Supply::Evaluated(evaluated) => {
                let mut block = Some(Block::Large(evaluated.terms.clone()));
                Ok(bfile::write_blocks(|| Ok::<_, BfileError>(block.take()), &extent, out)?)
            }
        })?;
        let remark = match (written.end, supply) {
            (End::Complete, _) => None,
            (End::TooLong, _) => Some(format!("the next term has more than {} digits", bfile::DEFAULT_MAX_DIGITS)),
            (_, Supply::Evaluated(Evaluated { stop: Some(stop), .. })) => Some(format!("evaluation stopped: {stop}")),
            (End::Exhausted, _) => Some("the sequence has no more terms".to_owned()),
        };
        Ok(Some(Bfile { path, terms: written.terms, remark }))
    }

    /// Compares with the best data in the store and with the entry's own terms. A difference from either counts.
    fn check(
        &self,
        subject: &Subject,
        terms: &dyn Terms,
        written: Option<usize>,
    ) -> Result<Option<Check>, ReportError> {
        let stored = subject.a_number().map(|number| self.store.published(number)).transpose()?.flatten();
        let own = subject.given.entry().filter(|entry| !entry.terms.is_empty()).map(|entry| Published {
            origin: Origin::Catalogue,
            offset: Some(entry.offset),
            terms: entry.terms.clone(),
        });
        let mut sources: Vec<Published> = stored.into_iter().chain(own).collect();
        sources.dedup();
        let checks =
            sources.iter().map(|published| Check::new(terms, published, written)).collect::<Result<Vec<_>, _>>()?;
        Ok(checks.into_iter().min_by_key(|check| check.agrees))
    }

    fn conjecture(&self, conjecture: &Conjecture, subjects: &[Subject]) -> Result<ConjectureReport, ReportError> {
        let verdict = conjecture.settle(self.catalogue, self.options)?;
        let mentioned = subjects.iter().filter(|subject| subject.is_named_in(conjecture));
        Ok(ConjectureReport {
            id: conjecture.id.clone(),
            title: if conjecture.title.is_empty() { &conjecture.id } else { &conjecture.title }.clone(),
            source: conjecture.source.clone(),
            note: conjecture.note.clone(),
            open: conjecture.open,
            claim: conjecture.claim.clone(),
            is_formula: conjecture.is_formula,
            lets: conjecture.lets.trim().to_owned(),
            script: conjecture.script.text.trim().to_owned(),
            glossary: conjecture.script.glossary(&conjecture.claim),
            sequences: mentioned.map(|subject| subject.id.clone()).collect(),
            expect: conjecture.expect,
            expected_counterexample: conjecture.counterexample.as_ref().map(IBig::to_string),
            as_expected: conjecture.ends_as_expected(&verdict),
            certificate: self.certificate(&format!("certificates/theorems/{}", conjecture.id), &verdict.certificate)?,
            outcome: verdict.into(),
        })
    }

    fn certificate(&self, place: &str, certificate: &Certificate) -> Result<Vec<CertificateFile>, ReportError> {
        let add = |(name, text): (String, String)| {
            let path = format!("{place}/{name}");
            self.folder.add(&path, &text).map(|()| CertificateFile { name, path, text })
        };
        certificate.files()?.into_iter().map(add).collect()
    }
}

/// At least a few terms, and then as many as fit.
fn shown(terms: &[IBig]) -> Vec<String> {
    let mut length = 0;
    let fits = |(at, term): &(usize, String)| {
        length += term.len() + 1;
        *at < 4 || length <= SHOWN_CHARACTERS
    };
    terms.iter().map(IBig::to_string).enumerate().take_while(fits).map(|(_, term)| term).collect()
}

/// A key by which section 2 comes before section 10.
fn natural_order(text: &str) -> Vec<String> {
    text.split(' ')
        .map(
            |word| if word.starts_with(|c: char| c.is_ascii_digit()) { format!("{word:>20}") } else { word.to_owned() },
        )
        .collect()
}
