//! A program's table of levels. It is at the end of the program's words, and holds the current
//! level's number, a par for each level, the count of levels, and the characters `LEVELS`.

use super::Program;
use crate::vm::Int;

const SIGNATURE: &[u8] = b"LEVELS";
const MAX_LEVELS: usize = 99;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Levels {
    /// The address of the level's number, which counts from 1.
    pub(crate) cell: u64,
    pub(crate) pars: Vec<u64>,
}

impl Levels {
    pub(crate) fn of(program: &Program) -> Option<Self> {
        let words = program.words();
        let (rest, signature) = words.split_at(words.len().checked_sub(SIGNATURE.len())?);
        let is_signed = signature.iter().map(Int::to_u8).eq(SIGNATURE.iter().copied().map(Some));
        let (count, rest) = rest.split_last().filter(|_| is_signed)?;
        let count = usize::from(count.to_u8()?);
        let cell =
            rest.len().checked_sub(count + 1).filter(|_| (1..=MAX_LEVELS).contains(&count))?;
        let pars = rest[cell + 1..].iter().map(|par| u64::try_from(par.to_i64()?).ok());
        Some(Self { cell: cell as u64, pars: pars.collect::<Option<_>>()? })
    }

    /// The target cost of a level, in what its peripheral counts, such as moves. `None` if there is
    /// no such level.
    pub(crate) fn par(&self, level: u32) -> Option<u64> {
        self.pars.get((level as usize).checked_sub(1)?).copied()
    }

    /// Fails with a message if `program` has no such level.
    pub(crate) fn check_level(program: &Program, level: u32) -> Result<(), String> {
        let levels = Self::of(program).ok_or("this program has no levels")?;
        let missing = || format!("the levels go from 1 to {}, not {level}", levels.pars.len());
        levels.par(level).map(drop).ok_or_else(missing)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::intcode;

    fn ending_in(table: &str) -> Option<Levels> {
        Levels::of(&intcode(&format!("99,{table},76,69,86,69,76,83")))
    }

    #[test]
    fn a_table_names_its_cell_and_its_pars() {
        let levels = ending_in("1,30,40,2").unwrap();
        assert_eq!(levels.cell, 1);
        assert_eq!([0, 1, 2, 3].map(|level| levels.par(level)), [None, Some(30), Some(40), None]);
    }

    #[test]
    fn an_invalid_table_is_ignored() {
        for table in ["1,30,3", "1,0", "1,-30,1", "1,30,-1", "1,30,99999999999999999999999"] {
            assert_eq!(ending_in(table), None, "{table}");
        }
        assert_eq!(Levels::of(&intcode("99,1,30,1,76,69,86,69,76,84")), None);
    }
}
