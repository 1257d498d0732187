//! `--framing tlast`. A packet's length, and so its permutation, is known only at its end. So it is
//! written in order, and permuted as it is read.
//!
//! The unit that passes from the [`writer`] to the [`reader`] is a segment: the beats up to `tlast`,
//! or as many as fill the buffer. Only a packet that is too long has several segments.

mod addresses;
mod fast_chains;
mod reader;
mod size_check;
mod writer;

use super::output::Pipeline;
use super::ping_pong;
use super::sides::{InputStream, ReadSide, WriteSide};
use crate::circuit::{Expr, Shape};
use crate::design::{Buffer, Design};
use crate::plan::arithmetic::Direction;
use crate::plan::builder::Builder;
use crate::plan::reset;
use addresses::Permutations;
use reader::Reader;
use size_check::SizeCheck;
use writer::{Handover, Writer};

/// The cycles between the one in which the reader takes a segment and its first read. One checks
/// the length and one loads the addresses. A table of sizes needs two more, to read its ROM.
fn setup_cycles(design: &Design) -> u32 {
    if design.permutations.len() > 1 { 4 } else { 2 }
}

/// The cycles lost for each packet. A single buffer also loses one for each beat that it reads.
pub(super) fn cycles_lost(design: &Design, buffer: Buffer) -> usize {
    setup_cycles(design) as usize + if buffer == Buffer::Double { 1 } else { 2 }
}

/// The setup, one cycle for the reader to take the segment, and three in the output pipeline.
pub(super) fn latency(design: &Design) -> usize {
    setup_cycles(design) as usize + 4
}

pub(super) fn plan(
    builder: &mut Builder,
    (design, buffer): (&Design, Buffer),
    direction: Direction,
    input: &InputStream,
    pipeline: &Pipeline,
) -> (WriteSide, ReadSide) {
    let (module, lanes) = (&mut builder.module, design.lane_count());
    let (capacity, is_ping_pong) = (design.largest_n / lanes, buffer == Buffer::Double);
    let address_reset = reset::address_reset(module, design.reset);
    let write_part = module.part("Write side", writer::explanation(buffer, capacity));
    let note = "a complete segment waits for the reader";
    let pending = module.register("pending", Shape::Flag, note);
    let reader = Reader::new(module, design.reset, pipeline, setup_cycles(design), &pending.value);

    module.reopen(write_part);
    let released = if is_ping_pong { reader.starts.clone() } else { reader.finishes() };
    let handover = Handover { pending, taken: reader.starts.clone(), released };
    let writer = Writer::new(module, design.reset, input, capacity, &handover);
    let half =
        is_ping_pong.then(|| ping_pong::half(module, "write", &address_reset, &writer.starts));
    let write_address = match &half {
        Some(half) => ping_pong::address(&writer.row, half),
        None => writer.row,
    };

    module.reopen(reader.part);
    let segment = if is_ping_pong { reader.copy(module, &writer.segment) } else { writer.segment };
    reader.count(module, &segment.length);
    let permutations = Permutations::new(design, direction, builder.for_speed);
    let SizeCheck { bad_length, frame_error, rom } =
        SizeCheck::new(builder, design, &reader, &segment, permutations.has_fast_chains);
    let rows = permutations.rows(builder, &reader, &segment.length, &bad_length);
    let addresses = read_addresses(rows, half.as_ref());
    let lane_muxes = permutations.lane_muxes(builder);
    if let Some(rom) = rom {
        rom.finish(builder, "");
    }

    let write = WriteSide {
        ready: writer.ready.value().clone(),
        frame_error,
        enable: writer.accepted,
        word_is_free: Some(writer.ready.for_ram().clone()),
        data: input.data.clone(),
        addresses: vec![write_address; lanes as usize],
    };
    let read = ReadSide {
        last: reader.last.value.and(&segment.is_unfinished.inverted()),
        valid: reader.valid,
        enable: reader.ram_enable,
        addresses,
        bad_length: Some(bad_length),
        lane_muxes,
    };
    (write, read)
}

/// Each bank's read address. A ping-pong buffer reads the half that is not being written.
fn read_addresses(rows: Vec<Expr>, write_half: Option<&Expr>) -> Vec<Expr> {
    let Some(write_half) = write_half else { return rows };
    rows.iter().map(|row| ping_pong::address(row, &write_half.inverted())).collect()
}
