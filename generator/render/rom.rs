//! Packs a ROM's fields into its word, and lists its contents.
//!
//! Block RAM is scarce, so a bit isn't stored if it is the same in every word, and bits that equal
//! each other in every word are stored once.

use std::collections::HashMap;
use std::rc::Rc;

use crate::circuit::{Expr, Rom, RomField, RomWord, Shape, Signal};
use crate::design::{Design, RamPrimitive, RomStyle};

/// VHDL promises integers of only 31 bits and a sign.
pub(super) const WIDEST_INTEGER: u32 = 31;

/// The address bits that one LUT, or one slice of smaller LUTs, can decode.
const BITS_OF_A_LUT: u32 = 6;

/// The top address bits that choose a page, in a ROM that is split into pages.
const PAGE_BITS: u32 = 2;

/// A ROM as it is written out.
pub(super) struct PackedRom<'a> {
    pub rom: &'a Rom,
    /// The whole memory, or its quarters.
    pub pages: Vec<Page>,
    /// If there are several pages: the register that says which was addressed, and its input.
    pub page_select: Option<(Rc<Signal>, Expr)>,
    /// The address within a page.
    pub address: Expr,
    /// The register after those of the pages, if there is one.
    pub output: Option<Rc<Signal>>,
    /// Whether synthesis gets instances of ECP5's block RAM.
    pub is_primitive: bool,
    /// The fields that have stored bits, each as an argument of the function that packs a word.
    columns: Vec<(&'a RomField, Rc<Signal>)>,
    /// What that function returns.
    pub stored: Expr,
    /// For each field, from its lowest bit.
    origins: Vec<Vec<Origin<'a>>>,
}

/// The ROM's words in decimal, with a column for each field.
pub(super) struct Table<'a> {
    /// Each field's name starts above its column.
    pub heading: Vec<String>,
    pub lines: Vec<(&'a RomWord, String)>,
}

pub(super) struct Page {
    pub number: u64,
    /// The register that it is read into.
    pub word: Rc<Signal>,
}

/// Where one bit of a field comes from.
#[derive(Clone, Copy)]
enum Origin<'a> {
    Constant(bool),
    /// The first field that has this bit, the bit's number there, and its place in the word.
    Stored {
        field: &'a Signal,
        bit: u32,
        place: u32,
    },
}

impl<'a> PackedRom<'a> {
    /// A ROM of LUTs that has an output register is read a quarter at a time, and that register
    /// chooses among the quarters. This shares the levels of logic between the two cycles.
    pub(super) fn new(rom: &'a Rom, design: &Design) -> Self {
        let style = design.rom_style;
        let (mut columns, mut stored, mut known) = (Vec::new(), Vec::new(), HashMap::new());
        let (mut origins, mut registered) = (Vec::new(), 0);
        for field in &rom.fields {
            let whole = Shape::word(field.signal.shape.bit_numbers().end() + 1);
            let argument = Signal::new(&format!("{}_in", short_name(field)), whole);
            let count = stored.len();
            let origin = |bit: u32| {
                let in_each_word: Vec<bool> =
                    field.values.iter().map(|value| value >> bit & 1 == 1).collect();
                if !field.marks_words && in_each_word.iter().all(|&set| set == in_each_word[0]) {
                    return Origin::Constant(in_each_word[0]);
                }
                *known.entry(in_each_word).or_insert_with(|| {
                    stored.push(Expr::of(&argument).bits(bit, bit + 1));
                    Origin::Stored { field: &field.signal, bit, place: stored.len() as u32 - 1 }
                })
            };
            origins.push(field.signal.shape.bit_numbers().map(origin).collect());
            columns.extend((stored.len() > count).then_some((field, argument)));
            if !field.is_early {
                registered = stored.len() as u32;
            }
        }
        let stored = Expr::pack(stored);
        let shape = stored.shape();
        let register = |role: &str, shape| Signal::new(&format!("{}_{role}_reg", rom.name), shape);
        let output = rom.has_output_register.then(|| register("out", Shape::word(registered)));
        let is_paged =
            style == RomStyle::Logic && output.is_some() && rom.address.width() > BITS_OF_A_LUT;
        let page_bits = if is_paged { PAGE_BITS } else { 0 };
        let split = rom.address.width() - page_bits;
        let page = |number| {
            let role = if is_paged { format!("word{number}") } else { "word".into() };
            Page { number, word: register(&role, shape) }
        };
        let page_select =
            is_paged.then(|| (register("page", Shape::word(page_bits)), rom.address.above(split)));
        let (pages, address) =
            ((0..1 << page_bits).map(page).collect(), rom.address.bits(0, split));
        let is_primitive = design.ram_primitive == RamPrimitive::Ecp5
            && style != RomStyle::Logic
            && output.is_some()
            && shape.width() > 1
            && (BITS_OF_A_LUT..=super::ecp5::ROM_ADDRESS_BITS).contains(&rom.address.width());
        Self { rom, pages, page_select, address, output, is_primitive, columns, stored, origins }
    }

    /// Whether a bit of the stored word is set at an address.
    pub(super) fn bit(&self, address: u64, bit: u32) -> bool {
        let Ok(word) = self.rom.words.binary_search_by_key(&address, |word| word.address) else {
            return false;
        };
        self.rom.fields.iter().zip(&self.origins).any(|(field, origins)| {
            field.signal.shape.bit_numbers().zip(origins).any(|(own, origin)| {
                matches!(*origin, Origin::Stored { place, .. } if place == bit)
                    && field.values[word] >> own & 1 == 1
            })
        })
    }

    /// The first page's register. All have its shape.
    pub(super) fn word(&self) -> &Rc<Signal> {
        &self.pages[0].word
    }

    /// The whole address of the word that `page` reads.
    pub(super) fn address_in(&self, page: &Page) -> Expr {
        let page_bits = self.rom.address.width() - self.address.width();
        Expr::concat([Expr::word(page_bits, page.number), self.address.clone()])
    }

    /// The comment on a page's register.
    pub(super) fn note(&self, page: &Page) -> String {
        match self.page_select {
            None => "the word that was read".into(),
            Some(_) => format!("the word that was read from quarter {} of the ROM", page.number),
        }
    }

    /// What the output register takes from a ROM of one page.
    pub(super) fn registered(&self) -> Expr {
        Expr::of(self.word()).bits(0, self.output.as_ref().unwrap_or(self.word()).shape.width())
    }

    /// The comment on the output register.
    pub(super) fn output_note(&self) -> &'static str {
        match self.page_select {
            None if self.registered() != Expr::of(self.word()) => {
                "its low bits a cycle later, because a ROM has a slow output. The cfg_ registers do \
                 that job for the others, so they load early"
            }
            None => "that word a cycle later, because a ROM has a slow output",
            Some(_) => "the addressed quarter's word, a cycle later",
        }
    }

    /// Each field, its value, and a sentence that names any fields whose stored bits it shares.
    pub(super) fn fields(&self) -> impl Iterator<Item = (&'a Signal, Expr, String)> {
        self.rom.fields.iter().zip(&self.origins).map(move |(field, origins)| {
            let output = self.output.as_ref().filter(|_| !field.is_early);
            let word = Expr::of(output.unwrap_or(self.word()));
            let mut bits = origins.iter().map(|origin| match *origin {
                Origin::Constant(set) => Expr::Flag(set),
                Origin::Stored { place, .. } => word.bit(place),
            });
            let value = match field.signal.shape {
                Shape::Flag => bits.next().expect("a flag has a bit"),
                Shape::Word { .. } => Expr::pack(bits),
            };
            let is_same = |other: &&RomField| {
                (other.signal.shape, &other.values) == (field.signal.shape, &field.values)
            };
            let sharing = match self.rom.fields.iter().find(is_same) {
                Some(first) if first != field => format!(". Same as {}", first.signal.name),
                _ => sharing(&field.signal, origins),
            };
            (&*field.signal, value, sharing)
        })
    }

    /// The arguments of the function that packs a word, in runs of one width.
    pub(super) fn arguments(&self) -> Vec<Vec<&Signal>> {
        let runs = self.columns.chunk_by(|(_, first), (_, second)| first.shape == second.shape);
        runs.map(|run| run.iter().map(|(_, argument)| &**argument).collect()).collect()
    }

    pub(super) fn table(&self, is_verilog: bool) -> Table<'a> {
        let (mut heading, mut lines) =
            (Vec::<String>::new(), vec![String::new(); self.rom.words.len()]);
        for (field, argument) in &self.columns {
            let start =
                lines.iter().map(String::len).max().filter(|&end| end > 0).map_or(0, |end| end + 2);
            for (line, value) in lines.iter_mut().zip(&field.values) {
                let number = match (argument.shape.width(), is_verilog) {
                    (..=WIDEST_INTEGER, _) => value.to_string(),
                    (width, true) => format!("{width}'d{value}"),
                    (width, false) => format!("\"{value:00$b}\"", width as usize),
                };
                let comma = if start == 0 { "" } else { "," };
                *line = format!("{:start$}{number}", format!("{line}{comma}"));
            }
            let free = heading.iter().position(|line| line.len() < start).unwrap_or(heading.len());
            heading.resize(heading.len().max(free + 1), String::new());
            heading[free] = format!("{:start$}|{}", heading[free], short_name(field));
        }
        let end = lines.iter().map(String::len).max().unwrap_or(0);
        let lines = lines.iter().map(|line| format!("{line:end$}"));
        Table { heading, lines: self.rom.words.iter().zip(lines).collect() }
    }
}

fn short_name(field: &RomField) -> &str {
    field.signal.name.trim_start_matches("rom_")
}

/// A sentence that names the fields whose stored bits `own` shares, if there are any.
fn sharing<'a>(own: &Signal, origins: &[Origin<'a>]) -> String {
    let borrowed = |(own_bit, origin): (u32, &Origin<'a>)| match *origin {
        Origin::Stored { field, bit, .. } if (field, bit) != (own, own_bit) => {
            Some((own_bit, field, bit))
        }
        _ => None,
    };
    let bits: Vec<_> = own.shape.bit_numbers().zip(origins).filter_map(borrowed).collect();
    let run = |run: &[(u32, &Signal, u32)]| match (run[0], run[run.len() - 1]) {
        ((own, field, _), _) if field.shape == Shape::Flag => {
            format!("bit {own} is {}", field.name)
        }
        ((own, field, bit), _) if run.len() == 1 => format!("bit {own} is {}[{bit}]", field.name),
        ((own, field, bit), (own_top, _, top)) => {
            format!("bits {own_top}:{own} are {}[{top}:{bit}]", field.name)
        }
    };
    let shared: Vec<String> =
        bits.chunk_by(|a, b| (a.0 + 1, a.1, a.2 + 1) == *b).map(run).collect();
    if shared.is_empty() { String::new() } else { format!(". Shared: {}", shared.join(", ")) }
}
