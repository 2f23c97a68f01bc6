//! [`LiveValue`], the value of a document that is still arriving.

mod tree;

use core::{fmt, mem};

use stackjson_parser::{Error, Options, Pending, Push, parse_partial_with};

use crate::{Value, ValueBuilder};
use tree::GrowingTree;

/// Up to this length, a number that is still arriving is converted again after every chunk.
const SHORT_NUMBER_BYTES: usize = 1024;

/// The value of a document so far, kept up to date as its chunks arrive.
///
/// After each chunk, the value is what [`parse_partial`](stackjson_parser::parse_partial) would make
/// of all the chunks so far, with the unfinished string or number in it. Only such a number is parsed again,
/// so the total cost is linear in the input. Each look at the value also costs a step for each
/// container that is open.
///
/// The one exception is a number of more than 1,024 bytes, which is brought up to date only each time
/// that it has grown by an eighth, and when it ends.
///
/// ```
/// # use stackjson_value as stackjson;
/// use stackjson::LiveValue;
///
/// let mut live = LiveValue::new();
/// live.feed(r#"{"answer": "Hel"#)?;
/// assert_eq!(live.value().unwrap()["answer"], "Hel");
/// live.feed(r#"lo"}"#)?;
/// assert_eq!(live.finish()?["answer"], "Hello");
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
pub struct LiveValue {
    /// Its builder is swapped with `tree` for the length of a call.
    push: Push<'static, GrowingTree>,
    tree: GrowingTree,
    options: Options,
}

impl LiveValue {
    /// Starts a document, with the default options.
    pub fn new() -> Self {
        Self::with_options(&Options::new())
    }

    /// Starts a document.
    pub fn with_options(options: &Options) -> Self {
        let push = Push::with_options(GrowingTree::new(), options);
        Self { push, tree: GrowingTree::new(), options: options.clone() }
    }

    /// Parses the next bytes of the document, which may be cut anywhere.
    ///
    /// # Errors
    ///
    /// As soon as the input is known to be bad or to pass a limit, and at every later call. The value
    /// keeps what was complete before the fault, and may keep part of the bad token.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Result<(), Error> {
        self.feed_bytes(chunk.as_ref())
    }

    /// The value so far, or `None` if none has begun.
    pub fn value(&self) -> Option<&Value> {
        self.tree.root()
    }

    /// The value so far as a `T`, or `None` if too little has arrived to make one. It never shows a
    /// value that the rest of the document can contradict, except for a string that is still growing.
    ///
    /// - A cut number is held back, and so is a cut string that is the name of an enum's variant.
    /// - An unfinished last element or member is left out until it fits. So give a default to each
    ///   field that you want to see the others without.
    /// - An unfinished raw value is held back. So is an unfinished array or object in an untagged or
    ///   internally tagged enum or a flattened field, where serde does not say what type it is for.
    ///
    /// Each call decodes the whole value again.
    ///
    /// ```
    /// # mod stackjson { pub use stackjson_value as partial; }
    /// let mut live = stackjson::partial::LiveValue::new();
    /// live.feed(r#"[["Ada", 36], ["Grace", 4"#)?;
    /// assert_eq!(live.decode::<Vec<(&str, u8)>>()?, Some(vec![("Ada", 36)]));
    /// # Ok::<(), stackjson_parser::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a finished value does not fit `T`, or `T` passes `max_typed_depth`. The error has a path, but
    /// no position.
    #[cfg(feature = "serde")]
    pub fn decode<'v, T: serde_core::Deserialize<'v>>(&'v self) -> Result<Option<T>, Error> {
        let Some(root) = self.value() else { return Ok(None) };
        crate::serde::decode_growing(root, &self.tree.unfinished(), self.options.typed_depth())
    }

    /// Whether the root value has ended. A number or literal at the root ends only at the byte
    /// after it, or at [`finish`](Self::finish). A fault in the text after it changes nothing here.
    pub fn is_complete(&self) -> bool {
        self.push.is_complete()
    }

    /// Ends the input, and gives the whole value.
    ///
    /// # Errors
    ///
    /// If the document is not whole, or has already failed.
    pub fn finish(mut self) -> Result<Value, Error> {
        self.lend_tree();
        self.push.finish()
    }

    fn feed_bytes(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.lend_tree();
        let fed = self.push.feed(bytes);
        let tree = &mut self.tree;
        mem::swap(self.push.builder_mut(), tree);
        match self.push.pending().filter(|_| fed.is_ok()) {
            Some(Pending::String(text)) => tree.show_string(text),
            Some(Pending::Text(text)) if is_worth_converting(text.len(), tree.shown_len()) => {
                let partial = parse_partial_with(text, ValueBuilder::new(), &self.options);
                if let Some(value) = partial.ok().and_then(|partial| partial.into_value()) {
                    tree.show(value);
                }
                tree.set_shown_len(text.len());
            }
            _ => {}
        }
        fed
    }

    fn lend_tree(&mut self) {
        self.tree.take_apart();
        mem::swap(self.push.builder_mut(), &mut self.tree);
    }
}

/// Converting a number takes time in proportion to its length, so doing it after every chunk of a
/// very long one would be quadratic.
fn is_worth_converting(len: usize, shown_len: usize) -> bool {
    len <= SHORT_NUMBER_BYTES || len >= shown_len + shown_len / 8
}

impl Default for LiveValue {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for LiveValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LiveValue").field("value", &self.value()).finish_non_exhaustive()
    }
}
