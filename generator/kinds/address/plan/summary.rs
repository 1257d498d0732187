//! What an address generator says about itself, in its header and in the datasheet.

use super::size_change::cycles_to_valid;
use crate::design::{Design, Split};
use crate::plan::order::AccessOrder;
use crate::plan::rom::SizeLookup;

/// The cycles from `load` to `restart` that the documentation tells users to allow.
const MOST_CYCLES_FROM_LOAD: u32 = 8;

pub(super) fn of(order: &AccessOrder) -> String {
    let (design, symbol) = (order.design, order.direction.symbol());
    let end = if design.lanes.is_some() { "M" } else { "N" };
    let range = match design.window {
        Some(length) => format!("0 to {end} - 1, in windows of {length} that each run downward"),
        None if design.reverse => format!("{end} - 1 down to 0"),
        None => format!("0 to {end} - 1"),
    };
    let mut sentences = vec![format!("Read addresses for a QPP {}.", order.direction.name())];
    sentences.push(match design.lanes {
        None => format!("addr shows {symbol}(x) for x = {range}."),
        Some(lanes) => {
            let count = match lanes.min_length {
                None => format!("P = {} lanes and M = N / P", lanes.count),
                Some(length) => format!(
                    "P = {} lanes, of which a short block uses the most that leave M >= {length} positions in each, or else one",
                    lanes.count
                ),
            };
            let (index, place) = match lanes.split {
                Split::Block => ("x + t*M", "bank a div M, row a mod M"),
                Split::Cyclic => ("x*P + t", "bank a mod P, row a div P"),
            };
            format!(
                "With {count}, lane t reads the address a = {symbol}({index}), which is in {place}. \
                 The position x runs from {range}."
            )
        }
    });
    sentences.push(match design.positions_per_step {
        1 => "Each cycle with en high is a step.".into(),
        _ => "Each cycle with en high is a step of two positions, the even one in the low half of \
              each output."
            .into(),
    });
    sentences.push("Blocks run back to back.".into());
    sentences.join(" ")
}

pub(super) fn latency(design: &Design) -> String {
    match (design.selects_size, design.preload) {
        (false, _) => "the first address shows in the cycle after a reset or a restart.".into(),
        (true, false) => format!(
            "valid rises with the first address {} cycles after a restart.",
            cycles_to_valid(design)
        ),
        (true, true) => format!(
            "the first address shows in the cycle after a restart, if that comes {} or more cycles \
             after the latest load. Allow {MOST_CYCLES_FROM_LOAD} cycles, which a later version of qppgen may \
             need. If restart comes sooner, wait for valid. The first restart needs a load before or with it.",
            SizeLookup::latency(design)
        ),
    }
}
