//! The address generator as a core: its ports, and the control logic that they need.

mod control;
mod notation;
mod one_size;
mod preload;
mod size_change;
mod summary;

use crate::circuit::{Module, Shape};
use crate::design::{Design, Split};
use crate::plan::arithmetic::Direction;
use crate::plan::builder::Builder;
use crate::plan::generator::Generator;
use crate::plan::order::{AccessOrder, Control};
use crate::plan::rom::SizeLookup;
use control::Inputs;

pub(crate) use size_change::{TABLE_CYCLES_TO_SIZE_ERROR, cycles_to_valid};

pub(crate) fn plan(design: &Design, direction: Direction) -> Module {
    let name = format!("{}_{}", design.name, direction.name());
    generator(&AccessOrder::new(design, direction), &name, "")
}

/// The core, to ship or to be part of another. Its sub-modules' names start with `prefix`.
pub(crate) fn generator(order: &AccessOrder, name: &str, prefix: &str) -> Module {
    let design = order.design;
    let mut builder = Builder::new(design, Module::new(name, summary::of(order)));

    let module = &mut builder.module;
    module.port_group = "Control";
    module.latency = Some(summary::latency(design));
    let restart = module.input(
        "restart",
        Shape::Flag,
        "start a block from its first step; has priority over en",
    );
    let en = module.input("en", Shape::Flag, "clock enable: advance to the next step");
    let size = design.selects_size.then(|| {
        let note = format!(
            "the block length, sampled with {}",
            if design.preload { "load" } else { "restart" }
        );
        module.input("size", Shape::word(design.size_width()), &note)
    });
    let mut optional =
        |wanted: bool, name, note| wanted.then(|| module.input(name, Shape::Flag, note));
    let load =
        optional(design.preload, "load", "a one-cycle pulse: look size up for the next restart");
    let bypass = optional(design.bypass, "bypass", "sampled with restart: use pi(x) = x");
    let inputs = &Inputs { restart, en, bypass };
    module.port_group = "Outputs";

    let Some(size) = &size else {
        let control = one_size::control(&mut builder, order, inputs);
        outputs(&mut builder, order, &control);
        return builder.module;
    };
    let selection = match &load {
        Some(load) => preload::plan(&mut builder, order, inputs, [size, load]),
        None => size_change::plan(&mut builder, order, inputs, size),
    };
    outputs(&mut builder, order, &selection.control);
    builder.module.output("valid", &selection.valid, "the outputs above show a step of the block");
    builder.module.output(
        "size_error",
        &selection.size_error,
        "the sampled size isn't in the table",
    );
    let key = notation::of(order, &builder.module, &builder.constants.rom_fields);
    selection.lookup.explain(&mut builder.module, &key);
    selection.lookup.finish(&mut builder, if design.bypass { notation::BYPASS } else { "" });
    let module = &mut builder.module;
    // Without windows, a generator that is a core by itself is short enough to read in one piece.
    if !prefix.is_empty() || design.window.is_some() {
        SizeLookup::extract_address(module);
        let inner =
            Module::new("generator_control", "Starts a block, once the ROM has its size's word.");
        module.extract_shared("control", inner, &["Control"]);
    }
    SizeLookup::extract(module, prefix);
    for (name, summary, titles) in SUBMODULES.iter().filter(|_| design.window.is_some()) {
        module.extract(name, Module::new(&format!("{prefix}{name}"), *summary), titles);
    }
    builder.module
}

/// The sub-modules of a generator with windows and a table: each name, summary and parts.
const SUBMODULES: [(&str, &str, &[&str]); 3] = [
    ("windows", "Counts the steps of a window, and the windows of a block.", &["Windows"]),
    ("address", "Computes the address of each step.", &["Address", "Row"]),
    (
        "routing",
        "Computes which lane accesses which bank, and registers the outputs.",
        &["Routing", "Bank of each lane", "Lane of each bank", "Output stage"],
    ),
];

fn outputs(builder: &mut Builder, order: &AccessOrder, control: &Control) {
    let Generator { row, bank, lane, lanes_used, window_last, last } =
        Generator::new(builder, order, control);
    let (name, note) = match order.design.lanes.map(|lanes| lanes.split) {
        None => ("addr", "the read address"),
        Some(Split::Block) => ("row", "the row in every bank"),
        Some(Split::Cyclic) => ("row", "each lane's row, lane 0 in the low bits"),
    };
    let bank = match &order.steering_bits {
        None => ("bank", bank, "each lane's bank, lane 0 in the low bits"),
        Some(bits) => (
            "selects",
            bank.filter(|_| !bits.is_empty()),
            "the bits of the lanes' banks that steer the network",
        ),
    };
    let ports = [
        (name, Some(row), note),
        bank,
        ("lane", lane, "each bank's lane, bank 0 in the low bits"),
        ("lanes_used", lanes_used, "how many lanes this size uses"),
        ("window_last", window_last, "high on each window's final step"),
        ("last", Some(last), "high on the block's final step"),
    ];
    for (name, value, note) in ports {
        if let Some(value) = value {
            // Protocol checkers expect flags to be 0 or 1 even while `valid` is low.
            if value.shape() == Shape::Flag {
                builder.module.ensure_reset(&value);
            }
            builder.module.output(name, &value, note);
        }
    }
}
