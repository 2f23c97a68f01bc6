//! Every path that a release has had still names the same item.

use std::any::TypeId;

#[allow(unused_imports, reason = "it is enough that each path exists")]
mod imports {
    use stackjson::{
        Action, Array, BorrowedRawValue, Builder, Built, Category, CutScalar, Deserializer,
        Document, DocumentBuilder, DocumentParser, DocumentRecords, Error, ErrorKind, Event,
        Excerpt, Feed, Filter, FmtSink, FromFn, Index, Input, IntoSource, InvalidNumber,
        InvalidPath, InvalidPointer, IoSink, LiveValue, Map, Node, NonFinite, Number, NumberRef,
        Numeric, Options, Partial, Path, Pull, Push, PushDeserializer, PushRecords, RawValue,
        Reader, Records, Result, Serializer, Sink, Slice, Source, Span, Str, StreamDeserializer,
        Style, Transcoder, Value, ValueBuilder, WriteError, Writer, document, from_fn,
        from_partial, from_partial_with, from_reader, from_reader_with, from_slice,
        from_slice_with, from_str, from_str_with, from_value, json, lexer, map, parse,
        parse_partial, parse_partial_with, parse_reader, parse_reader_with, parse_with,
        to_raw_value, to_string, to_string_pretty, to_string_with, to_value, to_vec, to_vec_pretty,
        to_vec_with, to_writer, to_writer_pretty, to_writer_with, validate, validate_with,
    };
}

#[allow(unused_imports, reason = "it is enough that each path exists")]
mod imports_from_modules {
    use stackjson::de::{
        Deserializer, IoRead, Read, SliceRead, StrRead, StreamDeserializer, from_reader,
        from_slice, from_str,
    };
    use stackjson::error::{Category, Error, Result};
    use stackjson::ser::{
        CompactFormatter, Formatter, PrettyFormatter, Serializer, to_string, to_string_pretty,
        to_vec, to_vec_pretty, to_writer, to_writer_pretty,
    };
    use stackjson::value::{
        Index, Map, Number, RawValue, Value, from_value, to_raw_value, to_value,
    };
}

#[test]
fn a_short_path_names_the_item_of_its_module() {
    assert_eq!(TypeId::of::<stackjson::Span>(), TypeId::of::<stackjson::builders::Span>());
    assert_eq!(TypeId::of::<stackjson::Style>(), TypeId::of::<stackjson::writer::Style>());
    assert_eq!(TypeId::of::<stackjson::Map>(), TypeId::of::<stackjson::value::Map>());
}
