//! Counts that are lost when a page is decoded into items: its null entries, and the list's total.

use memchr::memmem;

use crate::call::Reply;
use crate::wire::{self, Format, Value};

pub(super) struct Counts {
    /// How many entries are null. They are not returned as items, but they count towards the offset.
    pub nulls: usize,
    /// The length of the whole list, if the appliance gives it.
    pub total: Option<usize>,
}

impl Counts {
    /// To save time, the page is parsed a second time only if a byte search finds a null or a total.
    ///
    /// `items` is how many items were read from it.
    pub fn of(reply: &Reply, items: usize) -> Self {
        let total_members = reply.policy().total_members;
        let bytes = reply.body().trim_ascii_start();
        let has = |word: &str| memmem::find(bytes, word.as_bytes()).is_some();
        let starts_entry = |at: usize| matches!(bytes[..at].trim_ascii_end(), [.., b'[' | b',']);
        let may_have_nulls = memmem::find_iter(bytes, "null").any(starts_entry) || has(":nil");
        let total_path = reply.call.paging().total;
        let may_have_total = !total_path.is_empty()
            || !bytes.starts_with(b"[") && total_members.iter().copied().any(has);
        let page = (may_have_nulls || may_have_total).then(|| wire::decode(reply.wire_body()));
        let page: Value = page.and_then(Result::ok).unwrap_or_default();

        let mut usual =
            (total_members.iter()).filter_map(|name| page.get(name).or(page["paging"].get(name)));
        let total = (page.at_path(total_path).and_then(Value::as_i64))
            .or_else(|| usual.find_map(Value::as_i64))
            .and_then(|total| total.try_into().ok());
        // A list of untyped items keeps its nulls, so they have been counted as items.
        let nulls_in = |list: &[Value]| match list.len() == items {
            true => 0,
            false => list.iter().filter(|it| it.is_null()).count(),
        };
        if total_members.is_empty() {
            // Any other member may be a count or a list of something else.
            let lists = page.members().map(|(_, value)| value).chain([&page]);
            let lists = lists.filter_map(Value::as_list);
            let of_items = lists.filter(|list| list.len() - nulls_in(list) == items);
            let nulls = of_items.map(nulls_in).min().unwrap_or(0);
            return Self { nulls, total };
        }
        // In XML, a list with one entry looks like a plain member, so a null member may be a null entry.
        let is_xml = reply.wire_body().detect().is_ok_and(|it| it == Format::Xml);
        let is_about_list =
            |name| total_members.contains(&name) || matches!(name, "link" | "paging");
        let in_members = page.members().map(|(name, value)| match value.as_list() {
            Some(list) => nulls_in(list),
            None => usize::from(is_xml && value.is_null() && !is_about_list(name)),
        });
        Self {
            nulls: page.as_list().map_or_else(|| in_members.sum(), nulls_in),
            total,
        }
    }
}
