//! Traits that the public types have, and that a change to a private field could take away.

use std::fmt::Debug;
use std::fs::File;
use std::hash::{BuildHasher, RandomState};

use stackjson::*;

macro_rules! shared_between_threads {
    ($($type:ty),* $(,)?) => {{
        fn check<T: Send + Sync + Unpin + Debug>() {}
        $(check::<$type>();)*
    }};
}

#[test]
fn every_public_type_can_be_shared_between_threads() {
    shared_between_threads! {
        NumberRef, Numeric, InvalidNumber, Span, Str, lexer::Tokens, lexer::Token, lexer::Error,
        Error, Excerpt, InvalidPointer, Options, Partial<Value>, Event, Transcoder<File>,
        Pull<Slice>, Pull<Reader<File>>, Records<Reader<File>>, Built<Slice, ValueBuilder>,
        Push<ValueBuilder>, PushRecords<DocumentBuilder>,
        Style, WriteError, Writer<String>, Writer<FmtSink<String>>, Writer<IoSink<File>>,
        Value, Array, Number, Map, map::Entry, map::Iter, map::IterMut, map::IntoIter,
        Document, DocumentParser, Node, document::Elements, document::Members,
        Deserializer<Slice>, StreamDeserializer<Slice, Value>, Serializer<File>,
        RawValue, BorrowedRawValue,
    }
}

#[test]
fn a_string_is_ordered_and_hashed_by_its_text_alone() {
    let hasher = RandomState::new();
    assert_eq!(hasher.hash_one(Str::borrowed("a")), hasher.hash_one(Str::transient("a")));
    assert!(Str::transient("a") < Str::borrowed("b") && Str::borrowed("b") < Str::transient("c"));
}
