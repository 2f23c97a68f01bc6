use crate::error::WriteError;

/// What may be written next.
///
/// The first three are for compact text, and the others for text that needs more care, so that one
/// comparison tells the common call from both a misplaced one and one with a style.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Due {
    Element,
    MemberValue,
    Key,
    StyledElement,
    StyledMemberValue,
    StyledKey,
    Root,
    End,
    /// The sink failed, and may have taken any part of the text.
    Nothing,
}

impl Due {
    #[cold]
    pub(super) fn refusal(self) -> WriteError {
        WriteError::Misplaced(match self {
            Self::Root | Self::MemberValue | Self::StyledMemberValue => "a value is due",
            Self::Element | Self::StyledElement => "an element or the end of the array is due",
            Self::Key | Self::StyledKey => "a key or the end of the object is due",
            Self::End => "the document is complete",
            Self::Nothing => "an earlier write failed",
        })
    }
}
