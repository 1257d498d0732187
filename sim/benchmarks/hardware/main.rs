//! `make bench`: cells and clock rates, into `docs/benchmarks.md`, its chart and its CSV.
//!
//! `catalogue` lists the rows, `sources` makes each row's Verilog, `measure` runs Yosys and nextpnr
//! on it, and `report` compares the figures with the committed ones and writes them.

mod catalogue;
mod flow;
mod measure;
#[path = "../../support/ports.rs"]
mod ports;
#[path = "../../support/progress.rs"]
mod progress;
mod report;
mod row;
mod sources;
#[path = "../../support/tools.rs"]
mod tools;

use std::process::ExitCode;

use clap::Parser;
use regex::Regex;

use flow::Flow;
use measure::measure;
use report::regressions;
use report::results::Results;
use row::{Core, Row};

/// With no options, measures every row and rewrites the CSV, the tables and the chart.
///
/// It fails, and writes nothing, if a figure is more than 10 % worse than the one in the CSV.
#[derive(Parser)]
struct Options {
    /// Measure only the rows whose "group: title" matches, and show their critical paths
    #[arg(long, value_name = "REGEX")]
    rows: Vec<Regex>,
    /// With --rows: write those rows' figures, and keep the other rows' as they are
    #[arg(long, requires = "rows")]
    save: bool,
    /// Accept figures that are more than 10 % worse
    #[arg(long)]
    accept: bool,
    /// Measure nothing, and rewrite the tables and the chart from the CSV
    #[arg(long, conflicts_with_all = ["rows", "core"])]
    redraw: bool,
    /// Measure the core that these flags of `qppgen generate` give, and show its critical path
    #[arg(long, value_name = "FLAGS", allow_hyphen_values = true, conflicts_with = "rows")]
    core: Option<String>,
    /// With --core: the seeds for each flow, or 0 for cells alone
    #[arg(long, default_value_t = 3, requires = "core")]
    seeds: u32,
    /// With --core: the flows
    #[arg(long, value_delimiter = ',', default_value = "tuned", requires = "core")]
    flow: Vec<Flow>,
    /// With --core: inputs to tie low, and outputs to leave open
    #[arg(long, value_delimiter = ',', value_name = "PORTS", requires = "core")]
    without: Vec<String>,
    /// With --core: another core of the folder, such as the deinterleaver or the encoder
    #[arg(long, requires = "core")]
    of: Option<Core>,
    /// With --core: the size of the ECP5
    #[arg(long, default_value = "25k", value_parser = ["25k", "45k", "85k"], requires = "core")]
    ecp5_size: String,
    /// `cargo bench` passes this to every benchmark.
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> ExitCode {
    let options = Options::parse();
    let outcome = if let Some(flags) = &options.core {
        show_core(flags, &options);
        Ok(())
    } else if options.redraw {
        let docs = tools::root().join("docs");
        report::write(&report::read(&docs), &docs);
        Ok(())
    } else {
        measure_rows(&options)
    };
    if let Err(message) = &outcome {
        eprintln!("error: {message}");
    }
    ExitCode::from(u8::from(outcome.is_err()))
}

fn show_core(flags: &str, options: &Options) {
    let mut row = Row::generated("", "", flags).of_core(options.of.unwrap_or(Core::of(flags)));
    row.ecp5_size = options.ecp5_size.clone();
    row.unused_ports.clone_from(&options.without);
    row.seeds = options.flow.iter().map(|&flow| (flow, options.seeds)).collect();
    print!("{}", measure(&row));
}

fn measure_rows(options: &Options) -> Result<(), String> {
    let (all_rows, is_full_run) = (catalogue::rows(), options.rows.is_empty());
    let matches = |pattern: &Regex, row: &Row| pattern.is_match(&row.name());
    if let Some(pattern) = options.rows.iter().find(|p| !all_rows.iter().any(|r| matches(p, r))) {
        return Err(format!("no row matches \"{pattern}\". docs/benchmarks.csv lists them"));
    }
    let is_chosen = |row: &&Row| is_full_run || options.rows.iter().any(|p| matches(p, row));
    let chosen: Vec<&Row> = all_rows.iter().filter(is_chosen).collect();
    let measured = Results(progress::in_parallel("measuring", &chosen, |row| {
        let measurement = measure(row);
        if !is_full_run {
            println!("{}\n{measurement}", row.name());
        }
        measurement.record
    }));

    let docs = tools::root().join("docs");
    let committed = report::read(&docs);
    regressions::check(&committed, &measured, options.accept)?;
    if is_full_run || options.save {
        report::write(&committed.updated(&measured, &all_rows), &docs);
    }
    Ok(())
}
