//! One design to measure, and how thoroughly. It becomes one line of `docs/benchmarks.csv`.

use clap::ValueEnum;
use qppgen::Qpp;
use serde::Deserialize;

use crate::flow::Flow;

#[derive(Clone)]
pub enum Subject {
    /// A core of `qppgen generate`, by its flags.
    Generated(String, Core),
    /// A binary counter of this many bits.
    Counter(u32),
    /// Another module of `baselines/generators.v`, for this permutation.
    Generator(&'static str, Qpp),
    /// `baselines/ram.v`.
    Ram { words: u64, width: u32 },
}

/// Which of a generated folder's cores is measured.
#[derive(Clone, Copy, PartialEq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Core {
    /// The stream core if the flags ask for one, and otherwise the address generator.
    Interleaver,
    Deinterleaver,
    Memory,
    Programmable,
    Encoder,
    Decoder,
}

#[derive(Clone)]
pub struct Row {
    pub group: String,
    pub title: String,
    pub subject: Subject,
    /// Inputs that are tied low, and outputs that are left open.
    pub unused_ports: Vec<String>,
    /// False lets Yosys skip its mapping to block RAM, which is half of a small core's time.
    pub has_memory: bool,
    /// The number of placer seeds for each flow. With 0, only the size is measured.
    pub seeds: Vec<(Flow, u32)>,
    /// nextpnr's name for the ECP5 device.
    pub ecp5_size: String,
    /// Whether its size is also measured on Xilinx's 7 series.
    pub on_series7: bool,
}

impl Core {
    /// The end of the module's name, which is also the CSV's `core` column.
    pub fn name(self) -> &'static str {
        match self {
            Self::Interleaver => "interleaver",
            Self::Deinterleaver => "deinterleaver",
            Self::Memory => "memory",
            Self::Programmable => "programmable",
            Self::Encoder => "encoder",
            Self::Decoder => "decoder",
        }
    }

    /// The core that these flags are there to generate.
    pub fn of(flags: &str) -> Self {
        let cores = [
            ("--memory-width", Self::Memory),
            ("--max-n", Self::Programmable),
            ("--codec turbo", Self::Decoder),
            ("--codec scppm", Self::Encoder),
        ];
        cores.iter().find(|(flag, _)| flags.contains(flag)).map_or(Self::Interleaver, |one| one.1)
    }
}

impl Row {
    pub fn new(group: &str, title: &str, subject: Subject) -> Self {
        Self {
            group: group.into(),
            title: title.into(),
            subject,
            unused_ports: Vec::new(),
            has_memory: true,
            seeds: Vec::new(),
            ecp5_size: "25k".into(),
            on_series7: false,
        }
    }

    pub fn generated(group: &str, title: &str, flags: &str) -> Self {
        Self::new(group, title, Subject::Generated(flags.trim().into(), Core::of(flags)))
    }

    /// The same row for another core of its folder.
    pub fn of_core(mut self, other: Core) -> Self {
        if let Subject::Generated(_, core) = &mut self.subject {
            *core = other;
        }
        self
    }

    pub fn with_seeds(self, seeds: &[(Flow, u32)]) -> Self {
        Self { seeds: seeds.into(), ..self }
    }

    /// The name of the generated core, or nothing for a baseline.
    pub fn core_name(&self) -> &'static str {
        match self.subject {
            Subject::Generated(_, core) => core.name(),
            _ => "",
        }
    }

    pub fn name(&self) -> String {
        row_name(&self.group, &self.title, self.core_name())
    }
}

/// What identifies a row, as in `SCPPM: speed (deinterleaver)`.
pub fn row_name(group: &str, title: &str, core: &str) -> String {
    let suffix = if core == Core::Deinterleaver.name() { " (deinterleaver)" } else { "" };
    format!("{group}: {title}{suffix}")
}

/// The bits of an address below `n`.
pub fn address_bits(n: u64) -> u32 {
    (n - 1).ilog2() + 1
}
