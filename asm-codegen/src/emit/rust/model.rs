//! One model:
//!
//! ```text
//! pub struct Pool { pub name: Option<String>, extras: rt::Extras }
//! impl Pool { new, name, with_name }
//! static TABLE: rt::Table = …;
//! rt::model!(Pool, TABLE, 0 => name);
//! ```

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::{Docs, sentences, weak};
use super::paths::Paths;
use super::{allow_many_arguments, evidence, ident, position, with_words};
use crate::emit::prose::{escape, exact};
use crate::ir::{Api, Model, Property, Type, XmlShape};

/// Methods that a model gets from traits, and that a getter of the same name would hide.
///
/// `names::field` keeps fields away from all the others, such as `clone` and `save`. These cannot
/// join its list, as that would rename released fields.
const TRAIT_METHODS: &[&str] = &[
    "clone_into",
    "deserialize",
    "deserialize_in_place",
    "mismatches",
    "set_null",
    "try_from",
    "try_into",
    "type_id",
    "with_null",
];

pub(super) fn file(api: &Api, model: &Model) -> TokenStream {
    let paths = &mut Paths::for_model(&model.item.name);
    let name = ident(&model.item.name);
    let docs = Docs::item(&model.item, "model");
    let properties = &model.properties;
    let fields: TokenStream = properties.iter().map(|it| field(it, paths)).collect();
    let constructor = constructor(model, paths);
    let setters: HashSet<&str> = properties.iter().map(|it| it.setter.as_str()).collect();
    let mut methods = TokenStream::new();
    for property in properties {
        if has_getter(property, &setters) {
            methods.extend(getter(property, paths));
        }
        methods.extend(setter(property, paths));
    }
    let table = table(api, model);
    let positions = (0..properties.len()).map(position);
    let field_names = properties.iter().map(|it| ident(&it.name));
    let imports = paths.imports(true);
    quote! {
        #imports

        #docs
        #[derive(Clone, Default, PartialEq)]
        #[non_exhaustive]
        pub struct #name {
            #fields
            extras: rt::Extras,
        }

        impl #name {
            #constructor
            #methods
        }

        #table
        rt::model!(#name, TABLE #(, #positions => #field_names)*);
    }
}

/// The type of a property's field.
///
/// Every nested model is boxed, so that the type need not change if the models later form a cycle.
pub(super) fn field_type(property: &Property, paths: &mut Paths) -> TokenStream {
    let mut ty = paths.ty(&property.ty);
    if let Type::Model(_) = property.ty {
        let boxed = paths.foreign("Box");
        ty = quote!(#boxed<#ty>);
    }
    paths.optional(ty)
}

fn field(property: &Property, paths: &mut Paths) -> TokenStream {
    let facts = sentences([
        Some(format!("Sent as {}.", exact(&property.wire))),
        property
            .required
            .then(|| "Documented as required.".to_owned()),
        (property.nullable).then(|| "A null is read as `None`, and sent back.".to_owned()),
        property.also_type.as_ref().map(|(ty, _)| {
            format!("If the reply has it as `{ty}`, this field is `None` and `Model::member` returns the value.")
        }),
        property.note.as_deref().map(escape),
        weak(property.evidence),
    ]);
    let docs = Docs::member(&property.doc, &facts);
    let (name, ty) = (ident(&property.name), field_type(property, paths));
    quote!(#docs pub #name: #ty,)
}

fn constructor(model: &Model, paths: &mut Paths) -> TokenStream {
    let arguments: Vec<&Property> = model.new.iter().map(|&it| &model.properties[it]).collect();
    let docs = Docs::new(if arguments.is_empty() {
        "A value with nothing set."
    } else {
        "A value with these fields set, and no others."
    });
    let names: Vec<_> = arguments.iter().map(|it| ident(&it.name)).collect();
    let setters = arguments.iter().map(|it| ident(&it.setter));
    let types: Vec<_> = arguments
        .iter()
        .map(|it| Input::new(&it.ty, paths).ty)
        .collect();
    let allow = allow_many_arguments(arguments.len());
    let allow_name =
        (model.item.name == "New").then(|| quote!(#[allow(clippy::self_named_constructors)]));
    quote! {
        #docs
        #allow
        #allow_name
        #[inline]
        #[must_use]
        pub fn new(#(#names: #types),*) -> Self {
            Self::default() #(.#setters(#names))*
        }
    }
}

/// A setter's argument type, and the expression that converts its argument `value` for the field.
struct Input {
    ty: TokenStream,
    content: TokenStream,
    is_generic: bool,
}

impl Input {
    fn new(ty: &Type, paths: &mut Paths) -> Self {
        let (input, content) = match ty {
            Type::Model(_) => {
                let boxed = paths.foreign("Box");
                (paths.ty(ty), quote!(#boxed::new(value)))
            }
            Type::List(item) if converts(item) => {
                let (iterator, into) = (paths.foreign("IntoIterator"), paths.foreign("Into"));
                let item = paths.convertible(item);
                let content = quote!(value.into_iter().map(#into::into).collect());
                (quote!(impl #iterator<Item = #item>), content)
            }
            Type::List(item) => {
                let (iterator, item) = (paths.foreign("IntoIterator"), paths.ty(item));
                let content = quote!(value.into_iter().collect());
                (quote!(impl #iterator<Item = #item>), content)
            }
            _ if converts(ty) => (paths.convertible(ty), quote!(value.into())),
            _ => (paths.ty(ty), quote!(value)),
        };
        Self {
            ty: input,
            content,
            is_generic: converts(ty) || matches!(ty, Type::List(_)),
        }
    }
}

/// Whether a setter takes `impl Into<T>` for this type.
fn converts(ty: &Type) -> bool {
    matches!(
        ty,
        Type::String | Type::Secret | Type::DateTime | Type::Any | Type::Union(_)
    )
}

/// Setters are generic or inline, so machine code is generated only for those that a program calls.
fn setter(property: &Property, paths: &mut Paths) -> TokenStream {
    let (field, setter) = (ident(&property.name), ident(&property.setter));
    let Input {
        ty,
        content,
        is_generic,
    } = Input::new(&property.ty, paths);
    let inline = (!is_generic).then(|| quote!(#[inline]));
    let docs = Docs::new(&format!("Sets `{field}`."));
    quote! {
        #docs
        #inline
        #[must_use]
        pub fn #setter(mut self, value: #ty) -> Self {
            self.#field = Some(#content);
            self
        }
    }
}

/// A field has no getter if its name is taken by a setter (`withX` beside `x`) or by a trait's method.
///
/// Lists are the exception: their getters are released, and `check` refuses a clash with a setter.
fn has_getter(property: &Property, setters: &HashSet<&str>) -> bool {
    let name = property.name.as_str();
    matches!(property.ty, Type::List(_))
        || !(setters.contains(name) || TRAIT_METHODS.contains(&name))
}

fn getter(property: &Property, paths: &mut Paths) -> TokenStream {
    let field = ident(&property.name);
    let docs = Docs::new(&match property.ty {
        Type::List(_) => format!("The items of `{field}`. Empty if it is not set."),
        _ => format!("The value of `{field}`, if it is set."),
    });
    let (ty, conversion) = borrowed(&property.ty, paths);
    let allow = (property.name == "len").then(|| quote!(#[allow(clippy::len_without_is_empty)]));
    quote! {
        #docs
        #allow
        #[inline]
        pub fn #field(&self) -> #ty {
            self.#field #conversion
        }
    }
}

/// A getter's return type, and the method calls that convert the field to it.
pub(super) fn borrowed(ty: &Type, paths: &mut Paths) -> (TokenStream, TokenStream) {
    let (inner, borrow) = match ty {
        Type::List(item) => {
            let item = paths.ty(item);
            return (quote!(&[#item]), quote!(.as_deref().unwrap_or_default()));
        }
        Type::String => (quote!(&str), quote!(.as_deref())),
        Type::Integer | Type::Number | Type::Boolean => (paths.ty(ty), quote!()),
        Type::Model(name) => {
            let model = paths.model(name);
            (quote!(&#model), quote!(.as_deref()))
        }
        _ => {
            let owned = paths.ty(ty);
            (quote!(&#owned), quote!(.as_ref()))
        }
    };
    (paths.optional(inner), borrow)
}

fn table(api: &Api, model: &Model) -> TokenStream {
    let (name, root) = (&model.item.name, &model.xml_root);
    // The runtime uses `required` only to choose the kind of a union without a tag.
    let marks_required = api.unions.values().any(|it| it.tag.is_none());
    let rows = model.properties.iter().map(|property| {
        let required = (marks_required && property.required).then(|| quote!(.required()));
        let row = row(property);
        quote!(#row #required)
    });
    let also_roots = with_words("also_roots", &model.also_xml_roots);
    let id = (model.id_property.as_ref()).map(|path| quote!(.with_id_property(#path)));
    let named = (model.name_property.as_ref()).map(|path| quote!(.with_name_property(#path)));
    quote!(static TABLE: rt::Table = rt::Table::new(#name, #root, &[#(#rows),*]) #also_roots #id #named;)
}

fn row(property: &Property) -> TokenStream {
    let (wire, xml_name) = (&property.wire, &property.xml_name);
    let evidence = evidence(property.evidence);
    let xml_name = (xml_name != wire).then(|| quote!(.xml_name(#xml_name)));
    let xml_shape = match &property.xml_shape {
        XmlShape::Element => None,
        XmlShape::Attribute => Some(quote!(.xml_attribute())),
        XmlShape::Wrapped(item) => Some(quote!(.xml_item(#item))),
    };
    let also = with_words("also", &property.also);
    let also_type = property.also_type.as_ref().map(|(ty, _)| {
        let kind = match ty {
            Type::Integer => quote!(Integer),
            Type::Number => quote!(Number),
            Type::Boolean => quote!(Boolean),
            _ => quote!(Text),
        };
        quote!(.also_type(&rt::wire::Kind::#kind))
    });
    let secret_when = property.secret_when.as_ref().map(|condition| {
        let (other, value) = (&condition.property, &condition.is);
        quote!(.secret_when(#other, #value))
    });
    let nullable = property.nullable.then(|| quote!(.nullable()));
    quote!(rt::Property::new(#wire, #evidence) #xml_name #xml_shape #also #also_type #secret_when #nullable)
}
