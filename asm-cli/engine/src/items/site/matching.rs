//! Works out which entry of a stored list each entry of the file's list stands for.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use asm_runtime::Value;

use super::loose;
use super::merge::Merge;
use super::wanted::Wanted;
use crate::terminal::failure::Result;
use crate::values::validation::Range;

/// The position in `live` of each wanted entry: one that already agrees, or else one with its key, or
/// else a range that it overlaps. `range` names the members that hold a range's ends.
pub fn pair(
    merge: &mut Merge<'_, '_>,
    wanted: &[Wanted],
    keys: &[&str],
    range: Option<[&str; 2]>,
    live: &[Value],
) -> Result<Vec<Option<usize>>> {
    let mut origins = vec![None; wanted.len()];
    let mut pairing = Pairing {
        merge,
        live,
        free: (0..live.len()).collect(),
        indexes: HashMap::new(),
    };
    for pass in [None].into_iter().chain(keys.iter().copied().map(Some)) {
        for (entry, origin) in wanted.iter().zip(&mut origins) {
            if origin.is_some() || pairing.free.is_empty() {
                continue;
            }
            let first_key = || keys.iter().copied().find(|key| entry.member(key).is_some());
            *origin = pairing.take(entry, pass.or_else(first_key), pass.is_none())?;
        }
    }
    if let Some(ends) = range {
        pairing.take_overlapping(wanted, ends, &mut origins);
    }
    Ok(origins)
}

struct Pairing<'a, 'm, 'c> {
    merge: &'a mut Merge<'m, 'c>,
    live: &'a [Value],
    /// The positions of the entries that are not paired yet.
    free: BTreeSet<usize>,
    /// The positions of the entries by the fingerprint of a key, or for `None` of the whole entry.
    indexes: HashMap<Option<&'a str>, HashMap<String, BTreeSet<usize>>>,
}

impl<'a> Pairing<'a, '_, '_> {
    /// Takes the first free entry that has this one's key. With `is_whole`, all else must agree too.
    fn take(
        &mut self,
        entry: &Wanted,
        key: Option<&'a str>,
        is_whole: bool,
    ) -> Result<Option<usize>> {
        let Some(part) = key.map_or(Some(entry), |key| entry.member(key)) else {
            return Ok(None);
        };
        let fingerprint = match part {
            Wanted::Scalar(value) => Some(loose::fingerprint(value)),
            Wanted::Reference { name, .. } => Some(loose::fingerprint(&name.as_str().into())),
            Wanted::Text { .. } => match self.merge.trial(part, &Value::null())? {
                Some(text) => Some(loose::fingerprint(&text)),
                None => return Ok(None),
            },
            _ => None,
        };
        if fingerprint.is_some() {
            self.index(key, part)?;
        }
        let candidates = match &fingerprint {
            Some(fingerprint) => self.indexes[&key].get(fingerprint),
            None => Some(&self.free),
        };
        let mut found = None;
        for &at in candidates
            .into_iter()
            .flatten()
            .filter(|at| self.free.contains(at))
        {
            let agrees = match key.filter(|_| !is_whole) {
                Some(key) => self.merge.agrees(part, &self.live[at][key])?,
                None => self.merge.agrees(entry, &self.live[at])?,
            };
            if agrees {
                found = Some(at);
                break;
            }
        }
        Ok(found.and_then(|at| self.free.take(&at)))
    }

    /// `sample` is what the file has in this place. A copy of another item goes by that item's name.
    fn index(&mut self, key: Option<&'a str>, sample: &Wanted) -> Result<()> {
        if self.indexes.contains_key(&key) {
            return Ok(());
        }
        let mut index = HashMap::<_, BTreeSet<_>>::new();
        for (position, entry) in self.live.iter().enumerate() {
            let part = key.map_or(entry, |key| &entry[key]);
            let fingerprint = match sample {
                Wanted::Reference { resource, .. } => {
                    let name = self.merge.directory.name_of_copy(resource, part)?;
                    name.map(|name| loose::fingerprint(&name.into()))
                }
                _ => Some(loose::fingerprint(part)),
            };
            if let Some(fingerprint) = fingerprint {
                index.entry(fingerprint).or_default().insert(position);
            }
        }
        self.indexes.insert(key, index);
        Ok(())
    }

    /// A range whose ends both moved takes the place of the one that it overlaps.
    fn take_overlapping(&self, wanted: &[Wanted], ends: [&str; 2], origins: &mut [Option<usize>]) {
        let mut by_start = BTreeMap::new();
        for &at in &self.free {
            if let Some(range) = Range::between(ends.map(|end| &self.live[at][end])) {
                by_start.insert(range.first, (range.last, at));
            }
        }
        for (entry, origin) in wanted
            .iter()
            .zip(origins)
            .filter(|(_, origin)| origin.is_none())
        {
            if let [Some(first), Some(last)] = ends.map(|end| entry.scalar_at(end))
                && let Some(range) = Range::between([first, last])
                && let Some((&start, &(end, at))) = by_start.range(..=range.last).next_back()
                && end >= range.first
            {
                by_start.remove(&start);
                *origin = Some(at);
            }
        }
    }
}
