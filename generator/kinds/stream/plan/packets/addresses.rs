//! Where a segment's beats are read from: each bank's row, and each output lane's bank.
//!
//! The identity permutation is one more variant after the sizes, so a segment of a bad length is
//! read by the same hardware.

use super::fast_chains::{self, FastChains};
use super::reader::Reader;
use crate::circuit::{Clocking, Expr, bits};
use crate::design::Design;
use crate::kinds::stream::plan::banks::{BankedPermutation, bank_signal, modulus_name};
use crate::kinds::stream::plan::header;
use crate::kinds::stream::plan::sides::LaneMux;
use crate::math::Qpp;
use crate::plan::arithmetic::{Bias, Direction, Modulus, Sequence};
use crate::plan::builder::{Builder, LoadValue, NeededAt, RegisterControl};
use crate::plan::chain::Chains;

/// A chain of two-stage accumulators has twice as many initial values. With more lanes than this,
/// they would make the coefficient ROM too wide.
const MOST_PIPELINED_LANES: u64 = 2;

pub(super) struct Permutations {
    /// One for each size, and then the identity.
    variants: Vec<BankedPermutation>,
    lanes: u64,
    /// Whether the rows come from [`FastChains`].
    pub has_fast_chains: bool,
}

impl Permutations {
    pub(super) fn new(design: &Design, direction: Direction, for_speed: bool) -> Self {
        let identity = Qpp::new(design.largest_n, 1, 0).expect("the identity permutes");
        let (all, lanes) = (design.permutations.iter().chain([&identity]), design.lane_count());
        let variants = all.map(|&pi| BankedPermutation::new(pi, direction, lanes)).collect();
        let is_table = design.permutations.len() > 1;
        Self {
            variants,
            lanes,
            has_fast_chains: for_speed && is_table && lanes > MOST_PIPELINED_LANES,
        }
    }

    /// Each bank's row, for a segment of `length` beats.
    pub(super) fn rows(
        &self,
        builder: &mut Builder,
        reader: &Reader,
        length: &Expr,
        bad_length: &Expr,
    ) -> Vec<Expr> {
        match self.has_fast_chains {
            true => self.fast_rows(builder, reader, length, bad_length),
            false => self.loadable_rows(builder, reader, bad_length),
        }
    }

    fn fast_rows(
        &self,
        builder: &mut Builder,
        reader: &Reader,
        length: &Expr,
        bad_length: &Expr,
    ) -> Vec<Expr> {
        let sizes = &self.variants[..self.variants.len() - 1];
        let sequences: Vec<Sequence> =
            (0..self.lanes).map(|bank| self.row_sequence(sizes, bank)).collect();
        let module = &mut builder.module;
        let degree = sequences.iter().map(degree).max().expect("there is a bank");
        module.part("Read addresses", self.definition() + &fast_chains::explanation(degree));
        module.recurrence = header::recurrence("row", degree, "M");
        FastChains::new(module, reader, (length, sequences[0].moduli()), bad_length)
            .rows(builder, &sequences)
    }

    /// Rows from chains that load their initial values whenever no segment is being read.
    fn loadable_rows(
        &self,
        builder: &mut Builder,
        reader: &Reader,
        bad_length: &Expr,
    ) -> Vec<Expr> {
        let (load, steps) = (reader.valid.inverted(), vec![0; self.variants.len() - 1]);
        let start = LoadValue::Constants { name: "start", needed_at: NeededAt::RomOutput, steps };
        // The identity is loaded through the flip-flops' synchronous set and reset. That costs no
        // logic, whereas a second load multiplexer would lengthen every adder's path.
        let note = "a bad length is read in order: f1 = 1 and f2 = 0, at the largest N";
        let load_identity = builder.module.noted_wire("load_identity", bad_length.and(&load), note);
        let clocking = Clocking::when(&reader.advances).cleared_by(&load_identity).without_reset();
        let registers = RegisterControl::new(clocking, None).loading(&load, start);
        let modulus = self.modulus(builder);
        let mut chains = Chains::new(builder, &modulus, &registers, false);
        let explanation = self.definition() + &chains.explanation(&self.chain_name(0));
        builder.module.part("Read addresses", explanation);
        let row = |bank| {
            let rows = self.row_sequence(&self.variants, bank);
            chains.output(builder, &self.chain_name(bank), &rows, Bias::None)
        };
        (0..self.lanes).map(row).collect()
    }

    fn chain_name(&self, bank: u64) -> String {
        bank_signal(if self.lanes == 1 { "addr" } else { "row" }, bank, self.lanes)
    }

    /// With lanes, a paragraph that defines the functions in the formulas of the initial values.
    fn definition(&self) -> String {
        if self.lanes == 1 {
            return String::new();
        }
        format!(
            "For output beat j, bank b reads row<b>(j) = {0}(P j + l) div P, where l is the output \
             lane with {0}(l) mod P = b. Banks share the differences that are equal.\n",
            self.variants[0].symbol
        )
    }

    /// The rows that a bank reads, beat by beat, in each of these variants.
    fn row_sequence(&self, variants: &[BankedPermutation], bank: u64) -> Sequence {
        let permutations: Vec<Qpp> = variants.iter().map(|variant| variant.pi).collect();
        let row = |variant: usize, beat| variants[variant].row(bank, beat);
        let function =
            if self.lanes == 1 { variants[0].symbol.into() } else { format!("row{bank}") };
        Sequence::sample(&permutations, |pi| pi.n() / self.lanes, row).or_named(&function)
    }

    /// N / P of the segment that is being read.
    fn modulus(&self, builder: &mut Builder) -> Modulus {
        let (name, note) = modulus_name(self.lanes);
        let beats: Vec<u64> = self.variants.iter().map(BankedPermutation::beats).collect();
        let longest = beats[beats.len() - 1];
        if beats[0] == longest {
            return Modulus::fixed(&mut builder.module, name, longest, note);
        }
        let (label, width) = (name.to_lowercase(), bits(longest));

        let negated: Vec<u64> = beats.iter().map(|beats| beats.wrapping_neg()).collect();
        let mut word =
            |name: &str, values, note| builder.word(NeededAt::AnyStep, name, width, values, note);
        Modulus {
            name,
            width,
            trailing_zeros: beats.iter().fold(0, |any, beats| any | beats).trailing_zeros(),
            value: word(&label, &beats, note),
            negated: Some(word(&format!("minus_{label}"), &negated, &format!("-{name}"))),
            is_constant: false,
        }
    }

    /// Each lane's multiplexer has only the banks that the lane reads in some variant. They are in
    /// rising order from the lane's own bank, so the identity's select is 0.
    pub(super) fn lane_muxes(&self, builder: &mut Builder) -> Vec<LaneMux> {
        let mux = |lane: usize| {
            let read: Vec<u64> = self.variants.iter().map(|variant| variant.banks[lane]).collect();
            let distance = |bank: &u64| (bank + self.lanes - lane as u64) % self.lanes;
            let mut banks = read.clone();
            banks.sort_by_key(distance);
            banks.dedup();
            let select = (banks.len() > 1).then(|| {
                let index = |bank| banks.partition_point(|b| distance(b) < distance(bank)) as u64;
                let indices: Vec<u64> = read.iter().map(index).collect();
                let (name, width) = (format!("lane{lane}_select"), bits(banks.len() as u64));
                let note = format!("the index of lane {lane}'s bank in {banks:?}");
                builder.word(NeededAt::AnyStep, &name, width, &indices, &note)
            });
            LaneMux { banks, select }
        };
        (0..self.lanes as usize).map(mux).collect()
    }
}

/// The order of the first difference that is constant through a block.
fn degree(rows: &Sequence) -> usize {
    let differences =
        std::iter::successors(Some(rows.difference(1)), |last| Some(last.difference(1)));
    1 + differences.take_while(|difference| !difference.is_constant_in_block()).count()
}
