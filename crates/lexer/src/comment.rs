//! Passes over `// line` and `/* block */` comments, keeping none of their text.

use crate::lexer::{Halt, Lexer, Unfinished};
use crate::problem::Expected;

/// How far a comment has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comment {
    Slash,
    Line,
    Block,
    BlockAfterStar,
}

impl Lexer {
    /// Reads on from where scanning stopped to the end of the comment.
    pub(crate) fn eat_comment(&mut self, text: &str, mut comment: Comment) -> Result<(), Halt> {
        let mut end = None;
        for (position, byte) in (self.scanned..self.end).map(|at| (at, text.as_bytes()[at])) {
            comment = match (comment, byte) {
                (Comment::Slash, b'/') => Comment::Line,
                (Comment::Slash, b'*') => Comment::Block,
                (Comment::Slash, _) => {
                    return Err(self.fail_at(text, position, Expected::CommentStart));
                }
                (Comment::Line, b'\n' | b'\r') | (Comment::BlockAfterStar, b'/') => {
                    end = Some(position + 1);
                    break;
                }
                (Comment::Line, _) => Comment::Line,
                (_, b'*') => Comment::BlockAfterStar,
                (_, _) => Comment::Block,
            };
        }
        self.rescan_from(end.unwrap_or(self.end));
        if end.is_some() || (comment == Comment::Line && self.is_at_end_of_input()) {
            self.unfinished = Unfinished::Nothing;
            return Ok(());
        }
        self.unfinished = Unfinished::Comment(comment);
        Err(self.run_out(match comment {
            Comment::Slash => Expected::CommentStart,
            _ => Expected::CommentEnd,
        }))
    }
}
