//! The two kinds of memory: a ROM and a RAM.

use std::rc::Rc;

use super::expr::{Expr, Signal};

/// A synchronous ROM whose word is a list of named fields.
#[derive(PartialEq)]
pub(crate) struct Rom {
    pub name: String,
    pub address: Expr,
    /// The fields show the addressed word after a cycle with this high, and hold it otherwise.
    pub enable: Expr,
    /// A second register after the memory, which adds a cycle of latency.
    pub has_output_register: bool,
    /// Those that are [`RomField::is_early`] come last.
    pub fields: Vec<RomField>,
    /// By rising address. The fields mean nothing at any other address, but are 0 or 1, and a
    /// field that is [`RomField::marks_words`] is 0 there.
    pub words: Vec<RomWord>,
}

#[derive(PartialEq)]
pub(crate) struct RomField {
    pub signal: Rc<Signal>,
    /// One for each of the ROM's words. Each includes any low bits that the signal leaves out.
    pub values: Vec<u64>,
    /// The field tells listed words from unlisted ones, so it is stored although it never varies.
    pub marks_words: bool,
    /// The field is taken before the ROM's output register, so it shows a cycle before the others.
    pub is_early: bool,
}

#[derive(PartialEq)]
pub(crate) struct RomWord {
    pub address: u64,
    pub note: String,
}

/// A simple dual-port RAM. No word is ever read in the cycle that writes it.
#[derive(PartialEq)]
pub(crate) struct Ram {
    pub name: String,
    pub last_address: u64,
    /// Asks synthesis for block RAM, however shallow it is.
    pub prefers_blocks: bool,
    pub write_enable: Expr,
    pub write_address: Expr,
    pub write_data: Expr,
    pub read_enable: Expr,
    pub read_address: Expr,
    /// Makes the RAM an instance of ECP5's block RAM, whose output register has this clock enable.
    pub output_enable: Option<Expr>,
    pub read_data: Rc<Signal>,
}

impl Ram {
    /// High in a cycle that reads the word that it writes.
    pub(crate) fn collision(&self) -> Expr {
        self.write_enable.and(&self.read_enable).and(&self.write_address.equals(&self.read_address))
    }
}

impl Rom {
    pub(crate) fn last_address(&self) -> u64 {
        (1 << self.address.width()) - 1
    }
}
