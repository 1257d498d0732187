//! Every row of the benchmark: those in each `generator/kinds/KIND/benchmarks.toml`, the baselines,
//! and the sweep over the LTE sizes.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use qppgen::Preset;
use serde::Deserialize;

use crate::flow::Flow::{self, Ecp5, Tuned};
use crate::row::{Core, Row, Subject, address_bits};

type Seeds = &'static [(Flow, u32)];

const HEADLINE: Seeds = &[(Tuned, 15), (Ecp5, 3)];
const ICE40: Seeds = &[(Tuned, 3)];
const ICE40_SIZE_ONLY: Seeds = &[(Tuned, 0)];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    group: Vec<Group>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Group {
    name: String,
    rows: Vec<Listed>,
}

/// A generated core. The keys without a comment are the fields of [`Row`].
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Listed {
    title: String,
    /// Those of `qppgen generate`.
    flags: String,
    /// Larger designs get fewer, because they take longer.
    seeds: BTreeMap<Flow, u32>,
    /// Which core of the folder, if not the one that the flags are there to generate.
    core: Option<Core>,
    #[serde(default)]
    unused_ports: Vec<String>,
    ecp5_size: Option<String>,
    #[serde(default)]
    on_series7: bool,
}

pub fn rows() -> Vec<Row> {
    let sweep = sweep_sizes().into_iter().flat_map(sweep).collect();
    [of_kinds(), baselines(), limits(), sweep].concat()
}

/// Every eighth LTE size, counting down from the largest, in rising order.
pub fn sweep_sizes() -> Vec<u64> {
    let sizes = Preset::Lte.permutations().into_iter().map(|pi| pi.n());
    sizes.rev().step_by(8).rev().collect()
}

fn of_kinds() -> Vec<Row> {
    let kinds = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("generator/kinds"));
    let mut folders = Vec::from_iter(kinds.unwrap().map(|entry| entry.unwrap().path()));
    folders.retain(|folder| folder.is_dir());
    // This puts the turbo decoders first. They take longest, so the processors then finish together.
    folders.sort_by(|first, second| second.cmp(first));
    let mut rows = Vec::new();
    for file in folders.iter().map(|folder| folder.join("benchmarks.toml")) {
        let text = fs::read_to_string(&file).unwrap_or_else(|error| panic!("{file:?}: {error}"));
        let File { group } =
            toml::from_str(&text).unwrap_or_else(|error| panic!("{file:?}: {error}"));
        for Group { name, rows: listed } in group {
            rows.extend(listed.into_iter().map(|one| one.into_row(&name)));
        }
    }
    rows
}

impl Listed {
    fn into_row(self, group: &str) -> Row {
        let core = self.core.unwrap_or_else(|| Core::of(&self.flags));
        let row = Row::generated(group, &self.title, &self.flags).of_core(core);
        Row {
            seeds: self.seeds.into_iter().collect(),
            unused_ports: self.unused_ports,
            ecp5_size: self.ecp5_size.unwrap_or(row.ecp5_size),
            on_series7: self.on_series7,
            ..row
        }
    }
}

/// The hand-written designs that the cores of a standard size are compared with.
fn baselines() -> Vec<Row> {
    let pi = Preset::Lte.permutation(6144).unwrap();
    let rows = [
        ("LTE 6144", "plain counter", Subject::Counter(address_bits(pi.n()))),
        ("LTE 6144", "mod-N counter", Subject::Generator("wrapping_counter", pi)),
        ("LTE 6144", "textbook recurrence", Subject::Generator("textbook", pi)),
        ("SCPPM", "plain counter", Subject::Counter(14)),
    ];
    rows.map(|(group, title, subject)| Row::new(group, title, subject).with_seeds(HEADLINE)).into()
}

/// What the device itself allows: bare RAMs, and a counter for each width of an LTE address.
fn limits() -> Vec<Row> {
    let ram = |words| {
        Row::new("Bare RAMs", &format!("{words} x 8 bits"), Subject::Ram { words, width: 8 })
            .with_seeds(HEADLINE)
    };
    let counter = |bits| Row {
        has_memory: false,
        ..Row::new("Plain counters", &format!("{bits} bits"), Subject::Counter(bits))
            .with_seeds(ICE40)
    };
    let widths = address_bits(40)..=address_bits(6144);
    [512, 6144].map(ram).into_iter().chain(widths.map(counter)).collect()
}

/// The interleaver of one LTE size, in both modes.
fn sweep(n: u64) -> [Row; 2] {
    [("speed", ICE40), ("area", ICE40_SIZE_ONLY)].map(|(mode, seeds)| {
        let flags = format!("--preset lte --n {n} --optimize {mode}");
        let row = Row::generated(&format!("Sweep, N = {n}"), mode, &flags).with_seeds(seeds);
        Row { has_memory: false, ..row }
    })
}
