//! The client as one file that a program can `include!` in a module of its own.
//!
//! It is made from the crate's files. Modules are written inline, `crate::` becomes a relative path,
//! and every cargo feature is taken as on, because a `cfg` would test the features of the user's crate.
//! The simulator is left out, because it needs `api.json` and a dependency of its own.

use std::collections::HashMap;
use std::path::Path;

use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};
use quote::quote;

use super::{Surroundings, print};
use crate::emit::{Error, File};
use crate::ir::Api;

type Sources<'a> = HashMap<&'a Path, &'a str>;

/// The text of the file.
pub fn text(api: &Api) -> Result<String, Error> {
    let files = super::files(api, &Surroundings::default())?;
    let sources = (files.iter()).map(|File { path, text }| (path.as_path(), text.as_str()));
    let root = inline(&sources.collect(), Path::new("src/lib.rs"), 0)?;
    print(quote! {
        #[allow(dead_code, unused_imports, reason = "a program uses only a part of its client")]
        mod generated { #root }
        pub use generated::*;
    })
}

/// The items of the file at `path`, whose module is `depth` levels below the root.
fn inline(sources: &Sources<'_>, path: &Path, depth: usize) -> Result<TokenStream, Error> {
    let tokens = sources[path].parse().map_err(syn::Error::from)?;
    let mut inlined = Vec::new();
    // The paths in that file are the user's own.
    if path == Path::new("src/scalars.rs") {
        return Ok(tokens);
    }
    for token in relocate(tokens, depth) {
        match (&inlined[..], &token) {
            (
                [
                    before @ ..,
                    _pub,
                    TokenTree::Ident(keyword),
                    TokenTree::Ident(name),
                ],
                _,
            ) if depth == 0 && keyword == "mod" && name == "sim" => {
                inlined.truncate(before.len());
            }
            ([.., TokenTree::Ident(keyword), TokenTree::Ident(name)], TokenTree::Punct(_))
                if keyword == "mod" =>
            {
                let mut file = path.with_file_name(format!("{name}.rs"));
                if !sources.contains_key(&*file) {
                    file = file.with_extension("").join("mod.rs");
                }
                let items = inline(sources, &file, depth + 1)?;
                inlined.push(Group::new(Delimiter::Brace, items).into());
            }
            _ => inlined.push(token),
        }
    }
    Ok(inlined.into_iter().collect())
}

/// Rewrites the paths that start at the crate, and drops the attributes that only a crate can have.
fn relocate(tokens: TokenStream, depth: usize) -> Vec<TokenTree> {
    let root = root_path(depth);
    let mut relocated: Vec<TokenTree> = Vec::new();
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Group(group) if is_crate_attribute(&relocated, &group) => {
                while relocated.pop().is_some_and(|token| !is_punct(&token, '#')) {}
            }
            TokenTree::Group(group) => {
                let inner = TokenStream::from_iter(relocate(group.stream(), depth));
                relocated.push(Group::new(group.delimiter(), inner).into());
            }
            // `crate::x`, or the value of `crate = crate`. The word in `pub(crate)` is neither.
            TokenTree::Ident(word)
                if word == "crate"
                    && (tokens.peek().is_some_and(|next| is_punct(next, ':'))
                        || relocated.last().is_some_and(|last| is_punct(last, '='))) =>
            {
                relocated.extend(root.clone());
            }
            TokenTree::Literal(text) if is_doc(&relocated) => {
                relocated.push(doc_line(text, &root).into());
            }
            other => relocated.push(other),
        }
    }
    relocated
}

fn root_path(depth: usize) -> TokenStream {
    let further = (1..depth).map(|_| quote!(::super));
    if depth == 0 {
        quote!(self)
    } else {
        quote!(super #(#further)*)
    }
}

fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

fn is_crate_attribute(before: &[TokenTree], group: &Group) -> bool {
    let mut before = before.iter().rev().skip_while(|token| is_punct(token, '!'));
    let mut inside = group.stream().into_iter().map(|token| token.to_string());
    // `#[path]` alone marks a parameter of a call.
    before.next().is_some_and(|token| is_punct(token, '#'))
        && matches!(
            (inside.next().as_deref(), inside.next().as_deref()),
            (Some("cfg" | "cfg_attr"), _) | (Some("path"), Some("="))
        )
}

fn is_doc(before: &[TokenTree]) -> bool {
    matches!(before, [TokenTree::Ident(name), _] if name == "doc")
}

/// Examples name the crate, so they must not be compiled as the user's doctests.
fn doc_line(literal: Literal, root: &TokenStream) -> Literal {
    let syn::Lit::Str(text) = syn::Lit::new(literal.clone()) else {
        return literal;
    };
    let link = format!("]({root}::").replace(' ', "");
    Literal::string(&(text.value().replace("](crate::", &link)).replace("```no_run", "```ignore"))
}
