//! A Synacor machine as native code sees it.

use crate::vm::synacor::cpu::{CodeMap, Cpu};

#[repr(C)]
pub(in crate::vm) struct SynacorContext {
    pub registers: [u64; 8],
    pub depth: u64,
    pub stack: *mut u16,
    /// A `push` bails out at this depth or more.
    pub push_limit: u64,
    /// A `call` bails out at this depth or more. It is 0 while the memoiser has to see every call.
    pub call_limit: u64,
    pub memory: *mut u16,
    pub code_map: *const bool,
}

impl SynacorContext {
    #[inline]
    pub(super) fn new(cpu: &mut Cpu, code_map: &CodeMap, may_call: bool) -> Self {
        let (depth, max_depth) = (cpu.stack.depth(), cpu.stack.max_depth());
        let slots = cpu.stack.slots_mut();
        let push_limit = slots.len().min(max_depth) as u64;
        Self {
            registers: cpu.registers.map(u64::from),
            depth: depth as u64,
            stack: slots.as_mut_ptr(),
            push_limit,
            call_limit: if may_call { push_limit } else { 0 },
            memory: cpu.memory.as_mut_ptr(),
            code_map: code_map.as_ptr(),
        }
    }
}
