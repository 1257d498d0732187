//! A small clocked circuit in no particular language: what a plan produces and both sets of
//! templates render, so that the Verilog and the VHDL can't drift apart.

mod check;
mod expr;
mod extract;
mod graph;
mod instance;
mod logic;
mod memory;
mod module;
mod prune;
mod registers;
#[cfg(test)]
mod tests;
mod unread;

pub(crate) use crate::math::modular::bits;
pub(crate) use expr::{Expr, Operator, Shape, Signal, truncate};
pub(crate) use instance::Outputs;
pub(crate) use logic::{Clocking, Decoder, Instance, Item, Pattern, Update};
pub(crate) use memory::{Ram, Rom, RomField, RomWord};
pub(crate) use module::{ALIGN, Constant, Module, Part, PartId, Port, Register, Role};
