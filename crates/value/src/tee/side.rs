//! One builder of a `Tee`. It cannot have the parser skip what it declines, since the other may want
//! that. So it is *muted* instead: the calls for that part are swallowed, and give `None`.

use stackjson_builder::{Builder, Comment, NumberRef, Span, Str};

#[derive(Clone, Debug)]
pub(super) struct Side<B> {
    builder: B,
    pub(super) is_muted: bool,
}

/// What one builder of a `Tee` has made of a key.
#[derive(Debug)]
pub enum SideKey<K> {
    Made(K),
    /// The builder has declined this member, and is muted until its end.
    Declined,
    /// The key is inside something that the builder has declined.
    Swallowed,
}

type Made<T, E> = Result<Option<T>, E>;

impl<B> Side<B> {
    pub(super) const fn new(builder: B) -> Self {
        Self { builder, is_muted: false }
    }
}

impl<'a, B: Builder<'a>> Builder<'a> for Side<B> {
    type Value = Option<B::Value>;
    type Array = Option<B::Array>;
    type Object = Option<B::Object>;
    type Key = SideKey<B::Key>;
    type Output = B::Output;
    type Error = B::Error;

    const READS_COMMENTS: bool = B::READS_COMMENTS;
    #[inline(always)]
    fn null(&mut self, span: Span) -> Made<B::Value, B::Error> {
        if self.is_muted { Ok(None) } else { self.builder.null(span).map(Some) }
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool, span: Span) -> Made<B::Value, B::Error> {
        if self.is_muted { Ok(None) } else { self.builder.boolean(value, span).map(Some) }
    }

    #[inline(always)]
    fn number(&mut self, number: NumberRef<'_>, span: Span) -> Made<B::Value, B::Error> {
        if self.is_muted { Ok(None) } else { self.builder.number(number, span).map(Some) }
    }

    #[inline(always)]
    fn string(&mut self, string: Str<'a, '_>, span: Span) -> Made<B::Value, B::Error> {
        if self.is_muted { Ok(None) } else { self.builder.string(string, span).map(Some) }
    }

    #[inline(always)]
    fn begin_array(&mut self, span: Span) -> Made<B::Array, B::Error> {
        if self.is_muted {
            return Ok(None);
        }
        let array = self.builder.begin_array(span)?;
        self.is_muted = self.builder.declines_array(&array);
        Ok(Some(array))
    }

    #[inline(always)]
    fn element(&mut self, array: &mut Self::Array, value: Self::Value) -> Result<(), B::Error> {
        match (array, value) {
            (Some(array), Some(value)) => self.builder.element(array, value),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn end_array(&mut self, array: Self::Array, span: Span) -> Made<B::Value, B::Error> {
        let Some(array) = array else { return Ok(None) };
        self.is_muted = false;
        self.builder.end_array(array, span).map(Some)
    }

    #[inline(always)]
    fn begin_object(&mut self, span: Span) -> Made<B::Object, B::Error> {
        if self.is_muted {
            return Ok(None);
        }
        let object = self.builder.begin_object(span)?;
        self.is_muted = self.builder.declines_object(&object);
        Ok(Some(object))
    }

    #[inline(always)]
    fn key(
        &mut self,
        object: &mut Self::Object,
        name: Str<'a, '_>,
        span: Span,
    ) -> Result<Self::Key, B::Error> {
        let (Some(object), false) = (object, self.is_muted) else { return Ok(SideKey::Swallowed) };
        let key = self.builder.key(object, name, span)?;
        if !self.builder.declines_member(object, &key) {
            return Ok(SideKey::Made(key));
        }
        self.builder.retract_key(object, key);
        self.is_muted = true;
        Ok(SideKey::Declined)
    }

    #[inline(always)]
    fn member(
        &mut self,
        object: &mut Self::Object,
        key: Self::Key,
        value: Self::Value,
    ) -> Result<(), B::Error> {
        match (object, key, value) {
            (Some(object), SideKey::Made(key), Some(value)) => {
                return self.builder.member(object, key, value);
            }
            (_, SideKey::Declined, _) => self.is_muted = false,
            _ => {}
        }
        Ok(())
    }

    #[inline(always)]
    fn end_object(&mut self, object: Self::Object, span: Span) -> Made<B::Value, B::Error> {
        let Some(object) = object else { return Ok(None) };
        self.is_muted = false;
        self.builder.end_object(object, span).map(Some)
    }

    fn finish(&mut self, root: Self::Value) -> Result<B::Output, B::Error> {
        self.builder.finish(root.expect("`Tee` needs a call to `abandon` after a failure"))
    }

    #[inline]
    fn retract_key(&mut self, object: &mut Self::Object, key: Self::Key) {
        match (object, key) {
            (Some(object), SideKey::Made(key)) => self.builder.retract_key(object, key),
            (_, SideKey::Declined) => self.is_muted = false,
            _ => {}
        }
    }

    fn comment(&mut self, comment: Comment<'_>, span: Span) {
        if B::READS_COMMENTS && !self.is_muted {
            self.builder.comment(comment, span);
        }
    }

    fn blank_line(&mut self) {
        if B::READS_COMMENTS && !self.is_muted {
            self.builder.blank_line();
        }
    }

    fn discard_value(&mut self, value: Self::Value) {
        value.into_iter().for_each(|value| self.builder.discard_value(value));
    }

    fn discard_array(&mut self, array: Self::Array) {
        array.into_iter().for_each(|array| self.builder.discard_array(array));
    }

    fn discard_object(&mut self, object: Self::Object) {
        object.into_iter().for_each(|object| self.builder.discard_object(object));
    }

    fn abandon(&mut self) {
        self.is_muted = false;
        self.builder.abandon();
    }
}
