//! A comparison as data: a row for each item and side.

use riffle_profile::{Comparison, Cost, Standing};

use crate::markup::inert;

const COLUMNS: [&str; 14] = [
    "id",
    "input",
    "judgment",
    "phenomenon",
    "length",
    "standing",
    "mode",
    "readings",
    "meanings",
    "pedges",
    "ms",
    "packed_pedges",
    "packed_ms",
    "error",
];

/// The text of `report.csv`.
pub fn csv_report(comparison: &Comparison) -> Result<Vec<u8>, std::io::Error> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(COLUMNS)?;
    let milliseconds = |cost: Cost| format!("{:.3}", cost.time.as_secs_f64() * 1000.0);
    for item in &comparison.items {
        let standing = match item.standing() {
            Standing::Comparable => "comparable",
            Standing::Rejected => "rejected",
            Standing::CoverageDiffers => "coverage-differs",
            Standing::MeaningsDiffer => "meanings-differ",
            Standing::AtLimit => "at-limit",
        };
        for (side, measured) in comparison.sides.iter().zip(&item.sides) {
            writer.write_record([
                item.item.id.to_string(),
                inert(&item.item.input),
                item.item.judgment.mark().to_owned(),
                inert(&item.phenomena.join(" ")),
                item.length.to_string(),
                standing.to_owned(),
                inert(&side.name),
                measured.readings.to_string(),
                measured
                    .meanings
                    .as_ref()
                    .map(|meanings| meanings.len().to_string())
                    .unwrap_or_default(),
                measured.unpacked.passive_edges.to_string(),
                milliseconds(measured.unpacked),
                measured.packed.map(|cost| cost.passive_edges.to_string()).unwrap_or_default(),
                measured.packed.map(milliseconds).unwrap_or_default(),
                inert(measured.error.as_deref().unwrap_or_default()),
            ])?;
        }
    }
    writer.into_inner().map_err(|error| error.into_error())
}
