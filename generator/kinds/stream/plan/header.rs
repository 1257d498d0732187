//! What a stream core's header says: its function, its timing and its address recurrence.

use crate::circuit::{ALIGN, Module};
use crate::design::{Buffer, Framing};
use crate::kinds::stream::Stream;
use crate::plan::arithmetic::{Direction, level_name};

/// A module with no ports or logic yet. `cycles_lost` and `latency` are the core's, at full rate.
pub(super) fn module(
    name: &str,
    (stream, lanes): (&Stream, u64),
    direction: Direction,
    [cycles_lost, latency]: [usize; 2],
) -> Module {
    let summary = [function(lanes, stream.framing, direction), rate(stream, cycles_lost)];
    let mut module = Module::new(name, summary.join(" "));
    module.latency = Some(format!(
        "{latency} cycles between a block's final input beat and its first output beat."
    ));
    module
}

fn function(lanes: u64, framing: Framing, direction: Direction) -> String {
    let (name, symbol) = (direction.name(), direction.symbol());
    let (beat, banks) = match lanes {
        1 => (String::new(), ""),
        _ => (
            format!(" of P = {lanes} samples a beat"),
            " Sample x is stored in bank x mod P, which has M = N / P rows.",
        ),
    };
    let (block, other_lengths) = match framing {
        Framing::Count => ("Every N samples are a block", ""),
        Framing::Tlast => (
            "A packet of N samples is a block",
            " A packet of any other length comes out unchanged, with m_axis_tuser high.",
        ),
    };

    format!(
        "An AXI4-Stream QPP {name}{beat}. {block}, and its output sample i is its input sample \
         {symbol}(i).{other_lengths}{banks}"
    )
}

fn rate(stream: &Stream, lost: usize) -> String {
    let blocks = if stream.buffer == Buffer::Single { "one block" } else { "two blocks" };
    let pause = match (stream.framing, stream.buffer) {
        (Framing::Count, Buffer::Double) => "never falls".into(),
        (Framing::Tlast, Buffer::Single) => {
            format!("is low while a block is read out, and for {lost} cycles more")
        }
        (Framing::Tlast, Buffer::Double) => format!(
            "is low for {lost} cycles between equal blocks. After a block that is b beats shorter \
             than the one before, it is low for b cycles more"
        ),
        _ => format!("is low for {lost} cycles between blocks"),
    };
    format!("The memory holds {blocks}, and at full rate s_axis_tready {pause}.")
}

/// The header's lines for a `chain` of one-cycle accumulators mod `n`, whose difference of order
/// `degree` is constant.
pub(super) fn recurrence(chain: &str, degree: usize, n: &str) -> Vec<String> {
    let line = |order| {
        let (value, difference) = (level_name(chain, order), level_name(chain, order + 1));
        let argument = if order + 1 == degree { "" } else { "(j)" };
        format!("  {value}(j + 1){ALIGN}= {value}(j) + {difference}{argument} mod {n}")
    };
    let title = "Recurrence of the addresses, where j counts beats:".into();
    [title].into_iter().chain((0..degree).map(line)).collect()
}
