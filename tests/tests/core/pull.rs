//! Events, skipping and building on request.

use stackjson::{Event, Pull, Reader, ValueBuilder};
use stackjson_tests::readers::{Pieces, cuttings};

#[test]
fn each_event_has_its_path_and_depth() {
    let text = br#"{"a/":[1,[],{"\n":null}],"b":{}}"#;
    for pieces in cuttings(text) {
        let (mut pull, mut places) = (Pull::new(Reader::new(Pieces::new(&pieces))), Vec::new());
        assert_eq!((pull.depth(), pull.path()), (0, String::new()));
        while pull.next_event().unwrap().is_some() {
            places.push(format!("{}{}", pull.depth(), pull.path()));
        }
        let expected = "1 1/a~1 2/a~1 2/a~1/0 3/a~1/1 2/a~1/1 3/a~1/2 3/a~1/2/\n 3/a~1/2/\n \
                        2/a~1/2 1/a~1 1/b 2/b 1/b 0";
        assert_eq!(places.join(" "), expected);
    }
}

#[test]
fn skipping_building_and_events_mix() {
    let text = br#"{"junk":[1,{"x":"\n"}],"rows":[[1],2,{"k":3}],"last":true,"more":0} "#;
    for pieces in cuttings(text) {
        let mut pull = Pull::new(Reader::new(Pieces::new(&pieces)));
        let build = |pull: &mut Pull<_>| {
            pull.build_value(ValueBuilder::new())
                .unwrap()
                .map(|value| format!("{} {value}", pull.path()))
        };
        assert_eq!(pull.next_event(), Ok(Some(Event::BeginObject)));
        assert_eq!((pull.skip_value(), pull.path()), (Ok(true), "/junk".into()));
        assert!(matches!(pull.next_event(), Ok(Some(Event::Key(key))) if key == "rows"));
        assert_eq!(pull.next_event(), Ok(Some(Event::BeginArray)));
        assert_eq!(build(&mut pull).unwrap(), "/rows/0 [1]");
        assert_eq!(pull.skip_value(), Ok(true));
        assert_eq!(build(&mut pull).unwrap(), r#"/rows/2 {"k":3}"#);
        assert_eq!((build(&mut pull), pull.depth()), (None, 1));
        assert_eq!(build(&mut pull).unwrap(), "/last true");
        assert!(matches!(pull.next_event(), Ok(Some(Event::Key(key))) if key == "more"));
        assert_eq!([(); 3].map(|()| pull.skip_value()), [Ok(true), Ok(false), Ok(false)]);
        assert_eq!(pull.next_event(), Ok(None));
    }
}

#[test]
fn a_trailing_comma_is_not_a_value_to_skip_or_build() {
    for text in ["[1,]", r#"{"a":1,}"#] {
        let mut pull = Pull::with_options(text, &stackjson::Options::jsonc());
        pull.next_event().unwrap();
        assert_eq!((pull.skip_value(), pull.build_value(())), (Ok(true), Ok(None)));
    }
}

#[test]
fn strings_borrow_from_a_slice_but_not_from_a_reader() {
    let borrowed = |event| match event {
        Ok(Some(Event::String(string))) => string.as_borrowed().is_some(),
        other => panic!("{other:?}"),
    };
    let (mut slice, mut reader) = (Pull::new(r#""a""#), Pull::new(Reader::new(&br#""a""#[..])));
    assert!(borrowed(slice.next_event()) && !borrowed(reader.next_event()));
}

#[test]
fn every_call_after_an_error_gives_it_again() {
    let options = stackjson::Options::untrusted().max_depth(2);
    for text in
        ["?", "[1 2]", "[\"\\x\",1]", "[[[]]]", r#"{"a":1,"a":2}"#, "{\"a\" 1}", "1 2", "[1,"]
    {
        let mut pull = Pull::with_options(text, &options);
        let error = Some(stackjson_tests::trace::of_events(&mut pull).unwrap_err());
        assert_eq!(pull.skip_value().err(), error);
        assert_eq!(pull.build_value(ValueBuilder::new()).err(), error);
        assert_eq!(pull.next_event().err(), error);
    }
}
