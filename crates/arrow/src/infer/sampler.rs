//! The builder that notes the shape of each value.

use stackjson::{Builder, NumberRef, Span, Str};

use super::shape::{Place, Shape, Shapes};
use crate::ColumnError;

pub(super) struct Sampler {
    pub(super) shapes: Shapes,
    /// The place of the next value.
    target: Place,
}

type Step<T> = Result<T, ColumnError>;

impl Sampler {
    pub(super) fn new() -> Self {
        Self { shapes: Shapes::new(), target: Place::ROOT }
    }

    fn refuse_at_root(&self, found: &str) -> Step<()> {
        if self.target == Place::ROOT {
            return Err(ColumnError::new(None, format_args!("expected an object, found {found}")));
        }
        Ok(())
    }

    fn scalar(&mut self, found: &str, shape: Shape) -> Step<()> {
        self.refuse_at_root(found).map(|()| self.shapes.add_scalar(self.target, shape))
    }
}

impl<'a> Builder<'a> for Sampler {
    type Value = ();
    /// The array's place, and that of its elements if they are looked at.
    type Array = (Place, Option<Place>);
    type Object = Place;
    /// The place of the member's value, if it is looked at.
    type Key = Option<Place>;
    type Output = ();
    type Error = ColumnError;

    const IGNORES_STRINGS: bool = true;

    fn null(&mut self, _: Span) -> Step<()> {
        self.refuse_at_root("null")
    }

    fn boolean(&mut self, _: bool, _: Span) -> Step<()> {
        self.scalar("a boolean", Shape::Booleans)
    }

    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Step<()> {
        self.scalar("a number", Shape::of_number(number))
    }

    fn string(&mut self, _: Str<'a, '_>, _: Span) -> Step<()> {
        self.scalar("a string", Shape::Strings)
    }

    fn begin_array(&mut self, _: Span) -> Step<Self::Array> {
        self.refuse_at_root("an array")?;
        let (array, items) = (self.target, self.shapes.add_array(self.target));
        self.target = items.unwrap_or(array);
        Ok((array, items))
    }

    fn declines_array(&mut self, (_, items): &Self::Array) -> bool {
        items.is_none()
    }

    fn element(&mut self, _: &mut Self::Array, (): ()) -> Step<()> {
        Ok(())
    }

    fn end_array(&mut self, (array, _): Self::Array, _: Span) -> Step<()> {
        self.target = array;
        Ok(())
    }

    fn begin_object(&mut self, _: Span) -> Step<Place> {
        self.shapes.add_object(self.target);
        Ok(self.target)
    }

    fn key(&mut self, object: &mut Place, key: Str<'a, '_>, _: Span) -> Step<Option<Place>> {
        let member = self.shapes.add_key(*object, &key);
        self.target = member.unwrap_or(*object);
        Ok(member)
    }

    fn declines_member(&mut self, _: &Place, member: &Option<Place>) -> bool {
        member.is_none()
    }

    fn member(&mut self, _: &mut Place, _: Option<Place>, (): ()) -> Step<()> {
        Ok(())
    }

    fn end_object(&mut self, object: Place, _: Span) -> Step<()> {
        self.target = object;
        Ok(())
    }

    fn finish(&mut self, (): ()) -> Step<()> {
        Ok(())
    }

    fn abandon(&mut self) {
        self.target = Place::ROOT;
    }
}
