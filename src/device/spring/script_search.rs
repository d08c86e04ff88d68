//! The autopilot's search for a script that crosses every course seen so far.
//!
//! The droid should never jump unless D is ground. The search adds to that up to three more
//! conditions, each of the form "a hole at one of these sensors, or ground at one of those".

use super::course::{Course, JUMP};
use super::script::{Gait, MAX_LINES, REGISTERS, Script};

const MAX_CONDITIONS: usize = 3;
const MAX_SENSORS_IN_A_CONDITION: u32 = 3;
/// This many tries take a few hundredths of a second.
const MAX_TRIES: u64 = 600_000;
const WORK_PER_TRY: u64 = 30;
const LANDING: JumpCondition = JumpCondition { holes: 0, ground: 1 << (JUMP - 1) };

/// Holds if any sensor in `holes` sees a hole, or any in `ground` sees ground. A is bit 0.
#[derive(Clone, Copy, Debug)]
struct JumpCondition {
    holes: u64,
    ground: u64,
}

impl JumpCondition {
    /// Every condition on the sensors of a gait, the simplest and nearest first.
    fn all(gait: Gait) -> Vec<Self> {
        let sets: Vec<u64> = (0..1_u64 << gait.sensors())
            .filter(|set| set.count_ones() <= MAX_SENSORS_IN_A_CONDITION)
            .collect();
        let mut all: Vec<Self> = (sets.iter())
            .flat_map(|&holes| sets.iter().map(move |&ground| Self { holes, ground }))
            .filter(|it| it.holes & it.ground == 0 && it.sensors() & LANDING.ground == 0)
            .filter(|it| (1..=MAX_SENSORS_IN_A_CONDITION).contains(&it.sensors().count_ones()))
            .collect();
        all.sort_by_key(|it| (it.sensors().count_ones(), it.sensors()));
        all
    }

    fn sensors(self) -> u64 {
        self.holes | self.ground
    }

    /// The tiles of a course at which this holds.
    fn tiles(self, course: Course) -> u64 {
        let seen = |sensor| course.holes >> (sensor + 1);
        members(self.holes)
            .map(seen)
            .chain(members(self.ground).map(|sensor| !seen(sensor)))
            .fold(0, |a, b| a | b)
    }

    /// The springscript that computes this into `register`, which is false beforehand if
    /// `is_clear`.
    fn lines(self, register: &str, is_clear: bool) -> Vec<String> {
        let line = |operation, source| format!("{operation} {source} {register}");
        let load = |sensor| match is_clear {
            true => vec![line("OR", sensor)],
            false => vec![line("NOT", sensor), line("NOT", register)],
        };
        let names = |set| members(set).map(|sensor| REGISTERS[sensor]).collect::<Vec<_>>();
        let (holes, mut ground) = (names(self.holes), names(self.ground));
        let mut lines = match holes[..] {
            [] => load(ground.remove(0)),
            [only] => vec![line("NOT", only)],
            [first, ref others @ ..] => {
                let others = others.iter().map(|sensor| line("AND", sensor));
                load(first).into_iter().chain(others).chain([line("NOT", register)]).collect()
            }
        };
        lines.extend(ground.into_iter().map(|sensor| line("OR", sensor)));
        lines
    }
}

fn members(set: u64) -> impl Iterator<Item = usize> {
    (0..Gait::Run.sensors()).filter(move |sensor| set >> sensor & 1 == 1)
}

fn write(conditions: &[JumpCondition]) -> Script {
    let mut lines = Vec::new();
    for (index, condition) in conditions.iter().enumerate() {
        lines.extend(condition.lines(if index == 0 { "J" } else { "T" }, index < 2));
        lines.extend((index > 0).then(|| "AND T J".to_owned()));
    }
    lines.push(if conditions.is_empty() { "OR D J" } else { "AND D J" }.to_owned());
    Script(lines)
}

/// A condition, and the tiles of each course at which it holds.
type CandidateCondition = (JumpCondition, Vec<u64>);

struct ScriptSearch<'a> {
    courses: &'a [Course],
    chosen: Vec<JumpCondition>,
    tries: u64,
}

impl ScriptSearch<'_> {
    /// Adds `more` conditions to those chosen, which let the droid jump from the tiles `allowed`.
    fn extend(
        &mut self,
        allowed: &[u64],
        candidates: &[&CandidateCondition],
        more: usize,
    ) -> Option<Script> {
        if more == 0 {
            let crossed = self.all_courses(allowed, allowed, is_crossed);
            return crossed
                .then(|| write(&self.chosen))
                .filter(|script| script.lines().len() <= MAX_LINES);
        }
        // A condition only ever takes jumps away, so one that blocks a course now always will.
        let test = if more == 1 { is_crossed } else { Course::can_be_crossed };
        let fit: Vec<&CandidateCondition> = candidates
            .iter()
            .copied()
            .filter(|(_, tiles)| self.all_courses(allowed, tiles, test))
            .collect();
        self.tries += candidates.len() as u64;
        for (index, (condition, tiles)) in fit.iter().enumerate() {
            let narrowed: Vec<u64> = allowed.iter().zip(tiles).map(|(a, b)| a & b).collect();
            if self.tries > MAX_TRIES {
                break;
            } else if narrowed != allowed {
                self.chosen.push(*condition);
                if let Some(script) = self.extend(&narrowed, &fit[index + 1..], more - 1) {
                    return Some(script);
                }
                self.chosen.pop();
            }
        }
        None
    }

    fn all_courses(&self, allowed: &[u64], tiles: &[u64], test: fn(Course, u64) -> bool) -> bool {
        // The newest course is the likeliest to fail, so it is tested first.
        (0..self.courses.len())
            .rev()
            .all(|index| test(self.courses[index], allowed[index] & tiles[index]))
    }
}

fn is_crossed(course: Course, allowed: u64) -> bool {
    course.is_crossed(|x| allowed >> x & 1 == 1)
}

/// Returns a script that crosses all of `courses`, if one is found, and the work done in
/// instructions.
pub(super) fn find_script(courses: &[Course], gait: Gait) -> (Option<Script>, u64) {
    let tiles = |condition: JumpCondition| {
        courses.iter().map(|&course| condition.tiles(course)).collect::<Vec<_>>()
    };
    let all: Vec<CandidateCondition> =
        JumpCondition::all(gait).into_iter().map(|it| (it, tiles(it))).collect();
    let candidates: Vec<&CandidateCondition> = all.iter().collect();
    let mut search = ScriptSearch { courses, chosen: Vec::new(), tries: 0 };
    let script =
        (0..=MAX_CONDITIONS).find_map(|count| search.extend(&tiles(LANDING), &candidates, count));
    (script, WORK_PER_TRY * search.tries)
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::super::script::jumps;
    use super::*;

    fn course(holes: u64) -> Course {
        Course { holes: holes << 5, gait: Gait::Run }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(100))]

        #[test]
        fn the_lines_written_for_conditions_jump_just_where_they_all_hold(
            conditions in vec(select(JumpCondition::all(Gait::Run)), 0..=MAX_CONDITIONS),
            holes in 0..1_u64 << 16,
        ) {
            let (course, code) = (course(holes), write(&conditions).compile(Gait::Run).unwrap());
            let tiles = conditions.iter().fold(LANDING.tiles(course), |tiles, it| tiles & it.tiles(course));
            for x in 0..course.end() {
                prop_assert_eq!(jumps(&code, course.ground(x)), tiles >> x & 1 == 1);
            }
        }

        #[test]
        fn courses_that_two_conditions_can_cross_get_a_script_that_crosses_them(
            conditions in vec(select(JumpCondition::all(Gait::Run)), 2),
            holes in vec(0..1_u64 << 9, 60),
        ) {
            let known = write(&conditions).compile(Gait::Run).unwrap();
            let courses: Vec<Course> = holes.into_iter().map(course).filter(|it| it.is_crossed_by(&known)).collect();
            let code = find_script(&courses, Gait::Run).0.unwrap().compile(Gait::Run).unwrap();
            prop_assert!(courses.iter().all(|course| course.is_crossed_by(&code)));
        }
    }

    #[test]
    fn a_hole_wider_than_a_jump_gets_no_script() {
        assert_eq!(find_script(&[course(0b1111)], Gait::Run).0, None);
    }
}
