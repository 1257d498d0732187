//! Decides whether a segment is a block of a known size, and selects the constants for reading it.

use super::reader::Reader;
use super::writer::Segment;
use crate::circuit::{Clocking, Expr, PartId};
use crate::design::Design;
use crate::plan::builder::{Builder, Bypass, ValueSources};
use crate::plan::rom::SizeLookup;

pub(super) struct SizeCheck {
    /// The segment is not a whole packet of a known size. Valid from the setup's final cycle.
    pub bad_length: Expr,
    pub frame_error: Expr,
    /// The coefficient ROM of a table of sizes, to be finished once all its fields are known.
    pub rom: Option<SizeLookup>,
}

impl SizeCheck {
    /// From here on, `builder` gives the constants of the segment's size or, if its length is bad,
    /// those of the identity permutation. If `clears_chains`, `bad_length` is also high in the
    /// setup's next-to-last cycle, so that it can be the clear of the address accumulators.
    pub(super) fn new(
        builder: &mut Builder,
        design: &Design,
        reader: &Reader,
        segment: &Segment,
        clears_chains: bool,
    ) -> Self {
        let (is_a_size, part, rom) = look_up(builder, design, &segment.length, reader);
        let (module, always) = (&mut builder.module, Clocking::default());
        module.reopen(reader.part);
        let is_bad = is_a_size.inverted().or(&segment.is_unfinished).or(&segment.is_continuation);
        let bad_length = if clears_chains {
            let cycle = reader.setup.width() - 2;
            let note =
                format!("high for a packet of a bad length, and in cycle {cycle} of every setup");
            let next = is_bad.or(&reader.setup.bit(cycle - 1));
            module.delay(
                "in_order",
                &Clocking::when(&reader.advances).without_reset(),
                &next,
                &note,
            )
        } else {
            let note = "the segment is not a whole packet of a known size";
            module.delay("bad_length", &always.clone().without_reset(), &is_bad, note)
        };
        let setup_ends = reader.advances.and(&reader.final_setup_cycle());
        let reports = setup_ends.and(&bad_length).and(&segment.is_continuation.inverted());
        let note = "the first segment of a bad packet is about to be read";
        let frame_error = module.delay("frame_error", &always, &reports, note);

        let shared_variant = Some(design.permutations.len());
        let bypass = Some(Bypass { shared_variant, ..Bypass::new(&bad_length, &bad_length) });
        // The constants are copied into registers, because the crossbar still needs its selects
        // for the previous segment's final beats when the ROM is read for this one.
        let note = "the setup's final cycle";
        let cfg_enable =
            Some(builder.module.noted_wire("cfg_en", reader.final_setup_cycle(), note));
        builder.constants.set_sources(ValueSources {
            bypass,
            cfg_enable,
            ..ValueSources::new(part)
        });
        Self { bad_length, frame_error, rom }
    }
}

/// Whether a length in beats is one of the sizes. The answer is valid from the setup's
/// next-to-last cycle. Also returns the part for the sizes' constants, and their ROM.
fn look_up(
    builder: &mut Builder,
    design: &Design,
    length: &Expr,
    reader: &Reader,
) -> (Expr, PartId, Option<SizeLookup>) {
    let lanes = design.lane_count();
    if let [only] = design.permutations[..] {
        let comment = "The constants of the permutation or, for a bad length, of the identity.";
        let part = builder.module.part("Constants", comment);
        let note = if lanes == 1 { "N" } else { "N / P" };
        let beats = Expr::word(length.width(), only.n() / lanes);
        let beats = builder.module.constant("beats", beats, &format!("{note}, a block's length"));
        return (length.equals(&beats), part, None);
    }

    let rom =
        SizeLookup::in_units(builder, &design.permutations, (length, lanes), &reader.rom_enable);
    (rom.known.clone(), rom.values_part, Some(rom))
}
