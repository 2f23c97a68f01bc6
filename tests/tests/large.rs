//! Input past 4 GiB, where an offset that is kept in 32 bits would wrap. These are slow, so run them
//! with `cargo test --release --test large -- --ignored`.

use std::io::{self, Read};

use stackjson::{ErrorKind, Event, Options, Pull, PushRecords, Reader, Records, Span};

const FOUR_GIB: u64 = 1 << 32;
const ROW_LEN: u64 = 1 << 16;
/// Enough that the strings alone, without their quotes and commas, pass 4 GiB.
const ROWS: u64 = FOUR_GIB / ROW_LEN + 8;

/// `ROWS` copies of one row, made as they are read.
struct Rows {
    row: Vec<u8>,
    given: u64,
}

impl Rows {
    /// Each row is a long string, and then `ending`.
    fn ending_in(ending: &str) -> Self {
        let filling = "x".repeat(ROW_LEN as usize - 2 - ending.len());
        Self { row: format!("\"{filling}\"{ending}").into_bytes(), given: 0 }
    }
}

impl Read for Rows {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.given == ROWS * ROW_LEN {
            return Ok(0);
        }
        let len = (&self.row[(self.given % ROW_LEN) as usize..]).read(out)?;
        self.given += len as u64;
        Ok(len)
    }
}

/// An array that starts with the rows, and goes on with `rest`.
fn array(row_ending: &str, rest: &'static str) -> impl Read {
    b"[".chain(Rows::ending_in(row_ending)).chain(rest.as_bytes())
}

/// The offset of `rest` in such an array.
const REST: u64 = 1 + ROWS * ROW_LEN;

#[test]
#[ignore = "slow: reads 4 GiB"]
fn spans_and_errors_are_right_all_the_way() {
    let mut pull = Pull::new(Reader::new(array(",\n", r#"{"é":12.5,?"#)));
    assert_eq!(pull.next_event(), Ok(Some(Event::BeginArray)));
    for start in (0..ROWS).map(|row| 1 + row * ROW_LEN) {
        assert_eq!(pull.skip_value(), Ok(true));
        assert_eq!(pull.span(), Span::new(start, start + ROW_LEN - 2));
    }
    for (start, end) in [(0, 1), (1, 5), (6, 10)] {
        assert!(pull.next_event().unwrap().is_some());
        assert_eq!(pull.span(), Span::new(REST + start, REST + end));
    }
    assert_eq!(pull.path(), format!("/{ROWS}/é"));

    let error = pull.next_event().unwrap_err();
    assert_eq!((error.offset(), error.line() as u64, error.column()), (REST + 11, ROWS + 1, 11));
}

#[test]
#[ignore = "slow: reads 4 GiB"]
fn a_column_is_right_or_saturates_on_one_long_line() {
    let error = stackjson::parse_reader(array(",", "?"), ()).unwrap_err();
    let column = usize::try_from(REST + 1).unwrap_or(usize::MAX);
    assert_eq!((error.offset(), error.line(), error.column()), (REST, 1, column));
    assert_eq!(error.path(), format!("/{ROWS}"));
    assert!(error.to_string().contains(&format!("column {}", REST + 1)), "{error}");
}

#[test]
#[ignore = "slow: reads 4 GiB"]
fn a_size_limit_past_4_gib_holds_to_the_byte() {
    let options = Options::new().max_document_bytes(FOUR_GIB + 100);
    let error = stackjson::parse_reader_with(array(",", "0]"), (), &options).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::SizeLimit, FOUR_GIB + 100));
}

#[test]
#[ignore = "slow: reads 8 GiB"]
fn a_late_bad_line_has_its_offset_and_number() {
    const BAD_LINE: &[u8] = b"[1,?]\n";
    let mut records = Records::lines(
        Reader::new(Rows::ending_in("\n").chain(BAD_LINE).chain(&b"7"[..])),
        &Options::new(),
    );
    for row in 1..=ROWS {
        assert_eq!(records.build_next(()), Some(Ok(())));
        assert_eq!(records.byte_offset(), row * ROW_LEN - 1);
    }
    let error = records.build_next(()).unwrap().unwrap_err();
    let place = (error.offset(), error.line() as u64, error.column());
    assert_eq!(place, (ROWS * ROW_LEN + 3, ROWS + 1, 4));
    assert_eq!(records.build(()).collect::<Vec<_>>(), [Ok(())]);

    let (mut push, row) = (PushRecords::lines((), &Options::new()), Rows::ending_in("\n").row);
    for _ in 0..ROWS {
        assert_eq!(push.feed(&row), [Ok(())]);
    }
    assert_eq!(push.feed(BAD_LINE), [Err(error)]);
}

/// One test, so that no two of its 4 GiB buffers exist at once.
#[cfg(target_pointer_width = "64")]
#[test]
#[ignore = "slow: needs 4 GiB of memory"]
fn a_document_refuses_what_it_cannot_address() {
    use stackjson::{Document, DocumentBuilder, DocumentParser};

    const LAST: &str = r#""last""#;
    let mut text = String::with_capacity(FOUR_GIB as usize);
    let spaces = " ".repeat(ROW_LEN as usize);
    text.extend((0..FOUR_GIB / ROW_LEN).map(|_| spaces.as_str()));
    text.replace_range(text.len() - LAST.len().., LAST);
    assert_eq!(Document::parse(&text[1..]).unwrap().as_str(), Some("last"));
    for error in [Document::parse(&text).err(), DocumentParser::new().parse(&text).err()] {
        let error = error.expect("4 GiB is one byte too many");
        assert_eq!(error.kind(), ErrorKind::SizeLimit);
        assert!(error.to_string().contains("4 GiB"), "{error}");
    }
    drop(text);

    let error = stackjson::parse_reader(array(",", "0]"), DocumentBuilder::new()).err();
    let error = error.expect("the strings come to more than 4 GiB");
    assert!(error.builder_error().is_some() && error.to_string().contains("4 GiB"), "{error}");
}
