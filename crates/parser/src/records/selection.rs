//! Walks to the values at a JSON Pointer. Only containers on the way there are entered, so the
//! parser's depth is all the state that the walk needs.

use alloc::string::String;
use alloc::vec::Vec;

use crate::error::Error;
use crate::grammar::Start;
use crate::pointer::{InvalidPointer, array_index, pointer_tokens};
use crate::pull::Pull;
use crate::source::Source;
use crate::stack::Kind;
use crate::state::State;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    Value,
    Children,
}

#[derive(Debug)]
pub(super) struct Selection {
    steps: Vec<Step>,
    reach: Reach,
    matches: u64,
}

#[derive(Debug)]
struct Step {
    key: String,
    index: Option<u64>,
}

impl Selection {
    pub(super) const ROOT: Self = Self { steps: Vec::new(), reach: Reach::Value, matches: 0 };

    pub(super) fn new(pointer: &str, reach: Reach) -> Result<Self, InvalidPointer> {
        let steps =
            pointer_tokens(pointer)?.map(|key| Step { index: array_index(&key), key: key.into() });
        Ok(Self { steps: steps.collect(), reach, matches: 0 })
    }

    pub(super) fn is_root(&self) -> bool {
        self.steps.is_empty() && self.reach == Reach::Value
    }

    pub(super) fn matches(&self) -> u64 {
        self.matches
    }

    /// Moves on until a selected value is due, or the root value has ended.
    pub(super) fn find<'a, S: Source<'a>>(&mut self, pull: &mut Pull<S>) -> Result<bool, Error> {
        pull.catch_up()?;
        while pull.engine.context.state != State::End {
            let depth = pull.frames();
            let step = depth.checked_sub(1).and_then(|at| self.steps.get(at));
            let kind = pull.engine.context.stack.kind;
            let is_on_the_way = match kind {
                Kind::Start => true,
                Kind::Array if !pull.next_element()? => continue,
                Kind::Array => {
                    step.is_none_or(|step| step.index == Some(pull.engine.context.stack.child))
                }
                Kind::Object => {
                    let Some(key) = pull.next_key()? else { continue };
                    let is_equal = step.is_none_or(|step| *pull.string(key) == step.key);
                    pull.enter_member()?;
                    is_equal
                }
            };
            if !is_on_the_way {
                pull.skip_due()?;
                continue;
            }
            let is_match = depth == self.steps.len();
            self.matches += u64::from(is_match);
            if depth >= self.steps.len() + usize::from(self.reach == Reach::Children) {
                return Ok(true);
            }
            let scalar = match pull.peek_value()? {
                Start::Array | Start::Object => {
                    pull.read_token()?;
                    continue;
                }
                Start::String => "a string",
                Start::Number => "a number",
                Start::True | Start::False => "a boolean",
                Start::Null => "null",
            };
            pull.skip_due()?;
            if is_match {
                return Err(pull.locate(Error::mismatch("an array or an object", scalar)));
            }
        }
        Ok(false)
    }
}
