//! What a reply says about its page: where the items are, and how to get more.

use super::words::{fold, is_about_page, is_among, mentions};
use crate::import::draft::{Content, Model, Property, Type};
use crate::import::types::Types;

const NEXT_CURSORS: &str = "nextpagetoken nextcursor nexttoken nextcontinuationtoken nextmarker nextpagecursor \
    endcursor nextpage next";
const NEXT_LINKS: &str =
    "nextlink odatanextlink nextpagelink nextpageuri nextpageurl nexturl nexturi nexthref";
const MORE: &str =
    "hasmore hasnext hasnextpage hasmoreitems hasmoreresults more moreresults istruncated";
const TOTALS: &str = "totalcount totalentries totalelements totalitems totalrecords totalresults odatacount total count";

/// How deep a member about paging may lie, as `_links.next.href` does.
const DEEPEST: usize = 3;

pub(super) struct Page<'a> {
    /// The property that holds the list, if the reply is a model.
    pub items: Option<&'a str>,
    /// The path of a list that lies one model deeper, where paging cannot reach it.
    pub nested_items: Option<String>,
    /// A member that is neither the list nor about the page.
    pub other_data: Option<&'a str>,
    /// Whether every item has an `id`.
    pub has_ids: bool,
    /// Each member outside the list, by its path.
    members: Vec<(String, &'a Property)>,
    /// The member that the document itself names as the next page's URL.
    named_link: Option<String>,
}

impl<'a> Page<'a> {
    /// `None` if the reply has no list. `named_items` is the list's property, if the document says which.
    pub fn new(types: &'a Types<'_>, reply: &'a Type, named_items: Option<&str>) -> Option<Self> {
        let properties = types
            .model(reply)
            .map_or(&[][..], |model| &model.properties);
        let is_list = |property: &&Property| {
            matches!(property.ty, Type::List(_))
                && !is_among("link links order sort", &property.wire)
        };
        let lists = || properties.iter().filter(is_list);
        let is_usual = |property: &&Property| {
            is_among(
                "items data results entries records value content",
                &property.wire,
            )
        };
        let list = (lists().find(|list| Some(&*list.wire) == named_items))
            .or(lists().find(is_usual))
            .or(lists().next());
        let items = list.map(|list| list.wire.as_str());
        let mut others = properties
            .iter()
            .filter(|property| Some(&*property.wire) != items);
        let mut members = Vec::new();
        others
            .clone()
            .for_each(|property| collect(types, property.wire.clone(), property, 1, &mut members));
        let nested = (members.iter())
            .find(|(path, member)| is_list(member) && path.matches('.').count() == 1);
        let nested = nested.filter(|_| list.is_none());
        let Type::List(item) = list
            .or(nested.map(|(_, list)| *list))
            .map_or(reply, |list| &list.ty)
        else {
            return None;
        };
        // Something with an id is one item, whatever lists it holds.
        if named_items.is_none()
            && properties
                .iter()
                .any(|property| fold(&property.wire) == "id")
        {
            return None;
        }
        Some(Self {
            items,
            nested_items: nested.map(|(path, _)| path.clone()),
            other_data: (others.find(|other| is_list(other) || !describes_page(other)))
                .map(|other| &*other.wire),
            has_ids: has_id(types, item, DEEPEST),
            members,
            named_link: None,
        })
    }

    pub fn name_link(&mut self, name: &str) {
        self.named_link = self.only(&Type::String, |path, _| path == name);
    }

    /// The path of the one member of this type that fits.
    fn only(&self, ty: &Type, fits: impl Fn(&str, &Property) -> bool) -> Option<String> {
        let mut found = (self.members.iter())
            .filter(|(path, member)| member.ty.plain() == ty && fits(path, member));
        found
            .next()
            .filter(|_| found.next().is_none())
            .map(|(path, _)| path.clone())
    }

    pub fn has(&self, names: &str) -> bool {
        self.members
            .iter()
            .any(|(_, member)| is_among(names, &member.wire))
    }

    /// The member that is surely the next page's URL.
    pub fn link(&self) -> Option<String> {
        self.named_link
            .clone()
            .or_else(|| self.only(&Type::String, is_link))
    }

    /// A member that is named like the next cursor. Without a parameter for one, it can only be a URL.
    pub fn next(&self) -> Option<String> {
        self.only(&Type::String, |path, member| {
            is_among(NEXT_CURSORS, &member.wire) && !is_link(path, member)
        })
    }

    /// Whether the member at this path is described as a token, and so is no URL.
    pub fn is_token(&self, path: &str) -> bool {
        (self.members.iter()).any(|(own, member)| {
            own == path && mentions(member.doc.as_deref(), &["token", "cursor"])
        })
    }

    /// The member that has the name of the cursor's parameter, unless it may only repeat the request's.
    pub fn namesake(&self, parameter: &str) -> Option<String> {
        let has_next = self
            .members
            .iter()
            .any(|(_, member)| fold(&member.wire).starts_with("next"));
        self.only(&Type::String, |path, member| {
            // If `more` is true and the cursor is an echo, the client fails, and so skips nothing.
            let is_safe = self.more().is_some()
                || fold(parameter) == "continuationtoken"
                || mentions(member.doc.as_deref(), &["next", "subsequent"]);
            fold(&member.wire) == fold(parameter)
                && (mentions(Some(path), &["next"]) || is_safe && !has_next)
        })
    }

    pub fn last_id(&self) -> Option<String> {
        self.only(&Type::String, |_, member| fold(&member.wire) == "lastid")
    }

    pub fn more(&self) -> Option<String> {
        self.only(&Type::Boolean, |_, member| is_among(MORE, &member.wire))
    }

    /// The member that gives the exact length of the whole list.
    pub fn total(&self) -> Option<String> {
        let inexact = [
            "amount",
            "approximate",
            "approximately",
            "estimate",
            "estimated",
            "pages",
            "price",
            "sum",
            "unfiltered",
        ];
        TOTALS.split(' ').find_map(|name| {
            self.only(&Type::Integer, |path, member| {
                let is_of_page = path.split('.').all(is_about_page);
                fold(&member.wire) == name
                    && is_of_page
                    && !mentions(member.doc.as_deref(), &inexact)
            })
        })
    }
}

fn describes_page(member: &Property) -> bool {
    let is_count = *member.ty.plain() == Type::Integer
        && is_among("entries items records results", &member.wire);
    is_count || is_about_page(&member.wire) || is_among("order", &member.wire)
}

fn is_link(path: &str, member: &Property) -> bool {
    let is_named_next = is_among("next nextpage", &member.wire);
    is_among(NEXT_LINKS, &member.wire)
        || fold(path).ends_with("nexthref")
        || is_named_next
            && (mentions(Some(path), &["link", "links"])
                || mentions(member.doc.as_deref(), &["url", "uri", "link"]))
}

fn collect<'a>(
    types: &'a Types<'_>,
    path: String,
    property: &'a Property,
    depth: usize,
    members: &mut Vec<(String, &'a Property)>,
) {
    // A path cannot go on from a name that holds a dot.
    let inner =
        (types.model(&property.ty)).filter(|_| depth < DEEPEST && !property.wire.contains('.'));
    for nested in inner.into_iter().flat_map(|model| &model.properties) {
        collect(
            types,
            format!("{path}.{}", nested.wire),
            nested,
            depth + 1,
            members,
        );
    }
    members.push((path, property));
}

fn has_id(types: &Types<'_>, item: &Type, depth: usize) -> bool {
    let is_id = |property: &Property| {
        property.wire == "id" && matches!(property.ty.plain(), Type::String | Type::Integer)
    };
    match types.content(item) {
        Some(Content::Model(Model { properties, .. })) => properties.iter().any(is_id),
        Some(Content::Union(union)) => {
            depth > 0
                && union
                    .kinds
                    .iter()
                    .all(|(_, kind)| has_id(types, kind, depth - 1))
        }
        _ => false,
    }
}
