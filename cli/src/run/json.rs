//! results.json, which every kind of run writes.

use crate::failure::Result;
use crate::material::{Concrete, key};
use crate::output::Files;
use serde::Serialize;
use serde_json::{Map, Value, json};
use std::path::Path;

/// The version of results.json.
const FORMAT: u32 = 1;

/// Writes results.json: what every kind of run says, then its own `findings` and table.
pub fn add_json(
    files: &mut Files,
    folder: &Path,
    (concrete, loading): (&Concrete, &str),
    findings: Value,
    (columns, rows): (&[String], impl Serialize),
) -> Result<()> {
    #[derive(Serialize)]
    struct Report<'a, R> {
        format: u32,
        units: String,
        material: Map<String, Value>,
        loading: &'a str,
        #[serde(flatten)]
        findings: Value,
        columns: &'a [String],
        rows: R,
    }
    let constants = concrete.given().map(|slot| (key(slot), json!(concrete.value(slot))));
    let material = constants.chain([("name".into(), json!(concrete.name))]).collect();
    let units = concrete.units.to_string();
    let report = Report { format: FORMAT, units, material, loading, findings, columns, rows };
    files.add(&folder.join("results.json"), |out| {
        serde_json::to_writer(&mut *out, &report)?;
        out.write_all(b"\n")
    })
}
