//! The autopilot's search for a main routine and three functions that expand to a route.

use super::robot_move::{
    LONGEST_LINE, MAX_WORDS, NAMES, RobotMove, format_moves, parse_calls, parse_moves,
};

/// Only a route that repeats itself over and over comes near this.
const MAX_TRIES: u32 = 200_000;

/// The first four lines of a routine for `route`, beginning with the lines `given`.
pub(super) fn split(route: &[RobotMove], given: &[String]) -> Option<Vec<String>> {
    let given_functions: Vec<Vec<RobotMove>> =
        given.iter().skip(1).map(|line| parse_moves(line)).collect();
    let mut search = SplitSearch {
        given_main: given.first().map(|line| parse_calls(line)),
        main: Vec::new(),
        functions: std::array::from_fn(|index| given_functions.get(index).map(Vec::as_slice)),
        tries_left: MAX_TRIES,
    };
    search.cover(route).then(|| {
        let main =
            search.main.iter().map(|&function| NAMES[function]).collect::<Vec<_>>().join(",");
        // No line may be empty, even for a function that is never called.
        let functions =
            search.functions.map(|moves| format_moves(moves.unwrap_or(&[RobotMove::Left])));
        [main].into_iter().chain(functions).collect()
    })
}

struct SplitSearch<'a> {
    given_main: Option<Vec<usize>>,
    main: Vec<usize>,
    functions: [Option<&'a [RobotMove]>; 3],
    tries_left: u32,
}

impl<'a> SplitSearch<'a> {
    /// Extends the main routine to cover `rest`. Like `call` and `write`, it returns whether it could.
    fn cover(&mut self, rest: &'a [RobotMove]) -> bool {
        let given = self.given_main.as_ref().map(|main| main.get(self.main.len()).copied());
        if rest.is_empty() {
            return !self.main.is_empty() && given.flatten().is_none();
        } else if self.main.len() == MAX_WORDS || self.tries_left == 0 {
            return false;
        }
        self.tries_left -= 1;
        if let Some(function) = given {
            return function.is_some_and(|function| self.call(function, rest));
        }
        // Functions not yet written are all alike, so only the first of them is tried.
        let written = self.functions.iter().flatten().count();
        (0..NAMES.len().min(written + 1)).any(|function| self.call(function, rest))
    }

    fn call(&mut self, function: usize, rest: &'a [RobotMove]) -> bool {
        self.main.push(function);
        let covered = match self.functions[function] {
            Some(moves) => rest.strip_prefix(moves).is_some_and(|rest| self.cover(rest)),
            None => self.write(function, rest),
        };
        if !covered {
            self.main.pop();
        }
        covered
    }

    fn write(&mut self, function: usize, rest: &'a [RobotMove]) -> bool {
        for length in (1..=rest.len().min(MAX_WORDS)).rev() {
            let (moves, rest) = rest.split_at(length);
            self.functions[function] = Some(moves);
            if format_moves(moves).len() <= LONGEST_LINE && self.cover(rest) {
                return true;
            }
        }
        self.functions[function] = None;
        false
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::super::routine_line::RoutineLine;
    use super::*;

    fn expand(lines: &[String]) -> Vec<RobotMove> {
        parse_calls(&lines[0])
            .into_iter()
            .flat_map(|function| parse_moves(&lines[1 + function]))
            .collect()
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        #[test]
        fn any_routine_is_found_again_from_its_route_and_its_first_lines(
            main in "[ABC](,[ABC]){0,9}",
            functions in vec("[LR],(4|6|8|10|12)(,[LR],(4|6|8|10|12)){0,3}", 3),
            typed in 0..=4_usize,
        ) {
            let lines: Vec<String> = [main].into_iter().chain(functions).collect();
            let found = split(&expand(&lines), &lines[..typed]).unwrap();
            prop_assert_eq!(expand(&found), expand(&lines));
            prop_assert_eq!(&found[..typed], &lines[..typed]);
            for (question, line) in RoutineLine::ALL.iter().zip(&found) {
                prop_assert_eq!(question.validate_line(line), Ok(()));
            }
        }
    }

    #[test]
    fn a_route_that_never_repeats_cannot_be_split() {
        let route: Vec<RobotMove> = (1..40).map(RobotMove::Forward).collect();
        assert_eq!(split(&route, &[]), None);
    }
}
