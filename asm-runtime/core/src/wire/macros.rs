//! The macros that generated code invokes to connect each type to its table.
//!
//! A model may be named `Option` or `Result`, so every path here is absolute. Every function is
//! `#[inline]`, so that machine code is made only for the models that a program uses.

/// Implements `Field` and `Wire`.
#[doc(hidden)]
#[macro_export]
macro_rules! __wire_field {
    ($type:ty, $variant:ident, $kind:expr, $blank:expr) => {
        $crate::__wire_field!(
            $type,
            $variant,
            $kind,
            $blank,
            $crate::__private::wire::View::$variant
        );
    };
    ($type:ty, $variant:ident, $kind:expr, $blank:expr, $view:path) => {
        impl $crate::__private::wire::Field for $type {
            #[inline]
            fn kind_of(&self) -> $crate::__private::wire::Kind {
                <Self as $crate::__private::wire::Wire>::KIND
            }
            #[inline]
            fn view(&self) -> $crate::__private::wire::View<'_> {
                $view(self)
            }
            #[inline]
            fn place(&mut self) -> $crate::__private::wire::Place<'_> {
                $crate::__private::wire::Place::$variant(self)
            }
        }

        impl $crate::__private::wire::Wire for $type {
            const KIND: $crate::__private::wire::Kind = $kind;
            #[inline]
            fn blank() -> Self {
                $blank
            }
        }
    };
}

/// Implements `Serialize` and `Deserialize` by calling the runtime's table-driven codec.
#[doc(hidden)]
#[macro_export]
macro_rules! __wire_serde {
    ($type:ty) => {
        impl $crate::__private::wire::Serialize for $type {
            fn serialize<__S: $crate::__private::wire::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::__private::wire::serialize(self, serializer)
            }
        }

        impl<'de> $crate::__private::wire::Deserialize<'de> for $type {
            fn deserialize<__D: $crate::__private::wire::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::__private::wire::deserialize(deserializer)
            }
        }
    };
}

/// Implements `Model` for a struct: `model!(Thing, TABLE, 0 => name, 1 => link)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __wire_model {
    ($model:ident, $table:ident $(, $position:literal => $field:ident)* $(,)?) => {
        impl $crate::Model for $model {}

        impl $crate::__private::wire::Record for $model {
            #[inline]
            fn table(&self) -> &'static $crate::__private::wire::Table {
                &$table
            }
            #[inline]
            fn slot(&self, position: usize) -> &dyn $crate::__private::wire::Slot {
                match position {
                    $($position => &self.$field,)*
                    _ => $crate::__private::wire::no_such_property(),
                }
            }
            #[inline]
            fn slot_mut(&mut self, position: usize) -> &mut dyn $crate::__private::wire::Slot {
                match position {
                    $($position => &mut self.$field,)*
                    _ => $crate::__private::wire::no_such_property(),
                }
            }
            #[inline]
            fn write_fields(&self, _fields: &mut $crate::__private::wire::Fields<'_>) {
                $(_fields.put($position, &self.$field);)*
            }
            #[inline]
            fn extras(&self) -> &$crate::__private::wire::Extras {
                &self.extras
            }
            #[inline]
            fn extras_mut(&mut self) -> &mut $crate::__private::wire::Extras {
                &mut self.extras
            }
        }

        impl ::core::fmt::Debug for $model {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::wire::debug_record(self, ::core::stringify!($($field)*), formatter)
            }
        }

        $crate::__wire_field!(
            $model,
            Record,
            $crate::__private::wire::Kind::Model(&$crate::__private::wire::boxed::<Self>),
            ::core::default::Default::default()
        );
        $crate::__wire_serde!($model);
    };
}

/// Implements an enum that also accepts unlisted values: `open_enum!(State, TABLE, 0 => Ready)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __wire_open_enum {
    ($name:ident, $table:ident $(, $position:literal => $variant:ident)* $(,)?) => {
        impl $name {
            /// The value's name in the spec, which is what is sent when you set a field to it.
            #[inline]
            pub fn as_str(&self) -> &str {
                match self {
                    $(Self::$variant => $table.word($position),)*
                    Self::Unlisted(word) => word.as_str(),
                }
            }
        }

        /// Looks for an exact match first, then for one that ignores case, spaces and underscores.
        impl ::core::convert::From<&str> for $name {
            #[inline]
            fn from(word: &str) -> Self {
                match $table.find(word) {
                    $(::core::option::Option::Some($position) => Self::$variant,)*
                    _ => Self::Unlisted($crate::__private::unlisted(word)),
                }
            }
        }

        impl ::core::str::FromStr for $name {
            type Err = ::core::convert::Infallible;
            #[inline]
            fn from_str(word: &str) -> ::core::result::Result<Self, ::core::convert::Infallible> {
                ::core::result::Result::Ok(::core::convert::From::from(word))
            }
        }

        impl ::core::convert::AsRef<str> for $name {
            #[inline]
            fn as_ref(&self) -> &str {
                self.as_str()
            }
        }

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                formatter.pad(self.as_str())
            }
        }

        impl $crate::__private::wire::Choice for $name {
            #[inline]
            fn table(&self) -> &'static $crate::__private::wire::EnumTable {
                &$table
            }
            #[inline]
            fn word(&self) -> &str {
                self.as_str()
            }
            #[inline]
            fn choose(&mut self, word: &str) {
                *self = ::core::convert::From::from(word);
            }
        }

        $crate::__wire_field!(
            $name,
            Enum,
            $crate::__private::wire::Kind::Enum(&$table),
            Self::Unlisted($crate::__private::unlisted(""))
        );
        $crate::__wire_serde!($name);
    };
}

/// Adds the conversions of an enum of integers to those of `open_enum!`.
#[doc(hidden)]
#[macro_export]
macro_rules! __wire_integer_enum {
    ($name:ident) => {
        impl $name {
            /// The number that is sent. `None` only for a value made from text that is no integer.
            #[inline]
            pub fn as_i64(&self) -> ::core::option::Option<i64> {
                <dyn $crate::__private::wire::Choice>::integer(self)
            }
        }

        impl ::core::convert::From<i64> for $name {
            #[inline]
            fn from(number: i64) -> Self {
                ::core::convert::From::from(::std::string::ToString::to_string(&number).as_str())
            }
        }
    };
}

/// The methods that let a union be a whole document.
#[doc(hidden)]
#[macro_export]
macro_rules! __wire_json_methods {
    () => {
        /// Reads JSON.
        ///
        /// # Errors
        ///
        /// If the text is malformed, or a property of a tagged kind has the wrong type.
        #[inline]
        pub fn from_json(text: &str) -> ::core::result::Result<Self, $crate::Error> {
            let body = $crate::__private::wire::Body::from_text(text).format($crate::Format::Json);
            $crate::__private::wire::decode(body).map_err(::core::convert::From::from)
        }

        /// Writes compact JSON.
        ///
        /// # Errors
        ///
        /// If JSON cannot hold a value, or a model's tag contradicts its kind.
        #[inline]
        pub fn to_json(&self) -> ::core::result::Result<::std::string::String, $crate::Error> {
            let style = ::core::default::Default::default();
            $crate::__private::wire::encode(self, $crate::Format::Json, style)
                .map_err(::core::convert::From::from)
        }
    };
}

/// Implements a union without a base, whose `Unlisted` holds a `Value`: `one_of!(Id, TABLE, 0 => Name)`.
///
/// Variants that hold nothing follow a semicolon.
#[doc(hidden)]
#[macro_export]
macro_rules! __wire_one_of {
    ($name:ident, $table:ident $(, $position:literal => $variant:ident)* $(,)? $(; $word_position:literal => $word:ident)*) => {
        impl $name {
            $crate::__wire_json_methods!();
        }

        impl $crate::__private::wire::OneOf for $name {
            #[inline]
            fn table(&self) -> &'static $crate::__private::wire::OneOfTable {
                &$table
            }
            #[inline]
            fn held(&self) -> (::core::option::Option<usize>, $crate::__private::wire::View<'_>) {
                match self {
                    $(Self::$variant(value) => {
                        (::core::option::Option::Some($position), $crate::__private::wire::Field::view(value))
                    })*
                    // The table marks a word, so this value is never looked at.
                    $(Self::$word => {
                        (::core::option::Option::Some($word_position), $crate::__private::wire::View::Boolean(&true))
                    })*
                    Self::Unlisted(value) => {
                        (::core::option::Option::None, $crate::__private::wire::Field::view(value))
                    }
                }
            }
            #[inline]
            fn choose(&mut self, kind: ::core::option::Option<usize>) -> $crate::__private::wire::Place<'_> {
                *self = match kind {
                    $(::core::option::Option::Some($position) => {
                        Self::$variant($crate::__private::wire::Wire::blank())
                    })*
                    $(::core::option::Option::Some($word_position) => Self::$word,)*
                    _ => $crate::__private::wire::Wire::blank(),
                };
                match self {
                    $(Self::$variant(value) => $crate::__private::wire::Field::place(value),)*
                    $(Self::$word => $crate::__private::wire::Place::OneOf(self),)*
                    Self::Unlisted(value) => $crate::__private::wire::Field::place(value),
                }
            }
        }

        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::wire::debug_one_of(self, ::core::stringify!($($variant)* $($word)*), formatter)
            }
        }

        $crate::__wire_field!(
            $name,
            OneOf,
            $crate::__private::wire::Kind::OneOf(&$table),
            Self::Unlisted($crate::Value::null()),
            $crate::__private::wire::view_one_of
        );
        $crate::__wire_serde!($name);
    };
}

/// Implements an enum whose variants each hold a model: `union!(Pet, TABLE, BasePet, 0 => Cat(CatPet))`.
#[doc(hidden)]
#[macro_export]
macro_rules! __wire_union {
    ($name:ident, $table:ident, $base:ty $(, $position:literal => $variant:ident($model:ty))* $(,)?) => {
        impl $name {
            /// The name of this value's kind as it is sent, even if the spec does not list it.
            /// `None` if the value was read without a kind.
            #[inline]
            pub fn kind(&self) -> ::core::option::Option<&str> {
                $crate::__private::wire::union_kind(self)
            }

            $crate::__wire_json_methods!();
        }

        impl $crate::__private::wire::Union for $name {
            #[inline]
            fn table(&self) -> &'static $crate::__private::wire::UnionTable {
                &$table
            }
            #[inline]
            fn variant(&self) -> (::core::option::Option<usize>, &dyn $crate::__private::wire::Record) {
                match self {
                    $(Self::$variant(model) => (::core::option::Option::Some($position), &**model),)*
                    Self::Unlisted(model) => (::core::option::Option::None, &**model),
                }
            }
            #[inline]
            fn choose(&mut self, kind: ::core::option::Option<usize>) -> &mut dyn $crate::__private::wire::Record {
                *self = match kind {
                    $(::core::option::Option::Some($position) => {
                        Self::$variant(<$crate::__private::wire::Boxed<$model>>::default())
                    })*
                    _ => $crate::__private::wire::Wire::blank(),
                };
                $crate::__private::wire::Union::variant_mut(self)
            }
            #[inline]
            fn variant_mut(&mut self) -> &mut dyn $crate::__private::wire::Record {
                match self {
                    $(Self::$variant(model) => &mut **model,)*
                    Self::Unlisted(model) => &mut **model,
                }
            }
        }

        $crate::__wire_field!(
            $name,
            Union,
            $crate::__private::wire::Kind::Union(&$table, &$crate::__private::wire::boxed::<$base>),
            Self::Unlisted(::core::default::Default::default())
        );
        $crate::__wire_serde!($name);
    };
}
