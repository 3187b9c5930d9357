//! The figures of one run, as a table or as JSON.

use serde_json::{Map, Value, json};

#[derive(Clone, Copy)]
pub enum Target {
    AtMost(f64),
    AtLeast(f64),
    /// Reported for information.
    None,
}

/// A ratio of two measurements made in this run.
pub struct Ratio {
    pub key: String,
    pub numerator: f64,
    pub denominator: f64,
    pub unit: &'static str,
    pub target: Target,
}

#[derive(Default)]
pub struct Report {
    ratios: Vec<Ratio>,
    figures: Vec<(String, f64, &'static str)>,
}

impl Report {
    pub fn ratio(&mut self, key: &str, parts: [f64; 2], unit: &'static str, target: Target) {
        let [numerator, denominator] = parts;
        let ratio = Ratio {
            key: key.to_owned(),
            numerator,
            denominator,
            unit,
            target,
        };
        eprintln!("{}", ratio.row());
        self.ratios.push(ratio);
    }

    pub fn figure(&mut self, key: &str, value: f64, unit: &'static str) {
        eprintln!("{key:<34}{value:>7.2} {unit}");
        self.figures.push((key.to_owned(), value, unit));
    }

    pub fn table(&self) -> String {
        let header = format!("{:<34}{:>7}  {:<24}Medians", "Key", "Ratio", "Target");
        let figures = (self.figures.iter())
            .map(|(key, value, unit)| format!("{key:<34}{:33}{value:.2} {unit}", ""));
        let rows = self.ratios.iter().map(Ratio::row).chain(figures);
        [header]
            .into_iter()
            .chain(rows)
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// Each ratio under its key, and what it was made from under `measured`.
    pub fn json(&self) -> String {
        let (mut object, mut measured) = (Map::new(), Map::new());
        for ratio in &self.ratios {
            let Ratio {
                key,
                numerator,
                denominator,
                unit,
                ..
            } = ratio;
            let parts = json!({"numerator": numerator, "denominator": denominator, "unit": unit});
            object.insert(key.clone(), ratio.value().into());
            measured.insert(key.clone(), parts);
        }
        for (key, value, unit) in &self.figures {
            measured.insert(key.clone(), json!({"value": value, "unit": unit}));
        }
        object.insert("measured".to_owned(), measured.into());
        format!("{:#}", Value::from(object))
    }
}

impl Ratio {
    fn value(&self) -> f64 {
        self.numerator / self.denominator
    }

    fn row(&self) -> String {
        let Self {
            key,
            numerator,
            denominator,
            unit,
            target,
        } = self;
        let value = self.value();
        let verdict = |is_met: bool| if is_met { "met" } else { "MISSED" };
        let target = match *target {
            Target::AtMost(bound) => format!("at most {bound}: {}", verdict(value <= bound)),
            Target::AtLeast(bound) => format!("at least {bound}: {}", verdict(value >= bound)),
            Target::None => String::new(),
        };
        format!("{key:<34}{value:>7.2}  {target:<24}{numerator:.2} / {denominator:.2} {unit}")
    }
}

pub fn median(samples: impl IntoIterator<Item = f64>) -> f64 {
    let mut samples: Vec<f64> = samples.into_iter().collect();
    samples.sort_by(f64::total_cmp);
    samples.get(samples.len() / 2).copied().unwrap_or(f64::NAN)
}

/// The median of each column.
pub fn medians<const N: usize>(rounds: &[[f64; N]]) -> [f64; N] {
    std::array::from_fn(|column| median(rounds.iter().map(|round| round[column])))
}
