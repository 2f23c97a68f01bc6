use crate::error::WriteError;

/// What may be written next.
///
/// The first three states occur only in compact text without ASCII escapes. So one comparison
/// tells the fast path both that a call is in place and that no style applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Expects {
    Element,
    MemberValue,
    Key,
    StyledElement,
    StyledMemberValue,
    StyledKey,
    Root,
    End,
    /// The sink failed, and may have taken any part of the text.
    Failed,
}

impl Expects {
    #[cold]
    pub(super) fn refusal(self) -> WriteError {
        WriteError::Misplaced(match self {
            Self::Root | Self::MemberValue | Self::StyledMemberValue => "a value is due",
            Self::Element | Self::StyledElement => "an element or the end of the array is due",
            Self::Key | Self::StyledKey => "a key or the end of the object is due",
            Self::End => "the document is complete",
            Self::Failed => "an earlier write failed",
        })
    }
}
