//! Filters and orders for a list, divided between the server and the command.
//!
//! The server does what the spec says that it can. The rest is done here, on the items that it sends.

mod column;
mod filter;
mod order;

use std::cmp::Ordering;
use std::collections::BTreeSet;

use asm_description::{Operation, Resource};
use asm_runtime::__private::Call;
use asm_runtime::__private::wire::{Field, Kind, redacted};

use self::column::{Column, Side};
use self::filter::Filter;
use self::order::Order;
use crate::described::Described;
use crate::output::Cells;
use crate::output::columns::Columns;
use crate::terminal::failure::{Failure, Result};
use crate::terminal::names::SERVER;
use crate::terminal::{self, suggestion};

pub struct Selection {
    conventions: &'static asm_description::Conventions,
    filters: Vec<Filter>,
    orders: Vec<Order>,
}

impl Selection {
    /// `chosen` are the columns that `--columns` shows.
    pub fn new(
        described: &'static Described,
        resource: &'static Resource,
        operation: &'static Operation,
        filters: &[&str],
        orders: &[&str],
        chosen: &[String],
    ) -> Result<Self> {
        let columns = Columns::for_operation(described, resource, operation);

        let listed = resource
            .filter_columns
            .as_deref()
            .filter(|_| operation.filters())
            .unwrap_or_default();
        let column = |name: &str| Column::new(name, &columns, listed, chosen);
        let filters = filters
            .iter()
            .map(|text| Filter::new(text, operation.filters(), column));

        let listed = resource
            .sort_columns
            .as_deref()
            .filter(|_| operation.sorts())
            .unwrap_or_default();
        let order = |text: &&str| {
            let reversed = text.trim().strip_prefix('-');
            let column = Column::new(reversed.unwrap_or(text.trim()), &columns, listed, chosen)?;
            let is_ruled_out = !operation.sorts() || (!listed.is_empty() && column.kind.is_some());
            let side = match column.listed_as {
                Some(_) => Side::Server,
                None if is_ruled_out => column.local()?,
                None => column.try_on_server(),
            };
            Ok(Order {
                column,
                side,
                is_reversed: reversed.is_some(),
            })
        };
        let mut selection = Self {
            conventions: &described.api.conventions,
            filters: filters.collect::<Result<_>>()?,
            orders: orders.iter().map(order).collect::<Result<_>>()?,
        };
        selection.keep_precedence();
        if operation.item_type().is_none() {
            selection.leave_to_server()?;
        }
        // A wrong value after "not" leaves nothing out, so the result would not show the mistake.
        let negated = selection
            .filters
            .iter()
            .filter(|filter| filter.is_negated());
        negated
            .filter_map(Filter::hint)
            .for_each(|hint| terminal::warn(&hint));
        Ok(selection)
    }

    /// For items that were fetched already, so that every filter is done here.
    pub fn local(described: &'static Described, item: Kind, filters: &[String]) -> Result<Self> {
        let columns = Columns::of(described, item);
        let column = |name: &str| Column::new(name, &columns, &[], &[]);
        let filters = filters.iter().map(|text| Filter::new(text, false, column));
        let filters = filters.collect::<Result<Vec<_>>>()?;
        let negated = filters.iter().filter(|filter| filter.is_negated());
        negated
            .filter_map(Filter::hint)
            .for_each(|hint| terminal::warn(&hint));
        Ok(Self {
            conventions: &described.api.conventions,
            filters,
            orders: Vec::new(),
        })
    }

    /// A local sort comes after the server's, so it must also cover the columns that outrank it.
    fn keep_precedence(&mut self) {
        let last = self
            .orders
            .iter()
            .rposition(|order| order.side == Side::Local);
        for order in &mut self.orders[..last.unwrap_or(0)] {
            order.side = Side::Local;
        }
    }

    fn leave_to_server(&mut self) -> Result<()> {
        if let Some(part) = self.local_parts().first() {
            return Err(Failure::usage(format!(
                "the {SERVER} cannot do {part}, and this call gives no items to do it on; use a list"
            )));
        }
        self.sides().for_each(|side| *side = Side::Server);
        Ok(())
    }

    fn sides(&mut self) -> impl Iterator<Item = &mut Side> {
        let filters = self.filters.iter_mut().map(|filter| &mut filter.side);
        filters.chain(self.orders.iter_mut().map(|order| &mut order.side))
    }

    /// Takes over the parts that were only tried on the server. Returns false if there are none.
    pub fn take_over(&mut self) -> bool {
        let tried = self.sides().filter(|side| **side == Side::ServerFirst);
        let count = tried.map(|side| *side = Side::Local).count();
        self.keep_precedence();
        count > 0
    }

    /// Adds the parts that the server does.
    pub fn add_to(&self, mut call: Call) -> Call {
        for filter in self
            .filters
            .iter()
            .filter(|filter| filter.side != Side::Local)
        {
            call = call.filter(&self.conventions.filter, &filter.to_send());
        }
        for order in self.orders.iter().filter(|order| order.side != Side::Local) {
            call = call.sort(&self.conventions.sort, &order.to_send());
        }
        call
    }

    /// The parts that are done here, as flags.
    pub fn local_parts(&self) -> Vec<String> {
        self.parts(Side::Local)
    }

    /// The parts that are done here if the server refuses them, as flags.
    pub fn tried_parts(&self) -> Vec<String> {
        self.parts(Side::ServerFirst)
    }

    fn parts(&self, side: Side) -> Vec<String> {
        let filters = self.filters.iter().filter(|filter| filter.side == side);
        let orders = self
            .orders
            .iter()
            .filter(|order| order.side == side)
            .map(|order| {
                let sign = if order.is_reversed { "-" } else { "" };
                format!("--sort={sign}{}", order.column.name)
            });
        filters
            .map(|filter| format!("--filter {}", filter.text))
            .chain(orders)
            .collect()
    }

    fn local_filters(&self) -> impl Iterator<Item = &Filter> {
        self.filters
            .iter()
            .filter(|filter| filter.side == Side::Local)
    }

    fn local_orders(&self) -> impl Iterator<Item = &Order> {
        self.orders.iter().filter(|order| order.side == Side::Local)
    }

    /// The columns that are used here, and that only the items can show to exist.
    fn unknown_columns(&self) -> impl Iterator<Item = &Column> {
        let filters = self.local_filters().map(|filter| &filter.column);
        let columns = filters.chain(self.local_orders().map(|order| &order.column));
        columns.filter(|column| column.kind.is_none())
    }

    pub fn has_unknown_columns(&self) -> bool {
        self.unknown_columns().next().is_some()
    }

    /// Whether nothing can be printed before the last item has arrived.
    pub fn needs_all_items(&self) -> bool {
        self.local_orders().next().is_some() || self.has_unknown_columns()
    }

    /// Fails for a column that neither the spec nor any item has.
    pub fn check_columns(&self, items: &[&dyn Field]) -> Result<()> {
        let is_absent = |column: &&Column| {
            !items.is_empty()
                && items
                    .iter()
                    .all(|item| column.values(&redacted(item.view())).is_empty())
        };
        let Some(Column {
            name, listed_as, ..
        }) = self.unknown_columns().find(is_absent)
        else {
            return Ok(());
        };
        if listed_as.is_some() {
            return Err(Failure::usage(format!(
                "no item has a value for `{name}`, and the {SERVER} cannot use that column in this way"
            )));
        }
        let mut paths = BTreeSet::new();
        for item in items {
            paths.extend(
                Cells::of(item.view())
                    .iter()
                    .map(|(path, _)| path.to_owned()),
            );
        }
        let nearest = suggestion(name, paths.iter().map(String::as_str));
        Err(Failure::usage(format!(
            "no item has a value for `{name}`{nearest}"
        )))
    }

    pub fn passes(&self, item: &dyn Field) -> bool {
        let mut copy = None;
        (self.local_filters())
            .all(|filter| filter.passes(copy.get_or_insert_with(|| redacted(item.view()))))
    }

    /// The sort is stable, so ties stay in the server's order.
    pub fn sort<'a>(&self, items: Vec<&'a dyn Field>) -> Vec<&'a dyn Field> {
        let with_keys = |item: &'a dyn Field| {
            let copy = redacted(item.view());
            (
                Vec::from_iter(self.local_orders().map(|order| order.key(&copy))),
                item,
            )
        };
        let mut items: Vec<_> = items.into_iter().map(with_keys).collect();
        items.sort_by(|(one, _), (other, _)| {
            let columns = self.local_orders().zip(one.iter().zip(other));
            let mut orders =
                columns.map(|(order, (one, other))| order.compare(one.as_ref(), other.as_ref()));
            orders
                .find(|ordering| ordering.is_ne())
                .unwrap_or(Ordering::Equal)
        });
        items.into_iter().map(|(_, item)| item).collect()
    }

    /// Points out values that may be why nothing matched.
    pub fn explain_no_match(&self) {
        let filters = self.filters.iter().filter(|filter| !filter.is_negated());
        filters
            .filter_map(Filter::hint)
            .for_each(|hint| terminal::warn(&hint));
    }
}
