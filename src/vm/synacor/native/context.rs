//! A Synacor machine as native code sees it.

use std::marker::PhantomData;

use crate::vm::synacor::cpu::{CodeMap, Cpu};

#[repr(C)]
pub(super) struct SynacorContext<'a> {
    pub registers: [u64; 8],
    pub depth: u64,
    pub stack: *mut u16,
    /// The depth from which a `push` is declined.
    pub push_limit: u64,
    /// The same for a `call`. It is 0 while the memoiser has to see them.
    pub call_limit: u64,
    pub memory: *mut u16,
    pub code_map: *const bool,
    borrowed: PhantomData<&'a mut Cpu>,
}

impl<'a> SynacorContext<'a> {
    #[inline]
    pub fn new(cpu: &'a mut Cpu, code_map: &'a CodeMap, calls: bool) -> Self {
        let (depth, max_depth) = (cpu.stack.depth(), cpu.stack.max_depth());
        let slots = cpu.stack.slots_mut();
        let push_limit = slots.len().min(max_depth) as u64;
        Self {
            registers: cpu.registers.map(u64::from),
            depth: depth as u64,
            stack: slots.as_mut_ptr(),
            push_limit,
            call_limit: if calls { push_limit } else { 0 },
            memory: cpu.memory.as_mut_ptr(),
            code_map: code_map.as_ptr(),
            borrowed: PhantomData,
        }
    }
}
