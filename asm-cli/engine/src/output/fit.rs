//! Chooses the columns of a table that fit a terminal, and their widths.

use asm_runtime::__private::wire::Kind;

use super::columns::{Columns, last_step};

/// The space between two columns.
pub const GAP: usize = 2;
/// No column is cut narrower than this. An IPv4 address fits.
const NARROWEST: usize = 16;

/// What a column is for, which decides how long it keeps its place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Id,
    Name,
    /// A state, a status or a health.
    Status,
    /// Another enum.
    Word,
    Text,
}

impl Role {
    pub fn of(path: &str, columns: &Columns) -> Self {
        // A model that the spec does not describe is judged by the names of its members.
        let member = last_step(path).to_lowercase();
        let is_status = ["state", "status", "health"]
            .iter()
            .any(|word| member.contains(word));
        match columns.kind(path) {
            _ if path == columns.id().unwrap_or("id") => Self::Id,
            _ if path == columns.name().unwrap_or("name") => Self::Name,
            None if member.ends_with("name") && columns.usual().is_empty() => Self::Name,
            _ if is_status && !member.ends_with("message") => Self::Status,
            Some(Kind::Enum(_)) => Self::Word,
            _ => Self::Text,
        }
    }
}

/// What a column holds.
pub struct Measured {
    pub role: Role,
    /// The width of its header, which is never cut.
    pub header: usize,
    /// The width of its widest cell, the header included.
    pub widest: usize,
    /// Whether each row has a value of its own in it.
    pub is_distinct: bool,
}

impl Measured {
    /// An id that is cut is of no use, and an enum's words often differ only at the end.
    fn narrowest(&self) -> usize {
        match self.role {
            Role::Id | Role::Status | Role::Word => self.widest,
            Role::Name | Role::Text => self.widest.min(NARROWEST.max(self.header)),
        }
    }
}

/// The width of each column, or `None` if it is left out.
///
/// The name and the status get their room first, and then the other columns from left to right.
/// A long id comes last, unless the names cannot tell the rows apart.
pub fn widths(columns: &[Measured], room: usize) -> Vec<Option<usize>> {
    let with_role = |role| (0..columns.len()).filter(move |&at| columns[at].role == role);
    let (name, id) = (with_role(Role::Name).next(), with_role(Role::Id).next());
    let needs_id = name.is_none_or(|at| !columns[at].is_distinct);
    let mut layout = Layout {
        columns,
        widths: vec![None; columns.len()],
        free: room + GAP,
    };
    let essential = name.or(id).into_iter().chain(with_role(Role::Status));
    essential
        .chain(id.filter(|_| needs_id))
        .for_each(|at| layout.admit(at));
    if let Some(name) = name {
        // A name that stands in for the id is what the user types next, so it should be whole.
        let wanted = if id.is_some() { room } else { room / 2 };
        while layout.widths[name] < Some(wanted) && layout.widen(name) {}
    }
    let mut others: Vec<_> = (0..columns.len()).collect();
    others.sort_by_key(|&at| Some(at) == id && columns[at].widest > NARROWEST);
    others.into_iter().for_each(|at| layout.admit(at));
    while (0..columns.len()).filter(|&at| layout.widen(at)).count() > 0 {}
    layout.widths
}

struct Layout<'a> {
    columns: &'a [Measured],
    widths: Vec<Option<usize>>,
    free: usize,
}

impl Layout<'_> {
    /// Shows a column if there is room for it. The first is shown in any case.
    fn admit(&mut self, at: usize) {
        let width = self.columns[at].narrowest();
        let is_first = self.widths.iter().all(Option::is_none);
        if self.widths[at].is_none() && (is_first || width + GAP <= self.free) {
            self.widths[at] = Some(width);
            self.free = self.free.saturating_sub(width + GAP);
        }
    }

    /// Gives one more cell to a column that is cut, if there is one to give.
    fn widen(&mut self, at: usize) -> bool {
        match &mut self.widths[at] {
            Some(width) if self.free > 0 && *width < self.columns[at].widest => {
                *width += 1;
                self.free -= 1;
                true
            }
            _ => false,
        }
    }
}
