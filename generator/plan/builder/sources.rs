//! Where a core's control logic says that the values of its variants come from.

use super::size_function::SizeSignal;
use crate::circuit::{Expr, PartId};

/// A core with more than one variant gives these to its builder once, before it asks for any value.
pub(crate) struct ValueSources {
    /// The part of the module that takes the multiplexers and the registers.
    pub part: PartId,
    pub bypass: Option<Bypass>,
    /// Set if the ROM may be read again while a block runs, to the enable of the `cfg_` registers.
    pub cfg_enable: Option<Expr>,
    /// Whether those registers take their fields before the ROM's output register.
    pub cfg_is_early: bool,
    /// Set if a block can be started before the ROM has ever been read, to a flag that is low until
    /// it has been. Flags are ANDed with it, so that one-bit outputs are never unknown.
    pub rom_was_read: Option<Expr>,
    /// Set if values may be computed from the size.
    pub size: Option<SizeSignal>,
}

pub(crate) struct Bypass {
    /// The value of `bypass` for the block that starts in this cycle.
    pub starting: Expr,
    /// The value of `bypass` for the running block.
    pub running: Expr,
    /// Set if one bypassed variant serves all the sizes, to its index. That variant is started by a
    /// synchronous clear, so lists of load values leave it out.
    pub shared_variant: Option<usize>,
    /// Whether a register follows each multiplexer, to keep it out of the accumulators' paths.
    pub is_registered: bool,
}

impl ValueSources {
    /// For a core with no `bypass`, whose ROM holds its word for a whole block.
    pub(crate) fn new(part: PartId) -> Self {
        Self {
            part,
            bypass: None,
            cfg_enable: None,
            cfg_is_early: false,
            rom_was_read: None,
            size: None,
        }
    }

    /// Whether a value can differ between the block that starts and the one that runs.
    pub(super) fn start_differs(&self) -> bool {
        self.cfg_enable.is_some() || self.bypass.as_ref().is_some_and(|b| b.starting != b.running)
    }
}

impl Bypass {
    pub(crate) fn new(starting: &Expr, running: &Expr) -> Self {
        let (starting, running) = (starting.clone(), running.clone());
        Self { starting, running, shared_variant: None, is_registered: false }
    }
}
