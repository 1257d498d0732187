//! Synthesises, places and routes a row.

mod cache;
mod commands;
mod log;

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use tempfile::TempDir;

use crate::flow::Flow;
use crate::report::results::{Rate, Record};
use crate::row::{Core, Row, Subject};
use crate::sources::{self, Sources};
use crate::tools::{Run, tool};
use cache::cached;
use log::{Routed, count, digest};

/// A row's line of the CSV, and the runs behind it.
pub struct Measurement {
    pub record: Record,
    /// One for each seed, slowest first.
    runs: BTreeMap<Flow, Vec<Routed>>,
}

pub fn measure(row: &Row) -> Measurement {
    let tools = Tools {
        row,
        sources: sources::of(row),
        folder: OnceCell::new(),
        synthesised: RefCell::default(),
    };
    let mut record = Record::blank(row);
    if let Subject::Generated(flags, Core::Decoder) = &row.subject {
        record.cycles = Some(sources::decoder_cycles(flags));
    }
    record.series7 = row.on_series7.then(|| tools.series7_cells());
    let mut runs = BTreeMap::new();
    for &(flow, seeds) in &row.seeds {
        match tools.place_and_route(flow, seeds) {
            None => record.note = format!("not routed in {} s", commands::TIME_LIMIT_SECONDS),
            Some(routed) if seeds > 0 => {
                let rate = Rate { mhz: median(&routed).mhz, slowest_mhz: routed[0].mhz, seeds };
                record.rates.insert(flow, rate);
                runs.insert(flow, routed);
            }
            Some(_) => {}
        }
        match (flow, runs.get(&flow)) {
            (Flow::Ecp5, Some(routed)) => record.ecp5 = Some(routed[0].ecp5),
            (Flow::Ecp5, None) => record.ecp5 = Some(tools.ecp5_cells()),
            _ => record.ice40 = Some(tools.ice40_cells()),
        }
    }
    Measurement { record, runs }
}

fn median(sorted: &[Routed]) -> &Routed {
    &sorted[(sorted.len() - 1) / 2]
}

/// The cells, and for each flow every seed's clock rate and the median seed's critical path.
impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (unit, count) in self.record.sizes() {
            writeln!(f, "{count} {unit}")?;
        }
        writeln!(f, "{}", self.record.note)?;
        for (flow, runs) in &self.runs {
            let rates: Vec<String> = runs.iter().map(|run| format!("{:.0}", run.mhz)).collect();
            let Routed { mhz, critical_path, .. } = median(runs);
            writeln!(f, "{}: {mhz:.0} MHz, the median of {}", flow.name(), rates.join(" "))?;
            writeln!(f, "{}", critical_path.join("\n"))?;
        }
        Ok(())
    }
}

/// Runs the tools on one row's sources, unless the cache already has their logs.
struct Tools<'a> {
    row: &'a Row,
    sources: Sources,
    /// Holds the sources and the netlists. It is made when the first tool has to run.
    folder: OnceCell<TempDir>,
    /// The synthesis commands whose netlists are in the folder.
    synthesised: RefCell<BTreeSet<String>>,
}

impl Tools<'_> {
    fn run(&self, command: &str) -> String {
        let folder = self.folder.get_or_init(|| self.sources.written());
        tool("sh").current_dir(folder).args(["-c", command]).succeed()
    }

    /// Logic cells and block RAMs.
    fn ice40_cells(&self) -> [u32; 2] {
        let command = commands::ice40_cells(self.row.has_memory);
        let log = cached((&self.sources, &command), || digest(&self.run(&command)));
        ["ICESTORM_LC:", "ICESTORM_RAM:"].map(|kind| count(&log, kind))
    }

    /// Runs a command on a flow's netlist.
    fn on_netlist(&self, flow: Flow, command: &str) -> String {
        let synthesis = commands::synthesis(flow, self.row.has_memory);
        cached((&self.sources, &synthesis, command), || {
            if self.synthesised.borrow_mut().insert(synthesis.clone()) {
                self.run(&synthesis);
            }
            digest(&self.run(command))
        })
    }

    fn ecp5_cells(&self) -> [u32; 2] {
        log::ecp5_cells(&self.on_netlist(Flow::Ecp5, &commands::ecp5_cells(&self.row.ecp5_size)))
    }

    /// LUTs, with those that serve as memory; flip-flops; and block RAMs of 18 kbit.
    fn series7_cells(&self) -> [u32; 3] {
        let command = commands::SERIES7_CELLS;
        let log = cached((&self.sources, command), || self.run(command));
        let sum = |kinds: &str| kinds.split(' ').map(|kind| count(&log, kind)).sum::<u32>();
        [
            sum("INV LUT1 LUT2 LUT3 LUT4 LUT5 LUT6 SRL16E SRLC32E")
                + 4 * sum("RAM32M RAM64M RAM128X1D"),
            sum("FDRE FDSE FDCE FDPE"),
            sum("RAMB18E1") + 2 * sum("RAMB36E1"),
        ]
    }

    /// A run for each seed from 1, slowest first. `None` if any of them runs out of time.
    fn place_and_route(&self, flow: Flow, seeds: u32) -> Option<Vec<Routed>> {
        let run = |seed| {
            let command = commands::place_and_route(flow, seed, &self.row.ecp5_size);
            log::routed(&self.on_netlist(flow, &command))
        };
        let mut runs: Vec<Routed> = (1..=seeds).map(run).collect::<Option<_>>()?;
        runs.sort_by(|a, b| a.mhz.total_cmp(&b.mhz));
        Some(runs)
    }
}
