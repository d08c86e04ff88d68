//! Both machines as a solver writes them, with slips that can be switched on by name.
//!
//! `tests/own_code` runs them as processes, so this file uses nothing of Intcade's.

use std::collections::{HashMap, VecDeque};

pub const ENDLESS: &str = "too many steps";
const MAX_STEPS: u32 = 200_000;

/// What a VM has printed, and the line that it has logged before each instruction.
#[derive(Default)]
pub struct Written {
    pub output: Vec<u8>,
    pub log: Vec<String>,
}

pub fn run(
    is_synacor: bool,
    slips: &[&str],
    file: &[u8],
    input: &str,
    written: &mut Written,
) -> Result<(), &'static str> {
    let has = &|slip: &str| slips.contains(&slip);
    match is_synacor {
        true => synacor(has, file, input, written),
        false => intcode(has, str::from_utf8(file).unwrap(), input, written),
    }
}

type Has<'a> = &'a dyn Fn(&str) -> bool;

struct Intcode<'a> {
    has: Has<'a>,
    program: Vec<i128>,
    memory: HashMap<i128, i128>,
    pc: i128,
    base: i128,
    word: i128,
}

impl Intcode<'_> {
    fn get(&self, address: i128) -> Result<i128, &'static str> {
        let (has, is_past) = (self.has, address >= self.program.len() as i128);
        match self.memory.get(&address) {
            _ if address < 0 => Err("negative address"),
            Some(&value) => Ok(value),
            None if has("reads end with the program") => Err("out of range"),
            None if is_past && has("new memory holds -1") => Ok(-1),
            None => Ok(0),
        }
    }

    fn mode(&self, n: u32) -> i128 {
        let place = if (self.has)("first two modes swapped") && self.word % 100 < 3 && n < 3 {
            3 - n
        } else {
            n
        };
        match self.word / 10_i128.pow(place + 1) % 10 {
            mode if (self.has)(&format!("{} {n} {mode}", self.word % 100)) => i128::from(mode == 0),
            mode => mode,
        }
    }

    fn place(&self, n: u32, is_write: bool) -> Result<i128, &'static str> {
        let (has, parameter) = (self.has, self.get(self.pc + i128::from(n))?);
        Ok(match self.mode(n) {
            1 if is_write => self.get(parameter)?,
            2 if is_write && has("writes ignore the base") => parameter,
            2 if has("offsets are unsigned") => parameter.abs() + self.base,
            2 if has("the base is subtracted") => parameter - self.base,
            2 => parameter + self.base,
            _ if !is_write && has("position reads add the base") => parameter + self.base,
            _ if is_write && has("position writes add the base") => parameter + self.base,
            _ => parameter,
        })
    }

    fn read(&self, n: u32) -> Result<i128, &'static str> {
        let at = self.pc + i128::from(n);
        match self.mode(n) {
            1 if (self.has)("parameters are decoded once") => {
                self.program.get(at as usize).copied().ok_or("out of range")
            }
            1 => self.get(at),
            _ => self.get(self.place(n, false)?),
        }
    }

    fn write(&mut self, n: u32, value: i128) -> Result<(), &'static str> {
        let (has, address) = (self.has, self.place(n, true)?);
        let is_new = address >= self.program.len() as i128;
        if is_new && has("growing loses new cells") {
            self.memory.retain(|&at, _| at < self.program.len() as i128 || at > address);
        }
        let value = match value {
            _ if is_new && has("writes end with the program") => {
                return Err("out of range");
            }
            _ if address >= 4096 && has("memory has 4096 cells") => return Err("out of range"),
            _ if address >= 1 << 24 && has("memory is a vector") => return Err("out of memory"),
            _ if address == 0 && has("address 0 is not written") => return Ok(()),
            _ if has("new cells are written once")
                && is_new
                && self.memory.contains_key(&address) =>
            {
                return Ok(());
            }
            0 if has("zero is not written") => return Ok(()),
            _ if has("cells are unsigned") => value.abs(),
            _ if has("cells have 16 bits") => (value as i16).into(),
            _ if has("cells have 32 bits") => (value as i32).into(),
            _ if has("cells have 64 bits") => (value as i64).into(),
            _ if has("cells are doubles") => value as f64 as i128,
            _ => value,
        };
        self.memory.insert(address, value);
        Ok(())
    }
}

fn intcode(has: Has, file: &str, input: &str, written: &mut Written) -> Result<(), &'static str> {
    let parse = |word: &str| match word.trim().parse::<i128>().unwrap() {
        value if has("the file's signs are dropped") => value.abs(),
        value if has("the file is read as 32 bits") => (value as i32).into(),
        value => value,
    };
    let program: Vec<i128> = file.split(',').map(parse).collect();
    let mut input: VecDeque<i128> = input.lines().map(|line| line.parse().unwrap()).collect();
    let (memory, base) = ((0..).zip(program.clone()).collect(), has("the base starts at 1").into());
    let mut vm = Intcode { has, program, memory, pc: 0, base, word: 0 };
    let (mut decoded, mut last_output) = (HashMap::new(), None);
    for _ in 0..if has("a step limit of 1000") { 1000 } else { MAX_STEPS } {
        written.log.push(format!("{} rb={}", vm.pc, vm.base));
        vm.word = vm.get(vm.pc)?;
        if has("opcodes are cached") {
            vm.word = *decoded.entry(vm.pc).or_insert(vm.word);
        }
        let opcode = vm.word % if has("opcodes have one digit") { 10 } else { 100 };
        let mut next = vm.pc + [0, 4, 4, 2, 2, 3, 3, 4, 4, 2].get(opcode as usize).unwrap_or(&1);
        match opcode {
            1 if has("add subtracts") => vm.write(3, vm.read(1)? - vm.read(2)?)?,
            1 => vm.write(3, vm.read(1)? + vm.read(2)?)?,
            2 if has("multiply adds") => vm.write(3, vm.read(1)? + vm.read(2)?)?,
            2 if has("products have 32 bits") => {
                vm.write(3, ((vm.read(1)? * vm.read(2)?) as i32).into())?
            }
            2 => vm.write(3, vm.read(1)? * vm.read(2)?)?,
            3 => {
                let value = match () {
                    () if has("input is a stack") => input.pop_back(),
                    () if has("input is never used up") => input.front().copied(),
                    () => input.pop_front().filter(|&it| it != 0 || !has("input 0 is no input")),
                };
                if has("input prompts") {
                    written.output.extend(b"Input: ");
                }
                vm.write(1, value.ok_or("no input")?)?;
                next += 2 * i128::from(has("input has length 4"));
            }
            4 => {
                let value = vm.read(1)?;
                let is_repeat = last_output.replace(value) == Some(value);
                if has("only the last output is kept") {
                    written.output.clear();
                }
                if !(value == 0 && has("output 0 is dropped")
                    || is_repeat && has("outputs are a set"))
                {
                    written.output.extend(format!("{value}\n").bytes());
                }
                vm.base *= i128::from(!has("output resets the base"));
                next -= 2 * i128::from(has("output stays in place"));
            }
            5 | 6 => {
                let value = vm.read(1)?;
                let jumps = match opcode {
                    5 if has("true is positive") => value > 0,
                    5 if has("true is 1") => value == 1,
                    5 if has("true has 32 bits") => value as i32 != 0,
                    6 if has("false is not positive") => value <= 0,
                    6 if has("false is not 1") => value != 1,
                    _ => (value != 0) == ((opcode == 5) != has("the jumps are swapped")),
                };
                next = match vm.read(2)? {
                    _ if !jumps => next + i128::from(has("a jump not taken has length 4")),
                    0 if has("target 0 is no target") => next,
                    target if has("jumps are relative") => vm.pc + target,
                    target => target + 3 * i128::from(has("a jump moves on as well")),
                };
            }
            7 | 8 => {
                let (a, b) = (vm.read(1)?, vm.read(2)?);
                let holds = match opcode {
                    7 if has("less than or equal") => a <= b,
                    7 if has("greater than") => a > b,
                    7 if has("less than compares text") => a.to_string() < b.to_string(),
                    7 if has("less than is unsigned") => (a as u128) < b as u128,
                    7 => a < b,
                    _ if has("equal or greater") => a >= b,
                    _ if has("equals compares boxes") => a == b && a < 128,
                    _ => a == b,
                };
                if holds || !has("false is not written") {
                    vm.write(3, holds.into())?;
                }
            }
            9 if has("day 5") => return Err("unknown opcode"),
            9 if has("the base has 8 bits") => vm.base = ((vm.base + vm.read(1)?) as i8).into(),
            9 if has("opcode 9 sets") => vm.base = vm.read(1)?,
            9 if has("the base only rises") => vm.base += vm.read(1)?.abs(),
            9 => vm.base += vm.read(1)?,
            99 if has("halt goes on") && next < vm.program.len() as i128 => {}
            99 if has("halt stays in place") => next = vm.pc,
            99 => return Ok(()),
            _ => return Err("unknown opcode"),
        }
        if has("the length is looked up afterwards") && vm.get(vm.pc)? % 100 == 4 && opcode == 1 {
            next = vm.pc + 2;
        }
        vm.pc = next;
    }
    Err(ENDLESS)
}

fn synacor(has: Has, file: &[u8], input: &str, written: &mut Written) -> Result<(), &'static str> {
    const LENGTHS: [usize; 22] = [1, 3, 2, 2, 4, 4, 2, 3, 3, 4, 4, 4, 4, 4, 3, 3, 3, 2, 1, 2, 2, 1];
    let word = if has("big-endian") { u16::from_be_bytes } else { u16::from_le_bytes };
    let program = Vec::from_iter(file.as_chunks().0.iter().map(|&pair| usize::from(word(pair))));
    let mut memory = program.clone();
    memory.truncate(if has("32,768 bytes are loaded") { 16384 } else { 32768 });
    if !has("memory ends with the program") {
        memory.resize(32768 - usize::from(has("memory lacks its last word")), 0);
    }
    let input = if has("in lowers case") { input.to_lowercase() } else { input.to_owned() };
    let mut input = input.bytes().filter(|&byte| byte != b'\n' || !has("in drops newlines"));
    let (mut registers, mut stack, mut pc) = ([0; 8], VecDeque::new(), 0);
    registers[7] = has("r7 starts at 1").into();
    let count = if has("seven registers") { 7 } else { 8 };
    for _ in 0..MAX_STEPS {
        written.log.push(format!("{pc} r0={}", registers[0]));
        let code = if has("code is decoded once") { &program } else { &memory };
        let [opcode, a, b, c] = [0, 1, 2, 3].map(|n| code.get(pc + n).copied().unwrap_or(0));
        let value = |n: u32, word: usize| match word.checked_sub(32768) {
            None if word == 32767 && has("32767 is a register") => registers[7],
            Some(index) if !has(&format!("{opcode} {n}")) => registers[index % count],
            _ => word,
        };
        let (to, a, b, c) = (a.wrapping_sub(32768) % count, value(1, a), value(2, b), value(3, c));
        let to = if has(&format!("{opcode} writes r0")) { 0 } else { to };
        let modulus = if has("the modulus is 32767") { 32767 } else { 32768 };
        let start = pc;
        pc += LENGTHS.get(opcode).ok_or("unknown opcode")?;
        match opcode {
            0 => return Ok(()),
            1 if has("set adds") => registers[to] += b,
            1 => registers[to] = b,
            2 if stack.len() == 256 && has("the stack holds 256") => return Err("overflow"),
            2 => stack.push_back(a),
            3 if has("pop takes the oldest") => registers[to] = stack.pop_front().ok_or("empty")?,
            3 if has("pop leaves the value") => registers[to] = *stack.back().ok_or("empty")?,
            3 => registers[to] = stack.pop_back().ok_or("empty")?,
            4 if has("eq compares bytes") => registers[to] = usize::from(b as u8 == c as u8),
            4 => registers[to] = usize::from(b == c),
            5 if has("gt or equal") => registers[to] = usize::from(b >= c),
            5 if has("gt is less") => registers[to] = usize::from(b < c),
            5 => registers[to] = usize::from(b > c),
            6 if has("jmp has 8 bits") => pc = a % 256,
            6 => pc = a + 2 * usize::from(has("jmp moves on as well")),
            7 if has("jt needs 1") => pc = if a == 1 { b } else { pc },
            7 => pc = if a != 0 { b } else { pc },
            8 if has("jf is not 1") => pc = if a != 1 { b } else { pc },
            8 => pc = if a == 0 { b } else { pc },
            9 if has("add does not wrap") => registers[to] = b + c,
            9 if has("add saturates") => registers[to] = (b + c).min(32767),
            9 => registers[to] = (b + c) % modulus,
            10 if has("mult wraps at 16 bits") => registers[to] = b * c % 65536,
            10 => registers[to] = b * c % modulus,
            11 if has("mod divides") => registers[to] = b / c,
            11 => registers[to] = b % c,
            12 if has("and is logical") => registers[to] = usize::from(b != 0 && c != 0),
            12 => registers[to] = b & c,
            13 if has("or accumulates") => registers[to] |= b | c,
            13 if has("or is exclusive") => registers[to] = b ^ c,
            13 => registers[to] = b | c,
            14 => registers[to] = b ^ if has("not flips 16 bits") { 65535 } else { 32767 },
            15 if has("rmem copies its operand") => registers[to] = b,
            15 => registers[to] = *memory.get(b).ok_or("out of range")?,
            16 if has("wmem is backward") => *memory.get_mut(b).ok_or("out of range")? = a,
            16 => *memory.get_mut(a).ok_or("out of range")? = b,
            17 => {
                stack.push_back(if has("call pushes its own address") { start } else { pc });
                pc = a;
            }
            18 if has("ret leaves the address") => pc = *stack.back().ok_or("empty")?,
            18 => match stack.pop_back() {
                Some(address) => pc = address,
                None if has("ret on an empty stack crashes") => return Err("empty"),
                None => return Ok(()),
            },
            19 if has("out prints numbers") => written.output.extend(a.to_string().bytes()),
            19 => {
                written.output.extend(char::from_u32(a as u32).unwrap_or('?').to_string().bytes())
            }
            20 => registers[to] = input.next().ok_or("no input")?.into(),
            _ => pc += usize::from(has("noop has an operand")),
        }
    }
    Err(ENDLESS)
}
