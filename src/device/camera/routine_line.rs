//! The five lines that program the vacuum robot: how each is normalised and checked.

use super::robot_move::{LONGEST_LINE, parse_call, parse_move};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RoutineLine {
    Main,
    Function,
    Feed,
}

impl RoutineLine {
    /// The lines, in the order in which the program asks for them.
    pub(crate) const ALL: [Self; 5] =
        [Self::Main, Self::Function, Self::Function, Self::Function, Self::Feed];

    /// Normalises a typed line: `l8 r 12` becomes `L,8,R,12`.
    pub(crate) fn normalise(self, typed: &str) -> String {
        if self == Self::Feed {
            return match typed.trim().to_lowercase().as_str() {
                "yes" => "y".into(),
                "no" => "n".into(),
                other => other.into(),
            };
        }
        let mut line = String::new();
        let mut in_number = false;
        for character in typed.chars() {
            let is_digit = character.is_ascii_digit();
            if character != ',' && !character.is_whitespace() {
                if !(line.is_empty() || in_number && is_digit) {
                    line.push(',');
                }
                line.push(character.to_ascii_uppercase());
            }
            in_number = is_digit;
        }
        line
    }

    /// Checks a normalised line as the program would.
    pub(crate) fn validate_line(self, line: &str) -> Result<(), String> {
        let mut words = line.split(',');
        let length = line.chars().count();
        Err(match self {
            Self::Feed if matches!(line, "y" | "n") => return Ok(()),
            Self::Feed => "the video feed is y or n".into(),
            _ if length > LONGEST_LINE => {
                format!("that is {length} characters, and a line holds {LONGEST_LINE}")
            }
            Self::Main if !words.all(|word| parse_call(word).is_some()) => {
                "the main routine calls A, B and C, as in A,B,A".into()
            }
            Self::Function if !words.all(|word| parse_move(word).is_some()) => {
                "a function holds L, R and distances, as in L,8,R,12".into()
            }
            _ => return Ok(()),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_spaces_and_missing_commas_are_normalised() {
        assert_eq!(RoutineLine::Function.normalise(" l8 r, 12,,3 4\r"), "L,8,R,12,3,4");
        assert_eq!(RoutineLine::Main.normalise("abac"), "A,B,A,C");
        assert_eq!(RoutineLine::Feed.normalise("Yes "), "y");
    }

    #[test]
    fn a_line_may_have_twenty_characters_and_no_more() {
        assert_eq!(RoutineLine::Function.validate_line("L,10,R,10,L,10,R,100"), Ok(()));
        assert!(
            RoutineLine::Function
                .validate_line("L,10,R,10,L,10,R,1000")
                .unwrap_err()
                .contains("21")
        );
    }

    #[test]
    fn each_question_refuses_the_others_words_and_an_empty_line() {
        for (question, wrong) in
            [(RoutineLine::Main, "L"), (RoutineLine::Function, "A"), (RoutineLine::Feed, "A")]
        {
            assert!(question.validate_line(wrong).is_err() && question.validate_line("").is_err());
        }
    }
}
