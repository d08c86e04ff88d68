//! Lists every field and variant that a type reads, with no value of that type at hand.

use std::fmt::Display;

use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeSeed, Deserializer, IntoDeserializer, Visitor};
use serde::forward_to_deserialize_any;

type Names = &'static [&'static str];

/// One line for each path that ends in a plain value. A type that was listed before is only named.
#[derive(Default)]
pub(super) struct Schema {
    pub(super) lines: Vec<String>,
    listed: Vec<((&'static str, Names), String)>,
}

impl Schema {
    pub(super) fn add<T>(&mut self, root: &str, read: fn(Tracer) -> Result<T, Shape>) {
        self.visit(root.to_owned(), &[], &|path| read(Tracer::Follow(path)).err());
    }

    fn visit(&mut self, name: String, path: &[usize], read: &dyn Fn(&[usize]) -> Option<Shape>) {
        let children: Vec<String> = match read(path).expect("the tracer gives no value") {
            Shape::Plain(kind) => return self.lines.push(format!("{name}: {kind}")),
            Shape::Failed(cause) => panic!("{name} cannot be traced: {cause}"),
            Shape::Named(type_name, names) => {
                let key = (type_name, names);
                if let Some((_, first)) = self.listed.iter().find(|(other, _)| *other == key) {
                    return self.lines.push(format!("{name}: as {first}"));
                }
                self.listed.push((key, name.clone()));
                names.iter().map(|child| format!(".{child}")).collect()
            }
            Shape::List => vec!["[]".into()],
            Shape::Tuple(2) => vec![".0".into(), ".1".into()],
            Shape::Tuple(length) => vec![format!("[{length}]")],
            Shape::Map => vec!["{key}".into(), "{value}".into()],
        };
        for (index, child) in children.iter().enumerate() {
            self.visit(format!("{name}{child}"), &[path, &[index]].concat(), read);
        }
    }
}

/// What a type asks for at the end of a path. It is returned as an error, which ends the read.
#[derive(Debug, thiserror::Error)]
#[error("{self:?}")]
pub(super) enum Shape {
    Plain(&'static str),
    /// A struct or an enum.
    Named(&'static str, Names),
    List,
    Tuple(usize),
    Map,
    Failed(String),
}

impl de::Error for Shape {
    fn custom<T: Display>(cause: T) -> Self {
        Self::Failed(cause.to_string())
    }
}

#[derive(Clone, Copy)]
pub(super) enum Tracer<'a> {
    /// Goes down into the children with these indices.
    Follow(&'a [usize]),
    /// Gives any value, for a key or for the first of a pair.
    Fill,
}

impl Tracer<'_> {
    fn step(self, shape: Shape) -> Result<(usize, Self), Shape> {
        match self {
            Self::Follow([]) => Err(shape),
            Self::Follow([index, rest @ ..]) => Ok((*index, Self::Follow(rest))),
            Self::Fill => Ok((0, Self::Fill)),
        }
    }
}

macro_rules! plain_values {
    ($($method:ident $kind:literal $visit:ident($($value:expr)?),)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Shape> {
            self.step(Shape::Plain($kind))?;
            visitor.$visit($($value)?)
        }
    )*};
}

impl<'de> Deserializer<'de> for Tracer<'_> {
    type Error = Shape;

    plain_values! {
        deserialize_any "any" visit_u8(0),
        deserialize_bool "bool" visit_bool(false),
        deserialize_string "text" visit_str(""),
        deserialize_unit "unit" visit_unit(),
    }

    forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str bytes byte_buf unit_struct tuple_struct
        identifier ignored_any
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Shape> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V>(self, _: &str, visitor: V) -> Result<V::Value, Shape>
    where
        V: Visitor<'de>,
    {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Shape> {
        visitor.visit_seq(SeqDeserializer::new([self.step(Shape::List)?.1].into_iter()))
    }

    fn deserialize_tuple<V>(self, length: usize, visitor: V) -> Result<V::Value, Shape>
    where
        V: Visitor<'de>,
    {
        let (wanted, inner) = self.step(Shape::Tuple(length))?;
        let items = (0..length).map(|index| if index == wanted { inner } else { Self::Fill });
        visitor.visit_seq(SeqDeserializer::new(items))
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Shape> {
        let (index, inner) = self.step(Shape::Map)?;
        let key = if index == 0 { inner } else { Self::Fill };
        visitor.visit_map(MapDeserializer::new([(key, inner)].into_iter()))
    }

    fn deserialize_struct<V>(self, name: &'static str, fields: Names, visitor: V) -> Read<'de, V>
    where
        V: Visitor<'de>,
    {
        let (first, inner) = self.step(Shape::Named(name, fields))?;
        visitor.visit_map(MapDeserializer::new(fields[first..].iter().map(|&field| (field, inner))))
    }

    fn deserialize_enum<V>(self, name: &'static str, variants: Names, visitor: V) -> Read<'de, V>
    where
        V: Visitor<'de>,
    {
        let (index, inner) = self.step(Shape::Named(name, variants))?;
        visitor.visit_enum(Variant(variants[index], inner))
    }
}

type Read<'de, V> = Result<<V as Visitor<'de>>::Value, Shape>;

impl IntoDeserializer<'_, Shape> for Tracer<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

struct Variant<'a>(&'static str, Tracer<'a>);

impl<'de> de::EnumAccess<'de> for Variant<'_> {
    type Error = Shape;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Shape> {
        Ok((seed.deserialize(self.0.into_deserializer())?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_> {
    type Error = Shape;

    fn unit_variant(self) -> Result<(), Shape> {
        self.1.step(Shape::Plain("unit")).map(drop)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Shape> {
        seed.deserialize(self.1)
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Read<'de, V> {
        self.1.deserialize_tuple(length, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Read<'de, V> {
        self.1.deserialize_struct(self.0, fields, visitor)
    }
}
