//! The key to the names and formulas of a core's ROM fields, which come before the logic that uses
//! them.

use crate::circuit::{Module, RomField};
use crate::design::Split;
use crate::plan::order::{AccessOrder, has_output_stage};

/// The paragraph on the multiplexers that follow the ROM in a core with `bypass`.
pub(super) const BYPASS: &str = "\
    Under bypass, each value has its formula with f1 = 1 and f2 = 0. If that is the same at every size, it is \
    a literal of only the bits in its range. A literal of all ones stands for -1.";

/// Explains only what `fields` use.
pub(super) fn of(order: &AccessOrder, module: &Module, fields: &[RomField]) -> String {
    let (design, n, pi) = (order.design, order.length_name(), order.direction.symbol());
    let mentions = |text| fields.iter().any(|field| module.note(&field.signal).contains(text));
    let functions = match design.lanes.map(|lanes| lanes.split) {
        None => String::new(),
        Some(Split::Cyclic) => {
            format!(" row(t, x) = {pi}(x*P + t) div P is lane t's row at position x.")
        }
        Some(Split::Block) => [
            (
                "bank(",
                format!(" At position x, bank(t, x) = {pi}(x + t*M) div M is lane t's bank."),
            ),
            ("lane(", " lane(b, x) is the lane whose bank is b.".into()),
            (
                "route(",
                " route(c, x) is the lane whose bank is that of lane 0, plus c, mod P.".into(),
            ),
        ]
        .into_iter()
        // A generator that steers a butterfly has no output `lane`.
        .take(if order.steering_bits.is_some() { 1 } else { 3 })
        .filter_map(|(function, text)| mentions(function).then_some(text))
        .collect(),
    };
    let bias = if mentions("in digits") {
        " A number a \"in digits\" is in mixed radix, {a div M, a mod M}, and \"biased by -M\" subtracts M from its low digit."
            .into()
    } else if mentions("biased") {
        format!(" \"Biased by -{n}\" means that {n} is then subtracted.")
    } else {
        String::new()
    };
    format!(
        "A field has the bits of its formula's value that its range names, in two's complement.\
         {bias}{}{functions}\n\
         A field is named after a register of the core.{}",
        order.symbols(),
        suffixes(order, fields)
    )
}

fn suffixes(order: &AccessOrder, fields: &[RomField]) -> String {
    let start = match order.design.preload && has_output_stage(order.design) {
        true => "_start is its value at step 1, loaded as the outputs take step 0 (step0_).",
        false => "_start is its value at step 0, which a restart loads.",
    };
    let meanings = [
        ("_mask", "_mask0 and _mask1 load its accumulator, as the comment there explains."),
        ("_start", start),
        ("_first", "_first is its value at step 0, kept for reloads."),
        ("_final", "_final is its value at the start of the final window."),
        ("_value", "_value marks a constant of the block."),
    ];
    let is_used = |suffix: &str| {
        fields.iter().any(|field| field.signal.name.trim_end_matches(['0', '1']).ends_with(suffix))
    };
    meanings
        .iter()
        .filter(|(suffix, _)| is_used(suffix))
        .map(|(_, text)| format!(" {text}"))
        .collect()
}
