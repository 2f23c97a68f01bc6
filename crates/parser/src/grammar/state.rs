/// What the grammar is waiting for: one row of the table in `docs/architecture.md`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    /// After the root value.
    End,
    /// After an element.
    ArrayNext,
    /// After a member.
    ObjectNext,
    /// After `{`.
    ObjectFirst,
    /// After `,` in an object.
    Key,
    /// After `[`.
    ArrayFirst,
    /// Before the root value.
    Root,
    /// After `,` in an array.
    Element,
    /// After `:`.
    MemberValue,
    /// After a key.
    Colon,
}

impl State {
    /// Whether a value may come next.
    pub(crate) fn takes_value(self) -> bool {
        matches!(self, Self::Root | Self::Element | Self::MemberValue | Self::ArrayFirst)
    }

    /// Whether the innermost frame has a child that is due or has been read only in part.
    #[inline(always)]
    pub(crate) fn is_inside_child(self) -> bool {
        matches!(self, Self::Root | Self::Element | Self::MemberValue | Self::Colon)
    }

    /// The tokens that this state accepts in strict JSON, for an error message. It is `None` if only
    /// the end of the document may come.
    pub(crate) fn expects(self) -> Option<&'static str> {
        Some(match self {
            Self::Root | Self::Element | Self::MemberValue => "a value",
            Self::ArrayFirst => "a value or `]`",
            Self::ArrayNext => "`,` or `]`",
            Self::ObjectFirst => "a key or `}`",
            Self::Key => "a key",
            Self::Colon => "`:`",
            Self::ObjectNext => "`,` or `}`",
            Self::End => return None,
        })
    }
}
