//! [`Tee`], the builder that feeds two others.

mod side;

use stackjson_builder::{Builder, Comment, NumberRef, Span, Str};

use side::{Side, SideKey};

/// Feeds one document to two builders, and gives both of their outputs.
///
/// Each gets just the calls that it would get from a parse of its own. So each declines for itself,
/// and a value is skipped only if both decline it. For more than two, put a `Tee` in a `Tee`.
///
/// If either fails, both are abandoned. If the right fails only in `finish`, the left's output has
/// been made by then and is dropped, so put a tree that drops by recursion on the right.
///
/// ```
/// # mod stackjson { pub use stackjson_parser::*; pub mod builders { pub use stackjson_value::*; } pub use stackjson_writer as writer; }
/// use stackjson::builders::{Tee, ValueBuilder};
/// use stackjson::writer::{Style, Writer};
///
/// let both = Tee::new(Writer::for_string(Style::compact()), ValueBuilder::new());
/// let (text, value) = stackjson::parse("[ 1.50 ]", both).unwrap();
/// assert_eq!((text.as_str(), value[0].as_f64()), ("[1.50]", Some(1.5)));
/// ```
#[derive(Clone, Debug)]
pub struct Tee<L, R> {
    left: Side<L>,
    right: Side<R>,
}

/// The error of one of the builders in a [`Tee`]. If both would fail at one call, it is the left's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TeeError<L, R> {
    /// The left builder's.
    #[error("{0}")]
    Left(L),
    /// The right builder's.
    #[error("{0}")]
    Right(R),
}

impl<L, R> Tee<L, R> {
    /// Pass `&mut builder` for either, to keep it.
    pub const fn new(left: L, right: R) -> Self {
        Self { left: Side::new(left), right: Side::new(right) }
    }
}

/// Pairs what the left side has made with the result of the right's call. If that has failed,
/// `$discard` takes back the left's part.
macro_rules! then_right {
    ($tee:ident, $discard:ident($left_part:ident), $right_call:expr) => {
        match $right_call {
            Ok(made) => Ok(($left_part, made)),
            Err(error) => {
                $tee.left.$discard($left_part);
                Err(TeeError::Right(error))
            }
        }
    };
}

/// What the left side's call has made. If it has failed, `$discard` takes back the right's part.
macro_rules! left_first {
    ($tee:ident, $left_call:expr, $discard:ident($right_part:ident)) => {
        match $left_call {
            Ok(made) => made,
            Err(error) => {
                $tee.right.$discard($right_part);
                return Err(TeeError::Left(error));
            }
        }
    };
}

impl<'a, L: Builder<'a>, R: Builder<'a>> Builder<'a> for Tee<L, R> {
    type Value = (Option<L::Value>, Option<R::Value>);
    type Array = (Option<L::Array>, Option<R::Array>);
    type Object = (Option<L::Object>, Option<R::Object>);
    type Key = (SideKey<L::Key>, SideKey<R::Key>);
    type Output = (L::Output, R::Output);
    type Error = TeeError<L::Error, R::Error>;

    const IGNORES_STRINGS: bool = L::IGNORES_STRINGS && R::IGNORES_STRINGS;
    const READS_COMMENTS: bool = L::READS_COMMENTS || R::READS_COMMENTS;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn null(&mut self, span: Span) -> Result<Self::Value, Self::Error> {
        let left = self.left.null(span).map_err(TeeError::Left)?;
        then_right!(self, discard_value(left), self.right.null(span))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn boolean(&mut self, value: bool, span: Span) -> Result<Self::Value, Self::Error> {
        let left = self.left.boolean(value, span).map_err(TeeError::Left)?;
        then_right!(self, discard_value(left), self.right.boolean(value, span))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number(&mut self, number: NumberRef<'_>, span: Span) -> Result<Self::Value, Self::Error> {
        let left = self.left.number(number, span).map_err(TeeError::Left)?;
        then_right!(self, discard_value(left), self.right.number(number, span))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn string(&mut self, string: Str<'a, '_>, span: Span) -> Result<Self::Value, Self::Error> {
        let left = self.left.string(string, span).map_err(TeeError::Left)?;
        then_right!(self, discard_value(left), self.right.string(string, span))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin_array(&mut self, span: Span) -> Result<Self::Array, Self::Error> {
        let left = self.left.begin_array(span).map_err(TeeError::Left)?;
        then_right!(self, discard_array(left), self.right.begin_array(span))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element(
        &mut self,
        array: &mut Self::Array,
        (left, right): Self::Value,
    ) -> Result<(), Self::Error> {
        left_first!(self, self.left.element(&mut array.0, left), discard_value(right));
        self.right.element(&mut array.1, right).map_err(TeeError::Right)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_array(
        &mut self,
        (left, right): Self::Array,
        span: Span,
    ) -> Result<Self::Value, Self::Error> {
        let left = left_first!(self, self.left.end_array(left, span), discard_array(right));
        then_right!(self, discard_value(left), self.right.end_array(right, span))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin_object(&mut self, span: Span) -> Result<Self::Object, Self::Error> {
        let left = self.left.begin_object(span).map_err(TeeError::Left)?;
        then_right!(self, discard_object(left), self.right.begin_object(span))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key(
        &mut self,
        object: &mut Self::Object,
        key: Str<'a, '_>,
        span: Span,
    ) -> Result<Self::Key, Self::Error> {
        let left = self.left.key(&mut object.0, key, span).map_err(TeeError::Left)?;
        Ok((left, self.right.key(&mut object.1, key, span).map_err(TeeError::Right)?))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member(
        &mut self,
        object: &mut Self::Object,
        key: Self::Key,
        (left, right): Self::Value,
    ) -> Result<(), Self::Error> {
        left_first!(self, self.left.member(&mut object.0, key.0, left), discard_value(right));
        self.right.member(&mut object.1, key.1, right).map_err(TeeError::Right)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_object(
        &mut self,
        (left, right): Self::Object,
        span: Span,
    ) -> Result<Self::Value, Self::Error> {
        let left = left_first!(self, self.left.end_object(left, span), discard_object(right));
        then_right!(self, discard_value(left), self.right.end_object(right, span))
    }

    fn finish(&mut self, (left, right): Self::Value) -> Result<Self::Output, Self::Error> {
        let left = left_first!(self, self.left.finish(left), discard_value(right));
        Ok((left, self.right.finish(right).map_err(TeeError::Right)?))
    }

    #[inline(always)]
    fn declines_array(&mut self, _: &Self::Array) -> bool {
        self.left.is_muted && self.right.is_muted
    }

    #[inline(always)]
    fn declines_object(&mut self, _: &Self::Object) -> bool {
        self.left.is_muted && self.right.is_muted
    }

    #[inline(always)]
    fn declines_member(&mut self, _: &Self::Object, _: &Self::Key) -> bool {
        self.left.is_muted && self.right.is_muted
    }

    #[inline]
    fn retract_key(&mut self, object: &mut Self::Object, key: Self::Key) {
        self.left.retract_key(&mut object.0, key.0);
        self.right.retract_key(&mut object.1, key.1);
    }

    fn comment(&mut self, comment: Comment<'_>, span: Span) {
        self.left.comment(comment, span);
        self.right.comment(comment, span);
    }

    fn blank_line(&mut self) {
        self.left.blank_line();
        self.right.blank_line();
    }

    fn discard_value(&mut self, (left, right): Self::Value) {
        self.left.discard_value(left);
        self.right.discard_value(right);
    }

    fn discard_array(&mut self, (left, right): Self::Array) {
        self.left.discard_array(left);
        self.right.discard_array(right);
    }

    fn discard_object(&mut self, (left, right): Self::Object) {
        self.left.discard_object(left);
        self.right.discard_object(right);
    }

    fn abandon(&mut self) {
        self.left.abandon();
        self.right.abandon();
    }
}
