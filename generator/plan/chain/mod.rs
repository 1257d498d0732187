//! Chains of modular accumulators: forward differencing, for a polynomial of any degree.
//!
//! Taking differences of a polynomial again and again ends in a constant. Each accumulator holds one
//! order of difference, and adds the next order to it at every step. Inverses, lanes, orders and
//! bypass change only the values that the accumulators start from.

mod chains;
mod explanation;
mod instance;
mod upper_digit;
mod xor_load;

pub(crate) use chains::{Chains, WindowStart};
pub(crate) use instance::Digits;
