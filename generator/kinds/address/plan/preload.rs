//! The control logic of a core that reads the next size's ROM word while a block runs.

use super::control::{Inputs, Selection, pulse_delays};
use crate::circuit::{Clocking, Expr, Shape};
use crate::design::{RamPrimitive, RomStyle};
use crate::plan::builder::{Builder, Bypass, RegisterControl, ValueSources};
use crate::plan::order::{AccessOrder, Control, has_output_stage};
use crate::plan::rom::SizeLookup;

pub(super) fn plan(
    builder: &mut Builder,
    order: &AccessOrder,
    inputs: &Inputs,
    [size, load]: [&Expr; 2],
) -> Selection {
    let (design, Inputs { restart, en, .. }) = (order.design, inputs);
    let latency = SizeLookup::latency(design);
    let module = &mut builder.module;
    let part = module.part(
        "Control",
        format!(
            "A load reads its size's word from the ROM, which takes {latency} cycles. Another load may \
             follow in any cycle. A restart starts a block from the word that the ROM shows. If a read \
             is still under way, that word is out of date: valid then stays low, and the block is \
             started again {latency} cycles later, when the ROM shows the size that the restart asked \
             for. The wire start is high for as long as valid is low, which covers that retry. en counts only while valid is high."
        ),
    );
    let note = "bit c is high c + 1 cycles after a load";
    let reads = pulse_delays(module, ("loading", note), latency - 1, load, None);
    let busy = (0..reads.width()).fold(load.clone(), |any, cycle| any.or(&reads.bit(cycle)));
    let too_early = module.noted_wire("too_early", restart.and(&busy), "a restart during a read");
    let note = "bit c is high c + 1 cycles after a restart that was too early";
    let retry = pulse_delays(module, ("retry", note), latency, &too_early, Some(restart));
    let loaded = module.register(
        "loaded",
        Shape::Flag,
        "the ROM has been read since the reset, so its word is not X",
    );
    module.drive_from_zero(
        &loaded,
        &Clocking::default(),
        &loaded.value.or(&reads.bit(latency - 2)),
    );
    let lookup = SizeLookup::of_port(builder, design, size, [load, &reads.bit(0)]);
    // A cfg_ register can take the place of the ROM's output register, unless that one is free in
    // ECP5's block RAM, or finishes the look-up in a ROM of LUTs.
    let cfg_is_early = builder.for_speed
        && design.ram_primitive != RamPrimitive::Ecp5
        && design.rom_style != RomStyle::Logic;
    // Delaying the size costs registers. Only a core with windows computes enough values from it
    // to save more ROM than that is worth.
    let size = (design.window)
        .and_then(|_| lookup.delayed_size(&mut builder.module, size, load, cfg_is_early));

    let module = &mut builder.module;
    module.reopen(part);
    let restart_or_retry = module.wire("restart_or_retry", restart.or(&retry.bit(latency - 1)));
    let is_ready = loaded.value.and(&too_early.inverted());
    let mut status = |port: &str, verdict: &Expr, note| {
        module.delay(port, &Clocking::when(&restart_or_retry), &is_ready.and(verdict), note)
    };
    let valid = status("valid", &lookup.known, "the outputs show a step of the block");
    let size_error = status("size_error", &lookup.known.inverted(), "the size isn't in the table");
    // `restart_or_retry` would serve too, but synthesis would then put it in series with `step_en`.
    let note = match cfg_is_early {
        true => "selects the _start values",
        false => "selects the _start values, and enables the cfg_ registers",
    };
    let start = module.noted_wire("start", restart.or(&valid.inverted()), note);

    let bypass =
        inputs.sampled_bypass(module, false).zip(inputs.bypass.as_ref()).map(|(running, port)| {
            let note = "bypass, for the block that starts in this cycle";
            Bypass::new(
                &module.noted_wire("start_bypassed", restart.select(port, &running), note),
                &running,
            )
        });
    let note = "loads cfg_ at a restart, and a cycle before a retry";
    let cfg_enable = match cfg_is_early {
        true => module.noted_wire("cfg_en", restart.or(&retry.bit(latency - 2)), note),
        false => start.clone(),
    };
    builder.constants.set_sources(ValueSources {
        part: lookup.values_part,
        bypass,
        cfg_enable: Some(cfg_enable),
        cfg_is_early,
        rom_was_read: Some(loaded.value),
        size,
    });
    // Stepping from an out-of-date or unused word could take the address out of range.
    let note = "clock enable of the accumulators";
    let step_en = module.noted_wire("step_en", restart_or_retry.or(&en.and(&valid)), note);
    let registers = RegisterControl::new(Clocking::when(&step_en).without_reset(), None);
    let first_step = i64::from(has_output_stage(design));
    let control =
        Control::of_table(builder, order, registers, first_step, None).started_by(order, &start);
    let control = Control { counter_start: Some(restart_or_retry), ..control };
    Selection { control, lookup, valid, size_error }
}
