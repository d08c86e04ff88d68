//! Wraps Cranelift's function builder with frame access, fuel counting and bailouts.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, Block, InstBuilder, MemFlagsData, Signature, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FuncInstBuilder, FunctionBuilder, Variable};

use super::native_frame::{NativeFrame, PackedExit};

/// The layout of a frame up to its context, which is the same for every guest.
type Header = NativeFrame<u64>;

/// The signature of a region's function, which takes a frame and returns a [`PackedExit`].
fn signature() -> Signature {
    let word = || vec![AbiParam::new(I64)];
    Signature { params: word(), returns: word(), call_conv: CallConv::Tail }
}

/// Builds a function in the `host` convention that takes a frame and a region's function, and calls
/// it.
pub(super) fn trampoline(mut function: FunctionBuilder, host: CallConv) -> FunctionBuilder {
    let params = vec![AbiParam::new(I64); 2];
    function.func.signature = Signature { params, call_conv: host, ..signature() };
    let start = function.create_block();
    function.append_block_params_for_function_params(start);
    function.switch_to_block(start);
    function.seal_block(start);
    let [frame, callee] = [0, 1].map(|index| function.block_params(start)[index]);
    let signature = function.import_signature(signature());
    let call = function.ins().call_indirect(signature, callee, &[frame]);
    let exit = function.inst_results(call)[0];
    function.ins().return_(&[exit]);
    function
}

/// Builds one region's function. All values are `I64`.
pub(in crate::vm) struct Builder<'a> {
    pub function: FunctionBuilder<'a>,
    frame: Value,
    fuel: Variable,
    /// The common epilogue. Its parameter is a [`PackedExit`].
    epilogue: Block,
    /// The exit for a bailout from the current instruction, and its block once one is needed.
    bailout: (PackedExit, Option<Block>),
    /// Exit blocks, which `finish` fills in.
    exits: Vec<(Block, PackedExit)>,
}

impl<'a> Builder<'a> {
    /// The flags for an access whose address has been checked.
    pub const CHECKED: MemFlagsData = MemFlagsData::trusted();

    /// Starts a region's function.
    pub(super) fn new(mut function: FunctionBuilder<'a>) -> Self {
        function.func.signature = signature();
        let (start, epilogue) = (function.create_block(), function.create_block());
        function.append_block_params_for_function_params(start);
        function.append_block_param(epilogue, I64);
        function.switch_to_block(start);
        function.seal_block(start);
        let (frame, fuel) = (function.block_params(start)[0], function.declare_var(I64));
        let mut builder =
            Self { function, frame, fuel, epilogue, bailout: (PackedExit(0), None), exits: vec![] };
        let given = builder.load(offset_of!(Header, fuel));
        builder.function.def_var(fuel, given);
        builder
    }

    /// Builds the exit blocks and the epilogue.
    pub(super) fn finish(mut self, store_registers: impl FnOnce(&mut Self)) -> FunctionBuilder<'a> {
        for (block, PackedExit(exit)) in std::mem::take(&mut self.exits) {
            self.function.switch_to_block(block);
            let exit = self.constant(exit.cast_signed());
            self.exit(exit);
        }
        self.function.switch_to_block(self.epilogue);
        store_registers(&mut self);
        let (left, exit) =
            (self.function.use_var(self.fuel), self.function.block_params(self.epilogue)[0]);
        self.store(offset_of!(Header, fuel), left);
        self.tail_call_next(exit);
        self.function.seal_all_blocks();
        self.function
    }

    /// Tail-calls the function for the next address, or returns if there is none. The host predicts
    /// a jump at the end of each function far better than one shared call in a dispatch loop.
    fn tail_call_next(&mut self, exit: Value) {
        let stop = self.function.create_block();
        self.function.set_cold_block(stop);
        // An exit with its top bit set is past the end of any table.
        let count = self.load(offset_of!(Header, entry_count));
        let is_outside = self.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, exit, count);
        self.branch_if(is_outside, stop);
        let entries = self.load(offset_of!(Header, entries));
        let entry = self.element::<usize>(entries, exit);
        let next = self.ins().load(I64, Self::CHECKED, entry, 0);
        let is_missing = self.ins().icmp_imm_s(IntCC::Equal, next, 0);
        self.branch_if(is_missing, stop);
        let (signature, frame) = (self.function.import_signature(signature()), self.frame);
        self.ins().return_call_indirect(signature, next, &[frame]);

        self.function.switch_to_block(stop);
        self.ins().return_(&[exit]);
    }

    pub fn ins(&mut self) -> FuncInstBuilder<'_, 'a> {
        self.function.ins()
    }

    pub fn constant(&mut self, value: i64) -> Value {
        self.ins().iconst(I64, value)
    }

    /// Loads the 64-bit field at this offset in the guest's context.
    pub fn field(&mut self, offset: usize) -> Value {
        self.load(offset_of!(Header, context) + offset)
    }

    pub fn set_field(&mut self, offset: usize, value: Value) {
        self.store(offset_of!(Header, context) + offset, value);
    }

    pub fn variable(&mut self, value: Value) -> Variable {
        let variable = self.function.declare_var(I64);
        self.function.def_var(variable, value);
        variable
    }

    /// The address of element `index` of an array whose elements are `T`.
    pub fn element<T>(&mut self, array: Value, index: Value) -> Value {
        let offset = self.ins().ishl_imm_u(index, i64::from(size_of::<T>().ilog2()));
        self.ins().iadd(array, offset)
    }

    pub fn branch(&mut self, condition: Value, then: Block, otherwise: Block) {
        self.ins().brif(condition, then, &[], otherwise, &[]);
    }

    /// Jumps to `block` if the condition is not zero, and otherwise continues in a new block.
    pub fn branch_if(&mut self, condition: Value, block: Block) {
        let next = self.function.create_block();
        self.branch(condition, block, next);
        self.function.seal_block(next);
        self.function.switch_to_block(next);
    }

    /// Bails out if the condition is not zero.
    pub fn bail_if(&mut self, condition: Value) {
        let block = self.bailout_block();
        self.branch_if(condition, block);
    }

    /// Ends the block with a bailout.
    pub fn bail_out(&mut self) {
        let block = self.bailout_block();
        self.ins().jump(block, &[]);
    }

    /// Bails out unless `index` is in `0..length`.
    pub fn check_index(&mut self, index: Value, length: Value) {
        let outside = self.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, index, length);
        self.bail_if(outside);
    }

    pub fn consume_fuel(&mut self, instructions: Value) {
        let fuel = self.function.use_var(self.fuel);
        let left = self.ins().isub(fuel, instructions);
        self.function.def_var(self.fuel, left);
    }

    /// Exits before the instruction `at` if there is less fuel than `needed`.
    pub(super) fn check_fuel(&mut self, at: u64, needed: usize) {
        let fuel = self.function.use_var(self.fuel);
        let is_short = self.ins().icmp_imm_s(IntCC::UnsignedLessThan, fuel, needed as i64);
        let block = self.exit_block(PackedExit::out_of_fuel(at));
        self.branch_if(is_short, block);
    }

    /// Sets the exit that later bailouts use.
    pub(super) fn set_bailout(&mut self, exit: PackedExit) {
        self.bailout = (exit, None);
    }

    /// Stores a computed jump in the frame, for the profile.
    pub(super) fn record_jump(&mut self, from: u64, to: Value) {
        let from = self.constant(from.cast_signed());
        self.store(offset_of!(Header, jump), from);
        self.store(offset_of!(Header, jump) + size_of::<u64>(), to);
    }

    /// Ends the block, and the function, with an [`PackedExit`].
    pub(super) fn exit(&mut self, exit: Value) {
        let epilogue = self.epilogue;
        self.ins().jump(epilogue, &[exit.into()]);
    }

    fn bailout_block(&mut self) -> Block {
        let block = self.bailout.1.unwrap_or_else(|| self.exit_block(self.bailout.0));
        *self.bailout.1.insert(block)
    }

    fn exit_block(&mut self, exit: PackedExit) -> Block {
        let block = self.function.create_block();
        self.function.set_cold_block(block);
        self.exits.push((block, exit));
        block
    }

    fn load(&mut self, offset: usize) -> Value {
        let frame = self.frame;
        self.ins().load(I64, Self::CHECKED, frame, offset as i32)
    }

    fn store(&mut self, offset: usize, value: Value) {
        let frame = self.frame;
        self.ins().store(Self::CHECKED, value, frame, offset as i32);
    }
}
