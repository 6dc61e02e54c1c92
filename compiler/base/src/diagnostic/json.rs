//! Diagnostics for programs to read. docs/diagnostics.md describes the format.

use serde::Serialize;

use super::Diagnostic;
use crate::source::Source;

const VERSION: u32 = 1;

#[derive(Serialize)]
struct Record<'d> {
    version: u32,
    file: Option<&'d str>,
    line: Option<u32>,
    column: Option<u32>,
    severity: String,
    message: &'d str,
    labels: Vec<LabelRecord<'d>>,
    help: Option<&'d str>,
}

#[derive(Serialize)]
struct LabelRecord<'d> {
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
    message: &'d str,
}

impl Diagnostic {
    /// One line of JSON, with no line ending. `source` names the file if the diagnostic does not.
    pub fn to_json(&self, source: Option<&Source>) -> String {
        let labels = self.0.labels.iter().map(|label| LabelRecord {
            line: label.start.line,
            column: label.start.column,
            end_line: label.end.line,
            end_column: label.end.column,
            message: &label.text,
        });
        let record = Record {
            version: VERSION,
            file: self.file().or(source.map(Source::name)),
            line: self.line(),
            column: self.column(),
            severity: self.severity().to_string(),
            message: self.message(),
            labels: labels.collect(),
            help: self.0.help.as_deref(),
        };
        serde_json::to_string(&record).expect("strings and numbers have a JSON form")
    }
}
