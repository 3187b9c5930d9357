//! Follows `$ref`, within the document's folder and those that the user names. Nothing is fetched.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;

use super::{Document, MAX_BYTES, Node, parse};
use crate::diagnostics::Span;
use crate::read;
use crate::spec::Edition;

/// A longer chain of references is taken for a circle.
const MAX_CHAIN: usize = 64;

impl Document {
    /// Follows references to the node that is not one. A broken reference is reported.
    pub fn resolve<'a>(&'a self, start: Node<'a>) -> Option<Node<'a>> {
        let mut node = start;
        for _ in 0..MAX_CHAIN {
            if node.text_of("$ref").is_none() {
                return Some(node);
            }
            node = self.follow(node)?;
        }
        self.report_circle(start);
        None
    }

    /// Follows the `$ref` of a node for one step. A broken reference is reported.
    pub fn follow<'a>(&'a self, node: Node<'a>) -> Option<Node<'a>> {
        let reference = node.get("$ref")?;
        (self.target(reference))
            .map_err(|reason| {
                let text = reference.text().unwrap_or_default();
                self.findings
                    .error(node.key("$ref"), format!("`$ref: {text}` {reason}"));
            })
            .ok()
    }

    pub fn report_circle(&self, node: Node<'_>) {
        self.findings
            .error(node.key("$ref"), "this `$ref` leads back to itself");
    }

    /// The node that the text of `reference` points at, or the end of a sentence that says why there is none.
    pub fn target<'a>(&'a self, reference: Node<'a>) -> Result<Node<'a>, &'a str> {
        let (address, pointer) = split(reference.text().unwrap_or_default());
        let nothing = "points at nothing";
        let file = Span::from(reference).file;
        let start = if address.is_empty() {
            (
                if file <= self.overlays.len() { 0 } else { file },
                Vec::new(),
            )
        } else {
            let link = self.links.get(&(file, address.to_owned())).ok_or(nothing)?;
            match link {
                Ok(file) => (*file, Vec::new()),
                Err(reason) => self
                    .identifiers
                    .with_id(address)
                    .ok_or(reason.as_str())?
                    .clone(),
            }
        };
        let anchored = self.identifiers.with_anchor(pointer, &start);
        let ((file, path), pointer) = anchored.map_or((&start, pointer), |place| (place, ""));
        let steps = pointer.split('/').filter(|step| !step.is_empty());
        let mut steps = path.iter().map(String::as_str).chain(steps);
        let target = steps.try_fold(Node(&self.trees[*file]), |node, step| {
            node.child(step).or_else(|| node.child(&unescape(step)))
        });
        target.filter(|it| *it != self.root()).ok_or(nothing)
    }

    /// The name that a reference gives to its schema: that of a component, or of a file that holds only it.
    pub fn name_in(reference: &str) -> Option<String> {
        let (address, pointer) = split(reference);
        match Vec::from_iter(pointer.split('/').filter(|step| !step.is_empty()))[..] {
            [] => Some(
                Path::new(address)
                    .file_stem()?
                    .to_string_lossy()
                    .into_owned(),
            ),
            [name] | [.., "schemas" | "definitions" | "$defs", name] => Some(unescape(name)),
            _ => None,
        }
    }

    /// Reads every file that a `$ref` names. A failure is reported only if that reference is followed.
    pub(super) fn read_linked_files(
        &mut self,
        mut budget: usize,
        ref_folders: &[(String, PathBuf)],
    ) {
        let main = self.paths[0].canonicalize().unwrap_or_default();
        let parent = self.paths[0]
            .parent()
            .filter(|it| !it.as_os_str().is_empty());
        let folders = ref_folders.iter().map(|(_, folder)| folder.as_path());
        let folders = folders.chain([parent.unwrap_or(Path::new("."))]);
        let folders = Vec::from_iter(folders.filter_map(|folder| folder.canonicalize().ok()));
        let mut known: HashMap<PathBuf, Result<usize, String>> = HashMap::from([(main, Ok(0))]);
        let mut file = 0;
        while let Some(tree) = self.trees.get(file) {
            let mut addresses = BTreeSet::new();
            let follows_more = self.edition >= Edition::Two;
            collect_addresses(Node(tree), follows_more, &mut addresses);
            if follows_more {
                self.identifiers
                    .collect(Node(tree), &mut (file, Vec::new()));
            }
            for address in addresses {
                // What an overlay adds is a part of the document, so it is relative to that.
                let is_overlay = (1..=self.overlays.len()).contains(&file);
                let from = &self.paths[if is_overlay { 0 } else { file }];
                let link = locate(from, &address, ref_folders).and_then(|(path, real)| {
                    self.inputs.insert(path.clone());
                    // A document from a stranger must not copy other files of this machine into the spec.
                    if !folders.iter().any(|folder| real.starts_with(folder)) {
                        return Err(
                            "leads out of the document's folder, and is not followed".to_owned()
                        );
                    }
                    let read = || self.read_linked_file(path, &mut budget);
                    known.entry(real).or_insert_with(read).clone()
                });
                self.links.insert((file, address), link);
            }
            file += 1;
        }
    }

    fn read_linked_file(&mut self, path: PathBuf, budget: &mut usize) -> Result<usize, String> {
        let unreadable = |mistakes: crate::Diagnostics| match mistakes.mistakes().next() {
            Some((_, line @ 1.., message)) => {
                format!("names a file with a mistake on line {line}: {message}")
            }
            other => format!(
                "names a file that is refused: {}",
                other.unwrap_or_default().2
            ),
        };
        let size = path.metadata().map_or(0, |it| it.len());
        let left = usize::try_from(size)
            .ok()
            .and_then(|size| budget.checked_sub(size));
        *budget = left.ok_or_else(|| format!("takes the document past {} MiB", MAX_BYTES >> 20))?;
        let text = read::document::text(&path, MAX_BYTES).map_err(unreadable)?;
        let file = self.trees.len();
        self.trees
            .push(parse(&path, &text, file, &self.findings).map_err(unreadable)?);
        self.paths.push(path);
        Ok(file)
    }
}

/// The path that `address` means in the file `from`, as it is shown and with links resolved.
fn locate(
    from: &Path,
    address: &str,
    ref_folders: &[(String, PathBuf)],
) -> Result<(PathBuf, PathBuf), String> {
    let decoded = |text| {
        percent_decode_str(text)
            .decode_utf8_lossy()
            .replace('\\', "/")
    };
    let named = ref_folders
        .iter()
        .filter(|(start, _)| address.starts_with(start));
    let (name, folder) = match named.max_by_key(|(start, _)| start.len()) {
        Some((start, folder)) => (
            decoded(address[start.len()..].trim_start_matches('/')),
            folder.as_path(),
        ),
        None => (decoded(address), from.parent().unwrap_or(from)),
    };
    // `//host/share` is a network path on Windows, so it must not reach the file system either.
    if name.contains(':') || name.starts_with("//") {
        return Err("is a URL, and nothing is fetched: save that file, and pass `--ref-folder URL_START=FOLDER`".to_owned());
    }
    let path = folder.join(name.trim_start_matches("./"));
    let real = (path.canonicalize())
        .map_err(|cause| format!("names a file that cannot be opened: {cause}"))?;
    Ok((path, real))
}

fn collect_addresses(node: Node<'_>, in_mappings: bool, addresses: &mut BTreeSet<String>) {
    for (key, value) in node.peek_entries() {
        if key == "$ref"
            && let Some((address, _)) = value.text().map(split)
            && !address.is_empty()
        {
            addresses.insert(address.to_owned());
        }
        if key == "discriminator" && in_mappings {
            let targets = value
                .peek("mapping")
                .into_iter()
                .flat_map(Node::peek_entries);
            let named = targets.filter_map(|(_, target)| Some(split(target.text()?).0));
            // A target without a dot is the name of a component.
            addresses.extend(
                named
                    .filter(|address| address.contains('.'))
                    .map(str::to_owned),
            );
        }
        collect_addresses(value, in_mappings, addresses);
    }
    node.items()
        .for_each(|item| collect_addresses(item, in_mappings, addresses));
}

/// The file and the JSON pointer of a reference.
fn split(reference: &str) -> (&str, &str) {
    let reference = reference.trim();
    reference.split_once('#').unwrap_or((reference, ""))
}

fn unescape(step: &str) -> String {
    let step = percent_decode_str(step).decode_utf8_lossy();
    step.replace("~1", "/").replace("~0", "~")
}
