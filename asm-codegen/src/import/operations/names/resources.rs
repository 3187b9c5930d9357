//! The resource of each operation in edition 2.

use super::Source;
use super::ids::Id;
use super::paths::{Paths, Segment, is_prefix};
use crate::import::document::Node;
use crate::import::naming::english::{self, is_verb};
use crate::import::naming::resource_of_tag;
use crate::spec::Edition;

/// Takes the first tag, or else the id's group, or else the first noun that not all paths share.
pub(super) fn assign(sources: &mut [Source<'_>]) {
    let paths = Paths::new(sources);
    // A tag such as `v1` or `default` says nothing.
    let name = |text: &str| {
        Some(resource_of_tag(Edition::Two, text))
            .filter(|name| !is_prefix(name) && name != "default")
    };
    for (source, path) in sources.iter_mut().zip(&paths.all) {
        let id = Id::read(source, path);
        let tag = source
            .node
            .items_of("tags")
            .filter_map(Node::text)
            .find(|tag| name(tag).is_some());
        // The tag of `ml.projects.jobs.get` is often `projects`, which nearly every operation has.
        let is_outer = |tag: &&str| id.groups.len() > 2 && id.groups[1..].contains(tag);
        let tag = tag.filter(|tag| !is_outer(tag));
        let (shared, own) = path.split_at(paths.shared.min(path.len()));
        // A path such as `/CreatePet` names a call, and no resource.
        let is_thing = |noun: &&str| {
            let is_id = own.len() == 1 && id.words.len() > 1 && english::words(noun) == id.words;
            !is_id && !noun.split('_').next().is_some_and(is_verb)
        };
        let noun = own.iter().find_map(Segment::noun).filter(is_thing);
        let noun = noun.or_else(|| shared.iter().rev().find_map(Segment::noun));
        let mut texts = [tag, id.groups.last().copied(), noun].into_iter().flatten();
        source.resource = texts.find_map(name).unwrap_or_else(|| "root".to_owned());
    }
}
