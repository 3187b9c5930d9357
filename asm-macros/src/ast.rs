//! A call as it was declared.

use syn::{Attribute, Ident, LitInt, LitStr, Path, Type, Visibility};

pub struct Call {
    /// The attributes that stay on the struct, such as its documentation.
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub route: Route,
    pub paging: Option<Paging>,
    pub fields: Vec<Field>,
}

/// The arguments of `#[signed]`.
pub struct Route {
    pub method: Ident,
    pub template: LitStr,
    pub repeatable: bool,
    pub unsigned: bool,
    pub empty_if_missing: bool,
    pub media_type: Option<LitStr>,
    pub body_media_type: Option<LitStr>,
    pub selects: Vec<LitStr>,
    pub credentials: Vec<LitStr>,
    /// Each of `accept`, `server`, `usual_server`, `required_items` and `stream_end` that is given, with its text.
    pub texts: Vec<(String, LitStr)>,
    pub not_modified: bool,
    /// Whether each setter also has a form that takes an `Option`.
    pub maybe_setters: bool,
    pub returns: Option<Type>,
    /// A variant of the runtime's `Format`.
    pub format: Option<Ident>,
    pub client_crate: Option<Path>,
}

/// The arguments of `#[paginated]`.
pub struct Paging {
    /// The attribute's name, as it was written.
    pub attribute: Path,
    pub item: Type,
    pub items: Option<Ident>,
    pub by: By,
    /// The parameter for the offset, the page's number or the cursor. Empty if there is none.
    pub offset: String,
    /// The parameter for the size of a page. Empty if there is none.
    pub limit: String,
    pub page_size: Option<LitInt>,
    /// Whether those two parameters are members of the body.
    pub in_body: bool,
    /// The property of the reply that says whether there are more pages.
    pub more: Option<LitStr>,
    /// The property of the reply that gives the length of the list.
    pub total: Option<LitStr>,
}

/// How a call asks for a page.
pub enum By {
    Offset,
    /// `first` is `None` if the server must show it.
    Number {
        first: Option<usize>,
    },
    Cursor {
        next: String,
    },
    /// `next` is the property of the reply that holds the URL, if no header does.
    Link {
        next: Option<String>,
    },
}

pub struct Field {
    /// The attributes that move to the setter, such as its documentation.
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub role: Role,
    pub wire: String,
    pub reserved: Vec<LitStr>,
    /// A variant of the runtime's `ParameterStyle`.
    pub style: Option<Ident>,
    /// A variant of the runtime's `DateForm`.
    pub date: Option<Ident>,
    pub optional: bool,
    pub repeated: bool,
    /// The type inside `Option` and `Vec`.
    pub ty: Type,
}

/// Where a field goes. Each is marked by the attribute of the same name in lower case.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Role {
    Path,
    Query,
    Header,
    Cookie,
    Form,
    Filter,
    Sort,
    Body,
}

impl Role {
    pub const ALL: &[Self] = &[
        Self::Path,
        Self::Query,
        Self::Header,
        Self::Cookie,
        Self::Form,
        Self::Filter,
        Self::Sort,
        Self::Body,
    ];

    pub fn attribute(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// The role whose part of the request it shares. Filters and sort columns are in the query.
    pub fn location(self) -> Self {
        match self {
            Self::Filter | Self::Sort => Self::Query,
            other => other,
        }
    }
}

impl Field {
    /// Whether it is an argument of `new`, and not a setter.
    pub fn is_argument(&self) -> bool {
        !self.optional && !matches!(self.role, Role::Filter | Role::Sort)
    }

    /// Whether its type has this name. A type under `models::` belongs to the spec, and never matches.
    pub fn has_type(&self, name: &str) -> bool {
        let is_from_spec = matches!(&self.ty, Type::Path(ty)
            if ty.path.segments.iter().rev().nth(1).is_some_and(|it| it.ident == "models"));
        !is_from_spec && last_segment(&self.ty).is_some_and(|segment| segment.ident == name)
    }
}

pub fn last_segment(ty: &Type) -> Option<&syn::PathSegment> {
    match ty {
        Type::Path(ty) => ty.path.segments.last(),
        Type::Group(group) => last_segment(&group.elem),
        _ => None,
    }
}
