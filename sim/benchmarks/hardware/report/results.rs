//! The figures of each row, and their form as CSV.

use std::collections::{BTreeMap, HashMap};
use std::str::FromStr;

use clap::ValueEnum;

use crate::flow::Flow;
use crate::row::{Row, Subject, row_name};

/// The columns of each array of [`Record`].
const ICE40: [&str; 2] = ["cells", "block_rams"];
const ECP5: [&str; 2] = ["ecp5_luts", "ecp5_block_rams"];
const SERIES7: [&str; 3] = ["series7_luts", "series7_flip_flops", "series7_block_rams"];
const CYCLES: [&str; 2] = ["cycles_at_smallest", "cycles_at_largest"];

/// The clock rate in one flow.
#[derive(Clone, Copy)]
pub struct Rate {
    /// The median over the seeds.
    pub mhz: f64,
    pub slowest_mhz: f64,
    pub seeds: u32,
}

/// One line of the CSV. All of its figures come from the same RTL.
#[derive(Clone, Default)]
pub struct Record {
    pub group: String,
    pub title: String,
    pub core: String,
    pub flags: String,
    pub unused_ports: String,
    /// Cells and block RAMs, without port registers.
    pub ice40: Option<[u32; 2]>,
    /// LUTs and block RAMs, with port registers.
    pub ecp5: Option<[u32; 2]>,
    pub ecp5_size: String,
    /// LUTs, flip-flops and block RAMs.
    pub series7: Option<[u32; 3]>,
    /// A decoder's cycles from block to block, at its smallest and its largest size.
    pub cycles: Option<[u32; 2]>,
    pub rates: BTreeMap<Flow, Rate>,
    /// Why a clock rate is missing, if one is.
    pub note: String,
}

pub struct Results(pub Vec<Record>);

impl Record {
    /// The row's description, with no figures yet.
    pub fn blank(row: &Row) -> Self {
        Self {
            group: row.group.clone(),
            title: row.title.clone(),
            core: row.core_name().into(),
            flags: match &row.subject {
                Subject::Generated(flags, _) => flags.clone(),
                _ => String::new(),
            },
            unused_ports: row.unused_ports.join(" "),
            ecp5_size: match row.seeds.iter().any(|(flow, _)| *flow == Flow::Ecp5) {
                true => row.ecp5_size.clone(),
                false => String::new(),
            },
            ..Self::default()
        }
    }

    pub fn name(&self) -> String {
        row_name(&self.group, &self.title, &self.core)
    }

    pub fn mhz(&self, flow: Flow) -> Option<f64> {
        Some(self.rates.get(&flow)?.mhz)
    }

    /// Each count that a row may have, by its column.
    fn counts(&self) -> Vec<(&'static str, Option<u32>)> {
        fn each<const N: usize>(
            names: [&str; N],
            counts: Option<[u32; N]>,
        ) -> impl Iterator<Item = (&str, Option<u32>)> {
            (0..N).map(move |at| (names[at], counts.map(|counts| counts[at])))
        }
        let placed = each(ICE40, self.ice40).chain(each(ECP5, self.ecp5));
        placed.chain(each(SERIES7, self.series7)).chain(each(CYCLES, self.cycles)).collect()
    }

    /// The counts that were measured.
    pub fn sizes(&self) -> impl Iterator<Item = (&'static str, u32)> {
        self.counts().into_iter().filter_map(|(name, count)| Some((name, count?)))
    }

    /// Each column's name and text, in order.
    fn columns(&self) -> Vec<(String, String)> {
        let mut columns = Vec::new();
        let mut add = |name: &str, text: Option<String>| {
            columns.push((name.into(), text.unwrap_or_default()));
        };
        add("group", Some(self.group.clone()));
        add("title", Some(self.title.clone()));
        add("core", Some(self.core.clone()));
        add("flags", Some(self.flags.clone()));
        add("unused_ports", Some(self.unused_ports.clone()));
        add("ecp5_size", Some(self.ecp5_size.clone()));
        for (name, count) in self.counts() {
            add(name, count.map(|count| count.to_string()));
        }
        for flow in Flow::value_variants() {
            let (rate, flow) = (self.rates.get(flow), flow.name());
            add(&format!("{flow}_mhz"), rate.map(|rate| format!("{:.1}", rate.mhz)));
            let slowest = rate.map(|rate| format!("{:.1}", rate.slowest_mhz));
            add(&format!("{flow}_slowest_mhz"), slowest);
            add(&format!("{flow}_seeds"), rate.map(|rate| rate.seeds.to_string()));
        }
        add("note", Some(self.note.clone()));
        columns
    }

    fn from_columns(columns: &HashMap<String, String>) -> Self {
        let text = |name: &str| columns[name].clone();
        let rate = |&flow: &Flow| {
            let column = |figure| format!("{}_{figure}", flow.name());
            let mhz = number(columns, &column("mhz"))?;
            let slowest_mhz = number(columns, &column("slowest_mhz"))?;
            Some((flow, Rate { mhz, slowest_mhz, seeds: number(columns, &column("seeds"))? }))
        };
        Self {
            group: text("group"),
            title: text("title"),
            core: text("core"),
            flags: text("flags"),
            unused_ports: text("unused_ports"),
            ice40: numbers(columns, ICE40),
            ecp5: numbers(columns, ECP5),
            ecp5_size: text("ecp5_size"),
            series7: numbers(columns, SERIES7),
            cycles: numbers(columns, CYCLES),
            rates: Flow::value_variants().iter().filter_map(rate).collect(),
            note: text("note"),
        }
    }
}

/// `None` if the column is empty.
fn number<T: FromStr>(columns: &HashMap<String, String>, name: &str) -> Option<T> {
    let text = Some(&columns[name]).filter(|text| !text.is_empty())?;
    Some(text.parse().unwrap_or_else(|_| panic!("the CSV has \"{text}\" in its column {name}")))
}

fn numbers<const N: usize>(
    columns: &HashMap<String, String>,
    names: [&str; N],
) -> Option<[u32; N]> {
    names.iter().map(|name| number(columns, name)).collect::<Option<Vec<_>>>()?.try_into().ok()
}

impl Results {
    pub fn from_csv(text: &str) -> Self {
        let lines = csv::Reader::from_reader(text.as_bytes()).into_deserialize();
        Self(lines.map(|columns| Record::from_columns(&columns.unwrap())).collect())
    }

    pub fn to_csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(Record::default().columns().iter().map(|(name, _)| name)).unwrap();
        for record in &self.0 {
            writer.write_record(record.columns().iter().map(|(_, text)| text)).unwrap();
        }
        String::from_utf8(writer.into_inner().unwrap()).unwrap()
    }

    pub fn get(&self, name: &str) -> Option<&Record> {
        self.0.iter().find(|record| record.name() == name)
    }

    /// A record for each of `rows`, in their order: the measured one, or else the one from here.
    pub fn updated(&self, measured: &Self, rows: &[Row]) -> Self {
        let newest = |row: &Row| measured.get(&row.name()).or_else(|| self.get(&row.name()));
        Self(rows.iter().filter_map(newest).cloned().collect())
    }
}
