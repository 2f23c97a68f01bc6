//! [`Canonical`], the builder that writes RFC 8785.
//!
//! Text is written once, in the order of the input. Moving the members of each object into their order
//! would copy deep text once for each level. So the text is cut into *pieces* where each member starts
//! and each object ends, sorting only changes which piece follows which, and `finish` joins them.

mod number;

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use stackjson_builder::{Builder, NumberRef, Span, Str};

use crate::error::CanonicalError;
use crate::string::quote;
use crate::text::Text;

/// Writes the one spelling of a document that the JSON Canonicalization Scheme (RFC 8785) allows, for
/// hashing and signing: no whitespace, sorted keys, and numbers as ECMAScript writes them.
///
/// It refuses repeated keys, and numbers that are not finite as an `f64`. The RFC also forbids lone
/// surrogates, which the parser refuses unless `replace_lone_surrogates` is on.
///
/// ```
/// # mod stackjson { pub use stackjson_parser::*; pub use stackjson_writer as builders; }
/// use stackjson::builders::Canonical;
///
/// let text = stackjson::parse(r#"{"b": 1.50, "a": [1E30, "\u00e9"]}"#, Canonical::new()).unwrap();
/// assert_eq!(text, r#"{"a":[1e+30,"é"],"b":1.5}"#);
/// assert!(stackjson::parse("9007199254740993", Canonical::new()).is_err());
/// ```
#[derive(Debug, Default)]
#[must_use]
pub struct Canonical {
    /// As in a `Writer`, each value is followed by a comma, which is taken off if nothing else follows.
    text: Text,
    /// Every piece but the first, which starts the text. Each ends where the next in this list starts.
    pieces: Vec<Piece>,
    /// The members of the open objects, and their keys as they sort.
    members: Vec<OpenMember>,
    sort_keys: Vec<u8>,
    rounds_integers: bool,
}

#[derive(Debug)]
struct Piece {
    start: usize,
    /// Where the text goes on when it reaches `start`: at the piece that has this place in the list.
    goes_on_at: usize,
    /// The punctuation that goes before it.
    lead: u8,
}

#[derive(Debug)]
struct OpenMember {
    sort_key: Range<usize>,
    /// Its own pieces and those of its descendants. The end is set when its object ends.
    pieces: Range<usize>,
}

type Step<T = ()> = Result<T, CanonicalError>;

impl Canonical {
    /// A builder whose output is the canonical text.
    pub fn new() -> Self {
        Self::default()
    }

    /// Rounds each integer to the nearest `f64`, as the RFC says, instead of refusing one that this
    /// would change. An integer that is already spelled canonically is never refused.
    pub fn round_integers(mut self, round: bool) -> Self {
        self.rounds_integers = round;
        self
    }

    /// Starts a piece here, and gives its place in the list.
    #[inline]
    fn cut(&mut self, lead: u8) -> usize {
        let place = self.pieces.len();
        self.pieces.push(Piece { start: self.text.len(), goes_on_at: place, lead });
        place
    }

    /// The pieces in their order.
    fn joined(&self) -> Vec<u8> {
        let text = self.text.as_bytes();
        let start_of =
            |place: usize| self.pieces.get(place).map_or(text.len(), |piece| piece.start);
        let mut joined = Vec::with_capacity(text.len() + self.pieces.len());
        joined.extend_from_slice(&text[..start_of(0)]);
        let mut reached = 0;
        while let Some(&Piece { goes_on_at, .. }) = self.pieces.get(reached) {
            reached = goes_on_at + 1;
            joined.push(self.pieces[goes_on_at].lead);
            joined.extend_from_slice(&text[start_of(goes_on_at)..start_of(reached)]);
        }
        joined
    }
}

/// Keys sort by their UTF-16 code units, in which U+E000 to U+FFFF come after the higher planes. In UTF-8
/// just those start with 0xEE or 0xEF, so swapping these with two bytes that it never has gives that order.
#[inline(always)]
fn swap_for_sorting(byte: u8) -> u8 {
    if byte | 0x11 == 0xFF { byte ^ 0x10 } else { byte }
}

/// The state of an object is the number of members that were open before it.
impl<'a> Builder<'a> for Canonical {
    type Value = ();
    type Array = ();
    type Object = usize;
    type Key = ();
    type Output = String;
    type Error = CanonicalError;

    #[inline]
    fn null(&mut self, _: Span) -> Step {
        self.text.append(b"null,");
        Ok(())
    }

    #[inline]
    fn boolean(&mut self, value: bool, _: Span) -> Step {
        self.text.append_bool(value);
        Ok(())
    }

    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Step {
        number::write(&mut self.text, number, self.rounds_integers)
    }

    #[inline]
    fn string(&mut self, string: Str<'a, '_>, _: Span) -> Step {
        quote(&mut self.text, string, b',');
        Ok(())
    }

    #[inline]
    fn begin_array(&mut self, _: Span) -> Step {
        self.text.push(b'[');
        Ok(())
    }

    #[inline]
    fn element(&mut self, (): &mut (), (): ()) -> Step {
        Ok(())
    }

    #[inline]
    fn end_array(&mut self, (): (), _: Span) -> Step {
        self.text.pop_comma();
        self.text.append(b"],");
        Ok(())
    }

    #[inline]
    fn begin_object(&mut self, _: Span) -> Step<usize> {
        Ok(self.members.len())
    }

    fn key(&mut self, _: &mut usize, key: Str<'a, '_>, _: Span) -> Step {
        let (place, start) = (self.cut(b','), self.sort_keys.len());
        self.sort_keys.extend(key.bytes().map(swap_for_sorting));
        self.members
            .push(OpenMember { sort_key: start..self.sort_keys.len(), pieces: place..place });
        quote(&mut self.text, key, b':');
        Ok(())
    }

    #[inline]
    fn member(&mut self, _: &mut usize, (): (), (): ()) -> Step {
        self.text.pop_comma();
        Ok(())
    }

    fn end_object(&mut self, first: usize, _: Span) -> Step {
        let Some(member) = self.members.get(first) else {
            self.text.append(b"{},");
            return Ok(());
        };
        let (mut reached, keys_start) = (member.pieces.start, member.sort_key.start);
        let brace = self.cut(b'}');
        self.text.push(b',');

        let key_of = |member: &OpenMember| &self.sort_keys[member.sort_key.clone()];
        let members = &mut self.members[first..];
        members.iter_mut().rfold(brace, |end, member| {
            member.pieces.end = end;
            member.pieces.start
        });
        members.sort_unstable_by(|left, right| key_of(left).cmp(key_of(right)));
        if let Some(pair) = members.windows(2).find(|pair| key_of(&pair[0]) == key_of(&pair[1])) {
            let key: Vec<u8> = key_of(&pair[0]).iter().copied().map(swap_for_sorting).collect();
            return Err(CanonicalError::RepeatedKey(String::from_utf8_lossy(&key).into()));
        }
        self.pieces[members[0].pieces.start].lead = b'{';
        for OpenMember { pieces, .. } in self.members.drain(first..) {
            self.pieces[reached].goes_on_at = pieces.start;
            reached = pieces.end;
        }
        self.pieces[reached].goes_on_at = brace;
        self.sort_keys.truncate(keys_start);
        Ok(())
    }

    fn finish(&mut self, (): ()) -> Step<String> {
        self.text.pop_comma();
        let joined = self.joined();
        self.abandon();
        Ok(String::from_utf8(joined).expect("the pieces are whole characters"))
    }

    fn retract_key(&mut self, _: &mut usize, (): ()) {
        let member = self.members.pop().expect("a key is waiting");
        self.text.truncate(self.pieces[member.pieces.start].start);
        self.pieces.truncate(member.pieces.start);
        self.sort_keys.truncate(member.sort_key.start);
    }

    fn abandon(&mut self) {
        self.text.truncate(0);
        self.pieces.clear();
        self.members.clear();
        self.sort_keys.clear();
    }
}
