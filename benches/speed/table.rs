//! Prints each figure beside the limit that it should stay under.

use crate::race::Results;

#[derive(Default)]
pub struct Table {
    pub times: String,
}

impl Table {
    pub fn row(&self, case: &str, measure: &str, got: f64, limit: f64) {
        println!(
            "| {case} | {measure} | {got:.2} | {limit} | {} |",
            if got <= limit { "met" } else { "MISSED" }
        );
    }

    pub fn ratios(&mut self, case: &str, results: &Results, limits: &[(&str, f64)]) {
        for &(peer, limit) in limits {
            if let Some((ours, theirs)) = results.get("wodilist").zip(results.get(peer)) {
                self.row(
                    case,
                    &format!("time over `{peer}`"),
                    ours.millis / theirs.millis,
                    limit,
                );
            }
        }
        self.note(case, results);
    }

    pub fn note(&mut self, case: &str, results: &Results) {
        self.times += &format!("| {case} | {} |\n", results.times());
    }
}
