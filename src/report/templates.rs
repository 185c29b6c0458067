//! The templates, built in or the user's. Whatever a template prints is escaped for the language of its file.

use std::collections::BTreeSet;
use std::path::Path;

use include_dir::{Dir, include_dir};
use minijinja::syntax::SyntaxConfig;
use minijinja::{AutoEscape, Environment, State, Value};

use super::ReportError;
use super::markup::Markup;
use super::typeset::{Typesetter, code_lines};
use crate::oeis::ANumber;
use crate::support::files::{self, FileError};
use crate::support::text::printable;

static BUILTIN: Dir = include_dir!("$CARGO_MANIFEST_DIR/templates");

pub struct Templates(Environment<'static>);

impl Templates {
    /// A file in `folder` replaces the built-in template of its name. `pages` are the sequences that links may lead to.
    pub fn load(folder: Option<&Path>, pages: BTreeSet<String>) -> Result<Self, ReportError> {
        let mut environment = Environment::new();
        environment.set_debug(false);
        environment.set_syntax(
            SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).keep_trailing_newline(true).build()?,
        );
        // Any mode but `None` makes a macro's result safe, so that it is escaped once. The formatter does the escaping.
        environment.set_auto_escape_callback(|_| AutoEscape::Html);
        environment.set_formatter(|out, state, value| {
            let text = if value.is_none() { String::new() } else { value.to_string() };
            Ok(out.write_str(&if value.is_safe() { text } else { markup(state).escape(&text) })?)
        });
        add_filters(&mut environment, pages);

        if let Some(folder) = folder {
            folder.read_dir().map_err(|source| FileError::Read { path: folder.to_owned(), source })?;
            if !builtin().any(|(name, _)| folder.join(name).is_file()) {
                return Err(ReportError::NoTemplates(folder.to_owned()));
            }
            environment.set_loader(minijinja::path_loader(folder));
        }
        for (name, text) in builtin() {
            let own = folder.map(|folder| folder.join(name)).filter(|path| path.is_file());
            environment.add_template_owned(name, own.map_or(Ok(text.to_owned()), |path| files::read_text(&path))?)?;
        }
        Ok(Self(environment))
    }

    /// Writes the built-in templates for a user to change. It replaces no file.
    pub fn save(folder: &Path) -> Result<(), ReportError> {
        match builtin().map(|(name, _)| folder.join(name)).find(|path| path.symlink_metadata().is_ok()) {
            Some(path) => Err(ReportError::InTheWay(path)),
            None => Ok(builtin().try_for_each(|(name, text)| files::write(&folder.join(name), text))?),
        }
    }

    pub fn render(&self, name: &str, variables: &[(&str, &Value)]) -> Result<String, ReportError> {
        let context = Value::from_pairs(variables.iter().map(|&(name, value)| (name, value.clone())));
        Ok(self.0.get_template(name)?.render(context)?)
    }
}

/// Data as templates see it: its JSON, without control characters.
pub fn value(data: &impl serde::Serialize) -> Result<Value, ReportError> {
    fn convert(json: &serde_json::Value) -> Value {
        use serde_json::Value as Json;
        match json {
            Json::Null => Value::from(()),
            Json::Bool(truth) => Value::from(*truth),
            Json::Number(number) => number.as_i64().map_or_else(|| Value::from(number.as_f64()), Value::from),
            Json::String(text) => Value::from(&*printable(text)),
            Json::Array(items) => items.iter().map(convert).collect(),
            Json::Object(fields) => Value::from_pairs(fields.iter().map(|(key, field)| (key.as_str(), convert(field)))),
        }
    }
    Ok(convert(&serde_json::to_value(data)?))
}

fn builtin() -> impl Iterator<Item = (&'static str, &'static str)> {
    BUILTIN.files().filter_map(|file| Some((file.path().to_str()?, file.contents_utf8()?)))
}

fn markup(state: &State) -> Markup {
    Markup::of_file(state.name())
}

fn add_filters(environment: &mut Environment, pages: BTreeSet<String>) {
    let safe = Value::from_safe_string;
    environment.add_filter("code", move |state: &State, text: &str| safe(markup(state).code(text)));
    environment.add_filter("listing", move |state: &State, text: &str| safe(markup(state).listing(text)));
    environment.add_filter("math", move |state: &State, formula: &str| {
        let root = state.lookup("root").map(|root| root.to_string()).unwrap_or_default();
        let link = |name: &str| match ANumber::parse(name) {
            _ if pages.contains(name) && name.len() > 1 => Some(format!("{root}sequences/{name}.html")),
            Some(id) if id.to_string() == name => Some(format!("https://oeis.org/{id}")),
            _ => None,
        };
        let typesetter = Typesetter { markup: markup(state), link: &link };
        safe(match typesetter.markup {
            Markup::Html => format!("<span class=\"math\">{}</span>", typesetter.set(formula)),
            Markup::Latex => format!("\\({}\\)", typesetter.set(formula)),
            other => other.code(formula),
        })
    });
    environment.add_filter("oeis", in_oeis_style);
    environment.add_filter("sentence", sentence);
    environment.add_filter("grouped", grouped);
    environment.add_filter("counted", |count: u64, noun: &str| {
        format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
    });
    environment.add_filter("quoted", |text: &str| format!("'{}'", text.trim().replace('\'', r"'\''")));
}

/// Within its own entry a sequence is `a`, unless the formula has another of that name.
fn in_oeis_style(formula: &str, id: &str) -> String {
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let formula = code_lines(formula).join("; ");
    let is_a_free = formula.split(|c| !is_in_word(c)).all(|word| word != "a");
    let respelled = |piece: &str| match piece.split_at(piece.find(|c| !is_in_word(c)).unwrap_or(piece.len())) {
        (word, rest) if word == id && is_a_free => format!("a{rest}"),
        ("F", "(") => "Fibonacci(".to_owned(),
        ("L", "(") => "Lucas(".to_owned(),
        ("ceil", "(") => "ceiling(".to_owned(),
        _ => piece.to_owned(),
    };
    formula.split_inclusive(|c| !is_in_word(c)).map(respelled).collect()
}

/// With a capital, unless it begins with a name or a formula, and with a full stop.
fn sentence(text: &str) -> String {
    let first_word = text.split(' ').next().unwrap_or("").trim_end_matches([',', ':', ';']);
    let mut text = text.trim_end().trim_end_matches('.').to_owned() + ".";
    if first_word.len() > 1 && first_word.bytes().all(|byte| byte.is_ascii_lowercase()) {
        text[..1].make_ascii_uppercase();
    }
    text
}

fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
