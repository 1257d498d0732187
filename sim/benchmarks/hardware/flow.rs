//! The ways in which a design is synthesised, placed and routed.

use clap::ValueEnum;
use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Flow {
    /// iCE40, as `make synth` does it: only the clock on a global buffer
    Tuned,
    /// iCE40, with no options
    Default,
    /// iCE40, tuned and placed by simulated annealing
    Annealed,
    /// ECP5, with no options
    Ecp5,
}

impl Flow {
    /// As on the command line and in the CSV's header.
    pub fn name(self) -> String {
        self.to_possible_value().expect("every flow has a name").get_name().into()
    }
}
