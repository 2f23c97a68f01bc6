/// A comment, as a builder that [reads comments](crate::Builder::READS_COMMENTS) is given it.
///
/// ```
/// # mod stackjson { pub use stackjson_builder as builders; }
/// use stackjson::builders::Comment;
///
/// let comment = Comment::new("// why").unwrap();
/// assert_eq!((comment.contents(), comment.is_block()), (" why", false));
/// assert_eq!(Comment::new("/* one */ 2 /* three */"), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Comment<'s> {
    text: &'s str,
    starts_line: bool,
}

impl<'s> Comment<'s> {
    /// Takes the text of exactly one comment, with its `//`, or its `/*` and `*/`.
    pub fn new(text: &'s str) -> Option<Self> {
        let is_one_comment = match text.split_at_checked(2)? {
            ("//", rest) => !rest.contains(['\n', '\r']),
            ("/*", rest) => rest.split_once("*/").is_some_and(|(_, after)| after.is_empty()),
            _ => false,
        };
        is_one_comment.then_some(Self { text, starts_line: false })
    }

    /// Sets whether it [starts its line](Self::starts_line), which a new one does not.
    #[must_use]
    pub fn starting_line(self, starts_line: bool) -> Self {
        Self { starts_line, ..self }
    }

    /// The comment as it is spelled, without the line break after it.
    pub fn text(&self) -> &'s str {
        self.text
    }

    /// The text without the `//`, or the `/*` and `*/`.
    pub fn contents(&self) -> &'s str {
        &self.text[2..self.text.len() - if self.is_block() { 2 } else { 0 }]
    }

    /// Whether it is a `/* block */`, not a `// line`.
    pub fn is_block(&self) -> bool {
        self.text.starts_with("/*")
    }

    /// Whether only spaces and tabs stand before it on its line.
    pub fn starts_line(&self) -> bool {
        self.starts_line
    }
}
