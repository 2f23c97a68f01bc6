use alloc::string::String;

use crate::{Comment, NumberRef, Span, Str};

/// Makes a data model out of the parts of a JSON document.
///
/// You supply the types and the parser drives their life cycle. For `{"a":[1]}` it calls:
///
/// | call | gives |
/// | --- | --- |
/// | [`begin_object`](Self::begin_object) | an `Object`, which the parser keeps |
/// | [`key`](Self::key) | a `Key`, which the parser keeps |
/// | [`begin_array`](Self::begin_array) | an `Array`, which the parser keeps |
/// | [`number`](Self::number) | a `Value` |
/// | [`element`](Self::element) | nothing; it adds that `Value` to the `Array` |
/// | [`end_array`](Self::end_array) | a `Value`, made from the `Array` |
/// | [`member`](Self::member) | nothing; it adds the `Key` and that `Value` to the `Object` |
/// | [`end_object`](Self::end_object) | a `Value`, made from the `Object` |
/// | [`finish`](Self::finish) | the `Output` |
///
/// With `()` for each type, a builder is a SAX handler; `()` itself is the builder that does
/// nothing. `&mut B` is a builder too, so you can keep yours after the parse, or use it for many
/// documents in turn.
///
/// `'a` is the lifetime of the input, from which [strings](Str) may borrow. A builder that keeps
/// no borrow should be implemented for every `'a`, and then works on streams as well.
///
/// Every key and value comes with its [`Span`]. The calls are inlined, so a span that you ignore
/// is never computed.
///
/// # Failure
///
/// Any step can return your own error, which the caller gets back with a position and a path.
/// After any failure, yours or the parser's, the values and containers that the parser still holds
/// come back through the `discard_*` methods, innermost first, and then [`abandon`](Self::abandon)
/// is called. Keys that wait for a value are dropped. If your type has a recursive `Drop` and you
/// parse with no depth limit, take it apart there.
///
/// # Wrapping a builder
///
/// A builder may rely on being called in the order above. So one that wraps another should pass on
/// the methods that have defaults too, above all [`retract_key`](Self::retract_key) and
/// [`abandon`](Self::abandon). To leave out a member, [decline](Self::declines_member) it.
///
/// Where a builder's `Key` or `Value` is `()`, that stands for the one that it made last, so a
/// wrapper cannot keep one back and add it after making another.
///
/// `ValueBuilder` and `DocumentBuilder` leave out any key or value that is made but never added.
/// If they cannot tell what a wrapper meant, they panic with a message that names the missed call.
/// Neither ever gives data from an earlier document. `Writer` writes each value as it is made, so a
/// wrapper has to leave a value out before making it.
///
/// # Example
///
/// ```
/// # use stackjson_builder as stackjson;
/// use std::convert::Infallible;
/// use stackjson::{Builder, NumberRef, Span, Str};
///
/// /// Adds up every number in a document.
/// struct Sum;
///
/// type Step<T> = Result<T, Infallible>;
///
/// impl<'a> Builder<'a> for Sum {
///     type Value = f64;
///     type Array = f64;
///     type Object = f64;
///     type Key = ();
///     type Output = f64;
///     type Error = Infallible;
///
///     fn null(&mut self, _: Span) -> Step<f64> { Ok(0.0) }
///     fn boolean(&mut self, _: bool, _: Span) -> Step<f64> { Ok(0.0) }
///     fn number(&mut self, number: NumberRef<'_>, _: Span) -> Step<f64> { Ok(number.to_f64()) }
///     fn string(&mut self, _: Str<'a, '_>, _: Span) -> Step<f64> { Ok(0.0) }
///     fn begin_array(&mut self, _: Span) -> Step<f64> { Ok(0.0) }
///     fn element(&mut self, sum: &mut f64, value: f64) -> Step<()> { Ok(*sum += value) }
///     fn end_array(&mut self, sum: f64, _: Span) -> Step<f64> { Ok(sum) }
///     fn begin_object(&mut self, _: Span) -> Step<f64> { Ok(0.0) }
///     fn key(&mut self, _: &mut f64, _: Str<'a, '_>, _: Span) -> Step<()> { Ok(()) }
///     fn member(&mut self, sum: &mut f64, _: (), value: f64) -> Step<()> { Ok(*sum += value) }
///     fn end_object(&mut self, sum: f64, _: Span) -> Step<f64> { Ok(sum) }
///     fn finish(&mut self, root: f64) -> Step<f64> { Ok(root) }
/// }
///
/// assert_eq!(Sum.number(NumberRef::from(2.5), Span::default()), Ok(2.5));
/// ```
pub trait Builder<'a> {
    /// A finished value of any kind.
    type Value;
    /// An array that is still being filled.
    type Array;
    /// An object that is still being filled.
    type Object;
    /// A key that waits for its value.
    type Key;
    /// The result of a parse.
    type Output;
    /// Your reason for refusing a document; [`Infallible`](core::convert::Infallible) if you never do.
    type Error;

    /// Set this if [`string`](Self::string) never looks at its text. The parser then checks string
    /// values without unescaping or buffering them, and may pass any text. Keys are not affected.
    const IGNORES_STRINGS: bool = false;

    /// If your `Array`, `Object` and `Key` have no size, give one of each here. The parser then makes
    /// them up as needed instead of counting them, which is a little faster, and never calls
    /// `discard_array` or `discard_object`. It is ignored if any of them has a size.
    const BLANK_STATES: Option<(Self::Array, Self::Object, Self::Key)> = None;

    /// Set this to have [`comment`](Self::comment) and [`blank_line`](Self::blank_line) called. Parsing
    /// is then slower, and each comment is held in memory, under `max_token_bytes`.
    const READS_COMMENTS: bool = false;

    /// Makes `null`.
    fn null(&mut self, span: Span) -> Result<Self::Value, Self::Error>;

    /// Makes `true` or `false`.
    fn boolean(&mut self, value: bool, span: Span) -> Result<Self::Value, Self::Error>;

    /// Makes a number.
    fn number(&mut self, number: NumberRef<'_>, span: Span) -> Result<Self::Value, Self::Error>;

    /// Makes a string. The text is unescaped, and the span includes the quotes.
    fn string(&mut self, string: Str<'a, '_>, span: Span) -> Result<Self::Value, Self::Error>;

    /// Starts an array. The span is that of the `[`.
    fn begin_array(&mut self, span: Span) -> Result<Self::Array, Self::Error>;

    /// Adds a finished element to its array.
    fn element(&mut self, array: &mut Self::Array, value: Self::Value) -> Result<(), Self::Error>;

    /// Finishes an array. The span is that of the `]`; see [`Span::to`] for the whole.
    fn end_array(&mut self, array: Self::Array, span: Span) -> Result<Self::Value, Self::Error>;

    /// Starts an object. The span is that of the `{`.
    fn begin_object(&mut self, span: Span) -> Result<Self::Object, Self::Error>;

    /// Makes the key of the next member, before any call for its value. Duplicates are included.
    fn key(
        &mut self,
        object: &mut Self::Object,
        key: Str<'a, '_>,
        span: Span,
    ) -> Result<Self::Key, Self::Error>;

    /// Adds a finished member to its object.
    fn member(
        &mut self,
        object: &mut Self::Object,
        key: Self::Key,
        value: Self::Value,
    ) -> Result<(), Self::Error>;

    /// Finishes an object. The span is that of the `}`; see [`Span::to`] for the whole.
    fn end_object(&mut self, object: Self::Object, span: Span) -> Result<Self::Value, Self::Error>;

    /// Turns the root into the result, once the value is known to be valid. For a whole document,
    /// that includes checking that nothing follows it.
    fn finish(&mut self, root: Self::Value) -> Result<Self::Output, Self::Error>;

    /// Asked once after [`begin_array`](Self::begin_array). On `true` the elements are validated
    /// but not built, and the next call is [`end_array`](Self::end_array).
    #[inline]
    fn declines_array(&mut self, _array: &Self::Array) -> bool {
        false
    }

    /// Asked once after [`begin_object`](Self::begin_object). On `true` the members are validated
    /// but not built, and the next call is [`end_object`](Self::end_object).
    #[inline]
    fn declines_object(&mut self, _object: &Self::Object) -> bool {
        false
    }

    /// Asked once after [`key`](Self::key). On `true` the key is [retracted](Self::retract_key),
    /// and its value is validated but not built.
    #[inline]
    fn declines_member(&mut self, _object: &Self::Object, _key: &Self::Key) -> bool {
        false
    }

    /// Takes back a key that will get no value, though its object goes on or ends normally: you
    /// declined the member, or partial input stops short of it. The default drops the key, which is
    /// right unless [`key`](Self::key) has already recorded it somewhere.
    #[inline]
    fn retract_key(&mut self, _object: &mut Self::Object, _key: Self::Key) {}

    /// If you copy strings to the end of a buffer, lend it here, and the parser can unescape one
    /// straight into it. It may ask before the string value at `offset`. It then either appends the
    /// text and calls [`buffered_string`](Self::buffered_string), or leaves the buffer as it was.
    #[inline(always)]
    fn string_buffer(&mut self, _offset: u64) -> Option<&mut String> {
        None
    }

    /// Makes a string whose text the parser has appended to the [buffer](Self::string_buffer), from
    /// byte `start` on. The default takes it out again and calls [`string`](Self::string); it
    /// panics if the buffer is not lent a second time.
    fn buffered_string(&mut self, start: usize, span: Span) -> Result<Self::Value, Self::Error> {
        let buffer = self.string_buffer(span.start()).expect("the builder has lent a buffer");
        let text = buffer.split_off(start);
        self.string(Str::transient(&text), span)
    }

    /// Tells of a comment, between the calls for the tokens around it, if you have set
    /// [`READS_COMMENTS`](Self::READS_COMMENTS) and the options allow comments.
    ///
    /// Those in a part that you have declined are left out. So are those around a value that is one of
    /// many, from `Records`, `PushRecords` or `Pull`.
    #[inline]
    fn comment(&mut self, _comment: Comment<'_>, _span: Span) {}

    /// Tells that one or more blank lines stand before the next token or comment, and after the last,
    /// if you have set [`READS_COMMENTS`](Self::READS_COMMENTS).
    #[inline]
    fn blank_line(&mut self) {}

    /// Takes back a finished value after a failure. The default drops it.
    fn discard_value(&mut self, _value: Self::Value) {}

    /// Takes back an unfinished array after a failure. The default drops it.
    fn discard_array(&mut self, _array: Self::Array) {}

    /// Takes back an unfinished object after a failure. The default drops it.
    fn discard_object(&mut self, _object: Self::Object) {}

    /// Ends a document that failed, was cut off before any value, or whose parser was dropped. A
    /// builder with state of its own resets it here, since the next call may start a document.
    fn abandon(&mut self) {}
}
