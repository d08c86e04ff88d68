//! Emits the checks and lookups for cells at computed addresses. Each bails out if it fails.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::context::IntcodeContext;
use crate::vm::intcode::far_pages::{HASH_MULTIPLIER, PAGE, PageSlot};
use crate::vm::native::Builder;

pub(super) fn check_dense(builder: &mut Builder, address: Value) {
    let extent = builder.field(offset_of!(IntcodeContext, extent));
    builder.check_index(address, extent);
}

/// Checks that a cell is in dense memory at or above `fixed_end`, and so is neither folded nor
/// fixed.
pub(super) fn check_above_fixed(builder: &mut Builder, address: Value) {
    let fixed_end = builder.field(offset_of!(IntcodeContext, fixed_end));
    let height = builder.ins().isub(address, fixed_end);
    let room = builder.field(offset_of!(IntcodeContext, above_fixed));
    builder.check_index(height, room);
}

/// Returns a pointer to a dense or far cell. A cell to be `written` must exist, and must not be
/// folded.
pub(super) fn look_up(builder: &mut Builder, dense: Value, address: Value, written: bool) -> Value {
    let [far, found] = [(); 2].map(|()| builder.function.create_block());
    let pointer = builder.function.append_block_param(found, I64);
    let extent = builder.field(offset_of!(IntcodeContext, extent));
    let is_far = builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, address, extent);
    builder.branch_if(is_far, far);

    let cell = builder.element::<i64>(dense, address);
    if written {
        let length = builder.field(offset_of!(IntcodeContext, folded_length));
        let is_listed = builder.ins().icmp(IntCC::UnsignedLessThan, address, length);
        let listed = builder.function.create_block();
        builder.ins().brif(is_listed, listed, &[], found, &[cell.into()]);
        builder.function.switch_to_block(listed);
        let table = builder.field(offset_of!(IntcodeContext, folded));
        let entry = builder.ins().iadd(table, address);
        let is_folded = builder.ins().uload8(I64, Builder::CHECKED, entry, 0);
        builder.bail_if(is_folded);
    }
    builder.ins().jump(found, &[cell.into()]);

    builder.function.switch_to_block(far);
    search_index(builder, address, written, found);
    builder.function.switch_to_block(found);
    pointer
}

/// Searches the [`PageIndex`](crate::vm::intcode::far_pages::PageIndex), and jumps to `found` with
/// a pointer.
fn search_index(builder: &mut Builder, address: Value, written: bool, found: Block) {
    let page = builder.ins().ushr_imm_u(address, i64::from(PAGE.ilog2()));
    let hash = builder.ins().imul_imm_s(page, HASH_MULTIPLIER.cast_signed());
    let shift = builder.field(offset_of!(IntcodeContext, shift));
    let first = builder.ins().ushr(hash, shift);
    let slots = builder.field(offset_of!(IntcodeContext, slots));
    let first = builder.element::<PageSlot>(slots, first);
    let [look, other] = [(); 2].map(|()| builder.function.create_block());
    let slot = builder.function.append_block_param(look, I64);
    builder.ins().jump(look, &[first.into()]);

    builder.function.switch_to_block(look);
    let held = builder.ins().load(I64, Builder::CHECKED, slot, offset_of!(PageSlot, page) as i32);
    let differs = builder.ins().icmp(IntCC::NotEqual, held, page);
    builder.branch_if(differs, other);
    let offset =
        builder.ins().load(I64, Builder::CHECKED, slot, offset_of!(PageSlot, offset) as i32);
    let within = builder.ins().band_imm_u(address, PAGE.cast_signed() - 1);
    let index = builder.ins().iadd(offset, within);
    let cells = builder.field(offset_of!(IntcodeContext, far));
    let cell = builder.element::<i64>(cells, index);
    builder.ins().jump(found, &[cell.into()]);

    builder.function.set_cold_block(other);
    builder.function.switch_to_block(other);
    let next = builder.ins().iadd_imm_u(slot, size_of::<PageSlot>() as i64);
    let is_taken =
        builder.ins().icmp_imm_s(IntCC::NotEqual, held, PageSlot::VACANT.page.cast_signed());
    let absent = builder.function.create_block();
    builder.ins().brif(is_taken, look, &[next.into()], absent, &[]);

    builder.function.set_cold_block(absent);
    builder.function.switch_to_block(absent);
    if written {
        return builder.bail_out();
    }
    let zero_cell = builder.field(offset_of!(IntcodeContext, zero_cell));
    let index_is_incomplete = builder.ins().icmp_imm_s(IntCC::Equal, zero_cell, 0);
    let is_negative = builder.ins().icmp_imm_s(IntCC::SignedLessThan, address, 0);
    let must_bail = builder.ins().bor(index_is_incomplete, is_negative);
    builder.bail_if(must_bail);
    builder.ins().jump(found, &[zero_cell.into()]);
}
