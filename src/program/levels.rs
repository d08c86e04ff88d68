//! A program's table of levels. It is at the end of the program's words, and holds the current
//! level's number, a par for each level, the count of levels, and the characters `LEVELS`.
//!
//! A table of lessons may stand before it. Lessons are short levels that are played first. They are
//! shown as letters, and numbered from [`FIRST_LESSON`], so that adding one renumbers no level.

use super::Program;
use crate::vm::Int;

const MAX_LEVELS: usize = 99;
const FIRST_LESSON: u32 = 101;
const MAX_LESSONS: usize = 26;
const MAX_LESSON_LENGTH: usize = 240;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Levels {
    /// The address of the level's number, which counts from 1.
    pub(crate) cell: u64,
    pars: Vec<u64>,
    /// The par of each, and what it teaches.
    lessons: Vec<(u64, String)>,
}

impl Levels {
    pub(crate) fn of(program: &Program) -> Option<Self> {
        let (count, rest) = before_signature(program.words(), b"LEVELS")?;
        let cell = rest
            .len()
            .checked_sub(count.checked_add(1)?)
            .filter(|_| (1..=MAX_LEVELS).contains(&count))?;
        let pars = rest[cell + 1..].iter().map(to_count).collect::<Option<_>>()?;
        Some(Self { cell: cell as u64, pars, lessons: lessons(&rest[..cell]).unwrap_or_default() })
    }

    /// The numbers of the lessons and the levels, in the order of play.
    pub(crate) fn all(&self) -> impl Iterator<Item = u32> + use<> {
        (FIRST_LESSON..).take(self.lessons.len()).chain((1..).take(self.pars.len()))
    }

    /// The target cost of a level, in what its peripheral counts, such as moves. `None` if there is
    /// no such level.
    pub(crate) fn par(&self, level: u32) -> Option<u64> {
        let of_level = || self.pars.get((level as usize).checked_sub(1)?).copied();
        self.lesson(level).map(|(par, _)| *par).or_else(of_level)
    }

    /// What a lesson teaches. `None` for any other level.
    pub(crate) fn teaching(&self, level: u32) -> Option<&str> {
        self.lesson(level).map(|(_, text)| &**text)
    }

    fn lesson(&self, level: u32) -> Option<&(u64, String)> {
        self.lessons.get(level.checked_sub(FIRST_LESSON)? as usize)
    }

    /// A level's number, or a lesson's letter.
    pub(crate) fn label(level: u32) -> String {
        let letter = level.checked_sub(FIRST_LESSON).and_then(|it| ('A'..='Z').nth(it as usize));
        letter.map_or(level.to_string(), String::from)
    }

    /// Such as "Level 3" or "Lesson A".
    pub(crate) fn title(level: u32) -> String {
        let label = Self::label(level);
        format!("{} {label}", if label == level.to_string() { "Level" } else { "Lesson" })
    }

    /// Reads a [label](Self::label).
    pub(crate) fn parse(text: &str) -> Result<u32, &'static str> {
        match *text.to_ascii_uppercase().as_bytes() {
            [letter @ b'A'..=b'Z'] => Ok(FIRST_LESSON + u32::from(letter - b'A')),
            _ => text.parse().map_err(|_| "needs a level's number, or a lesson's letter"),
        }
    }

    /// Fails with a message if `program` has no such level.
    pub(crate) fn check_level(program: &Program, level: u32) -> Result<(), String> {
        let levels = Self::of(program).ok_or("this program has no levels")?;
        if levels.par(level).is_some() {
            return Ok(());
        }
        let last_lesson = levels.all().filter(|&it| it >= FIRST_LESSON).last().map(Self::label);
        let lessons =
            last_lesson.map_or(String::new(), |last| format!("; the lessons are A to {last}"));
        let (count, label) = (levels.pars.len(), Self::label(level));
        Err(format!("the levels go from 1 to {count}, not {label}{lessons}"))
    }
}

fn to_count(word: &Int) -> Option<u64> {
    u64::try_from(word.to_i64()?).ok()
}

/// If `words` end in a number and `signature`, that number and the words before it.
fn before_signature<'a>(words: &'a [Int], signature: &[u8]) -> Option<(usize, &'a [Int])> {
    let (rest, end) = words.split_at(words.len().checked_sub(signature.len())?);
    let is_signed = end.iter().map(Int::to_u8).eq(signature.iter().copied().map(Some));
    let (number, rest) = rest.split_last().filter(|_| is_signed)?;
    Some((usize::try_from(to_count(number)?).ok()?, rest))
}

/// Each lesson is a par above 0, a line of ASCII and a 0. The table's address and `LESSONS` follow.
fn lessons(words: &[Int]) -> Option<Vec<(u64, String)>> {
    let (start, rest) = before_signature(words, b"LESSONS")?;
    let lesson = |words: &[Int]| {
        let (par, text) =
            words.split_first().filter(|(_, text)| text.len() <= MAX_LESSON_LENGTH)?;
        let letter = |word: &Int| word.to_u8().filter(|byte| (b' '..=b'~').contains(byte));
        let text = text.iter().map(|word| letter(word).map(char::from)).collect::<Option<_>>()?;
        Some((to_count(par)?, text))
    };
    let (_, table) = rest.get(start..)?.split_last()?;
    table.split(|word| word.to_u8() == Some(0)).take(MAX_LESSONS).map(lesson).collect()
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
    fn lessons_come_first_and_renumber_no_level() {
        let with =
            |lessons: &str| ending_in(&format!("{lessons},76,69,83,83,79,78,83,1,30,1")).unwrap();
        let levels = with("5,72,105,0,7,0,1");
        let names: Vec<String> = levels.all().map(Levels::title).collect();
        assert_eq!(names, ["Lesson A", "Lesson B", "Level 1"]);
        let [a, b, one] = ["a", "B", "1"].map(|label| Levels::parse(label).unwrap());
        assert_eq!([a, b, one].map(|level| levels.par(level)), [5, 7, 30].map(Some));
        assert_eq!([a, one].map(|level| levels.teaching(level)), [Some("Hi"), None]);
        for invalid in ["5,27,0,1", "5,72,0,99", "-5,0,1", "0,1"] {
            assert!(with(invalid).all().eq([1]), "{invalid}");
        }
    }

    #[test]
    fn an_invalid_table_is_ignored() {
        for table in ["1,30,3", "1,0", "1,-30,1", "1,30,-1", "1,30,99999999999999999999999"] {
            assert_eq!(ending_in(table), None, "{table}");
        }
        assert_eq!(Levels::of(&intcode("99,1,30,1,76,69,86,69,76,84")), None);
    }
}
