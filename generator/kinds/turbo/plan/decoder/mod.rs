//! The turbo decoder's top level: instances, and the wires between them.
//!
//! | File | Job |
//! |---|---|
//! | [`sizes`] | How each size divides into lanes and windows |
//! | [`loader`], [`unloader`], [`position`] | The two streams |
//! | [`control`] | Takes a block, counts its iterations and decides when to stop |
//! | [`sequencer`] | Times one half-iteration |
//! | [`addresses`], [`bank`] | The memories of a block, and where they are read and written |
//! | [`siso`], [`recursion`], [`extrinsic`], [`tail`] | The max-log-MAP algorithm |
//! | [`storage`] | The small RAMs of those |

mod addresses;
mod bank;
mod control;
mod extrinsic;
mod loader;
mod position;
mod recursion;
mod sequencer;
mod siso;
mod sizes;
mod storage;
mod tail;
mod unloader;

use crate::circuit::{Clocking, Expr, Module, Outputs, Shape, bits};
use crate::design::{Buffer, Design, Lanes, Optimize};
use crate::kinds::memory::plan::{Bus, Network, Router, Toward};
use crate::kinds::stream::plan::order_ports;
use crate::kinds::turbo::Turbo;
use crate::math::trellis::STATES;
use crate::plan::builder::Builder;
use crate::plan::rom::SizeLookup;
use addresses::Addresses;
use sizes::Geometry;

/// The bits of `iterations` and of `iterations_used`.
const ITERATION_BITS: u32 = 5;

/// What every part of the decoder knows.
struct Decoder {
    /// With the lanes that some size uses, and none that would always be idle.
    design: Design,
    turbo: Turbo,
    /// There is none with one lane.
    network: Option<Network>,
    max_summary: String,
}

/// The cycles of a half-iteration besides those of its slots.
pub(crate) fn cycles_between_halves(design: &Design, turbo: Turbo) -> u32 {
    sequencer::Delays::new(Decoder::new(design, turbo).network_latency()).done()
}

pub(crate) fn plan(design: &Design, turbo: Turbo, summary: String) -> Module {
    let decoder = &Decoder::new(design, turbo);
    let module = Module::new(&format!("{}_decoder", design.name), summary);
    // The look-up of the size takes the same cycles under either `--optimize`.
    let builder =
        &mut Builder::new(&Design { optimize: Optimize::Speed, ..design.clone() }, module);
    let inputs = Inputs::new(&mut builder.module, design);

    builder
        .module
        .part("Input", "Stores the next block in the banks while the current one is decoded.");
    let (next_size, lookup) = Geometry::look_up(builder, decoder, inputs.size.as_ref());
    let module = &mut builder.module;
    let next = module.instantiate("loader", "next_", loader::module(decoder, &inputs, &next_size));

    module
        .part("Control", "The controller starts each half-iteration, and the sequencer times it.");
    let block = module.instantiate("controller", "", control::module(decoder, &next, &next_size));
    let size = &next_size.held_by(&block);
    let timing = &module.instantiate("sequencer", "", sequencer::module(decoder, &block, size));
    let addresses = Addresses::new(module, decoder, &next, &block, timing);

    let decisions = decoder.datapath(module, (&next, &block, timing), size, &addresses);

    module.part("Output", "Sends the previous block's decisions while the current one is decoded.");
    let unloader = unloader::module(
        decoder,
        &inputs.m_ready,
        (&block, size),
        (timing, &addresses, &decisions),
    );
    let output = module.instantiate("unloader", "out_", unloader);
    outputs(module, &next, &output);
    if let Some(lookup) = lookup {
        lookup.finish(builder, "");
        SizeLookup::extract(&mut builder.module, "size_");
    }
    let addresses = Module::new("addresses", "Where the banks are read and written.");
    builder.module.extract("addresses", addresses, &["Addresses"]);
    std::mem::take(&mut builder.module)
}

/// The core's input ports.
struct Inputs {
    data: Expr,
    valid: Expr,
    last: Expr,
    size: Option<Expr>,
    iterations: Expr,
    early_stop: Expr,
    m_ready: Expr,
}

impl Inputs {
    fn new(module: &mut Module, design: &Design) -> Self {
        let note = "one position: three signed bytes {d2, d1, d0}. Positive means a 0 bit, and 0 punctured";
        Self {
            data: module.input("s_axis_tdata", Shape::word(24), note),
            valid: module.input("s_axis_tvalid", Shape::Flag, "the source offers a beat"),
            last: module.input(
                "s_axis_tlast",
                Shape::Flag,
                "ends a block, whose last four beats are its tail",
            ),
            size: design.selects_size.then(|| {
                module.input(
                    "size",
                    Shape::word(design.size_width()),
                    "K, sampled with a block's first beat",
                )
            }),
            iterations: module.input(
                "iterations",
                Shape::word(ITERATION_BITS),
                "the most iterations, where 0 counts as 1; sampled with a block's first beat",
            ),
            early_stop: module.input(
                "early_stop",
                Shape::Flag,
                "stop once the decisions have settled; sampled with a block's first beat",
            ),
            m_ready: module.input("m_axis_tready", Shape::Flag, "the sink can accept a beat"),
        }
    }
}

fn outputs(module: &mut Module, loader: &Outputs, unloader: &Outputs) {
    module.output("s_axis_tready", &loader["ready"], "the core can accept a beat");
    for (port, source, note) in [
        ("m_axis_tdata", "data", "8 decoded bits, the first in bit 0"),
        ("m_axis_tvalid", "valid", "the core offers a beat"),
        ("m_axis_tlast", "last", "high on each packet's final beat"),
        ("m_axis_tuser", "discard", "discard this packet: its size or its length was wrong"),
        ("iterations_used", "iterations", "with tlast: the iterations that were run"),
        ("converged", "settled", "with tlast: the decisions had settled"),
    ] {
        module.output(port, &unloader[source], note);
    }
    order_ports(module);
}

impl Decoder {
    fn new(design: &Design, turbo: Turbo) -> Self {
        let used = || design.permutations.iter().map(|pi| design.lanes_used(pi.n()));
        let count = used().max().expect("a design has a size");
        let varies = used().any(|lanes| lanes < count);
        let lanes = design.lanes.filter(|_| count > 1).map(|lanes| Lanes {
            count,
            min_length: lanes.min_length.filter(|_| varies),
            ..lanes
        });
        let design = Design { lanes, ..design.clone() };
        Self {
            network: lanes.map(|_| Network::new(&design)),
            design,
            turbo,
            max_summary: recursion::max_summary(turbo),
        }
    }

    fn lanes(&self) -> u32 {
        self.design.lane_count() as u32
    }

    fn network_latency(&self) -> u32 {
        self.network.as_ref().map_or(0, Network::latency)
    }

    fn row_width(&self) -> u32 {
        bits(self.design.longest_lane())
    }

    /// The windows of the longest lane.
    fn most_windows(&self) -> u64 {
        self.design.longest_lane().div_ceil(self.turbo.window)
    }

    fn has_two_buffers(&self) -> bool {
        self.turbo.buffer == Buffer::Double
    }

    /// An address in the input buffers. The buffer is the lowest bit, which leaves no unused words.
    fn in_buffer(&self, address: &Expr, buffer: &Expr) -> Expr {
        Expr::concat(
            [address.clone()].into_iter().chain(self.has_two_buffers().then(|| buffer.clone())),
        )
    }

    fn metrics_shape(&self) -> Shape {
        Shape::word(STATES as u32 * self.turbo.metric_width())
    }

    /// A register that drives a RAM's enable. An asynchronous reset must not reach that pin, and is in
    /// effect before the first clock edge anyway, so then the register has no reset.
    fn ram_enable(&self, module: &mut Module, name: &str, next: &Expr, note: &str) -> Expr {
        let clocking =
            Clocking { without_reset: self.design.reset.is_async(), ..Clocking::default() };
        module.delay(name, &clocking, next, note)
    }

    /// The loop from the banks through the SISO lanes and back. Returns each bank's new decision.
    fn datapath(
        &self,
        module: &mut Module,
        (next, block, timing): (&Outputs, &Outputs, &Outputs),
        size: &Geometry,
        addresses: &Addresses,
    ) -> Expr {
        let result_width = self.turbo.extrinsic_width() + 1;
        let results = Expr::later("write_data", Shape::word(self.lanes() * result_width));
        module.part("Banks", "Position a of a block is in bank a div M, at row a mod M.");
        let bank =
            |(bank, result)| bank::module(self, (bank, result), next, block, (timing, addresses));
        let banks = module.instantiate_each(
            "banks",
            "bank_",
            (0..).zip(&results.fields(result_width)).map(bank),
        );
        let words = banks.iter().map(|bank| bank["word"].clone()).collect();
        let words = self.route(module, Toward::Lanes, addresses, words);

        let mut comment = "Lane t decodes the positions from t*M up. Its neighbours give the metrics at its ends.".to_owned();
        if size.field("last_lane").varies {
            comment += "\nlast_lane is one less than a power of two. So lane t is in use if last_lane has t's highest bit, and can be the last only if t + 1 is a power of two. lanes_in_use and lanes_is_last have a bit for each lane, with lane 0 lowest.";
        }
        module.part("SISO lanes", comment);
        let tail = module.instantiate("tail", "tail_", tail::module(self, next, block, timing));
        let lanes =
            siso::lanes(module, self, (block, timing), size, (&words, &banks), &tail["beta"]);
        let lanes = module.instantiate_each("lanes", "lane_", lanes);

        let results = lanes.iter().map(|lane| lane["result"].clone()).collect();
        let results = self.route(module, Toward::Banks, addresses, results);
        module.noted_wire(
            "write_data",
            Expr::pack(results.clone()),
            "each bank's decision and extrinsic value",
        );
        Expr::pack(results.iter().map(|result| result.above(result_width - 1)))
    }

    fn route(
        &self,
        module: &mut Module,
        toward: Toward,
        addresses: &Addresses,
        elements: Vec<Expr>,
    ) -> Vec<Expr> {
        let Some(network) = &self.network else { return elements };
        let (title, name, steering, start) = match toward {
            Toward::Lanes => {
                ("Banks to lanes", "read_network", &addresses.read_steering, bank::LATENCY)
            }
            Toward::Banks => ("Lanes to banks", "write_network", &addresses.write_steering, 1),
        };
        module.part(title, "");
        let mut buses = [Bus { name: "data", elements }];
        Router { network, toward, start, end: start + network.latency() }
            .route(module, name, steering, &mut buses);
        let [bus] = buses;
        bus.elements
    }
}
