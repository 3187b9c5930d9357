//! The attributes that turn a struct into a call to the ASM API.
//!
//! Use them through `asm-generated`, which re-exports them.

mod ast;
mod expand;
mod parse;
mod validate;

use proc_macro::TokenStream;

/// The form is `#[signed(METHOD, "/path/{placeholder}", options…)]`, on a struct.
///
/// The struct gets `new`, which takes the client and then the required fields in order, a setter
/// for each optional field, `timeout`, `header` and `send`. If a field is called `header`, that
/// method is `header_`.
///
/// | Option | Meaning |
/// |---|---|
/// | `returns = Type` | What the reply holds. Without it the reply is ignored |
/// | `repeatable` | The call is idempotent, so it is retried on transient errors |
/// | `unsigned` | It is sent without a login |
/// | `empty_if_missing` | A success with an empty body means that the item does not exist |
/// | `media_type = "text/csv"` | What a `Download` holds. A web page is refused unless this is `text/html` or `*/*` |
/// | `body_media_type = "text/csv"` | The `Content-Type` of the body, which also decides how it is encoded |
/// | `selects = ["id"]` | The query parameters or body properties that say what it acts on. It is refused unless one has a value |
/// | `stream_end = "[DONE]"` | For a call that returns a `ReplyStream` of events: the data of the event that must end it |
/// | `format = json` or `xml` | It uses this format, whatever the client's |
/// | `crate = path` | The path of your client crate. Only the client that ships with this macro is found without it |
///
/// | Field | Meaning |
/// |---|---|
/// | `#[path]` | Fills the placeholder of its name. `reserved = ["word"]` lists values to refuse |
/// | `#[query]` | A query parameter. An `Option` is a setter, a `Vec` repeats, a `Secret` is never shown |
/// | `#[header]` | A header, with the same rules. A `Vec` is joined with commas |
/// | `#[cookie]` | A cookie |
/// | `#[form]` | A field of a form. With an `Upload` among them, the form is multipart |
/// | `#[filter]`, `#[sort]` | A setter that takes a `Filter` or a `Sort` over the field's type |
/// | `#[body]` | What to send: a model, a `Vec`, a map, a scalar or an `Upload`. An `Option` is a setter |
///
/// All but `#[body]` take `name = "wireName"`, which defaults to the name of the field.
/// A parameter that is an object, or a list that does not repeat, takes `style = repeat`, `comma`,
/// `space`, `pipe`, `tab`, `deep` or `json`. A path parameter with slashes takes `style = segments`.
/// A `DateTime` is sent in one form with `date = day` or `date = instant`.
#[proc_macro_attribute]
pub fn signed(arguments: TokenStream, item: TokenStream) -> TokenStream {
    parse::call(arguments.into(), item.into())
        .and_then(|call| validate::call(&call).map(|()| expand::call(&call)))
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

/// Makes a call paged: `#[paginated(item = Type)]`, below `#[signed]`.
///
/// In place of `send` the struct gets `page`, `stream` and `all`, and the setters `offset`,
/// `limit`, `page_size` and `prefetch`.
///
/// | Option | Meaning |
/// |---|---|
/// | `item = Type` | The type of one item |
/// | `items = field` | The field that holds the items, where the call returns a model around them |
/// | `offset = "name"`, `limit = "name"` | The query parameters, if not `offset` and `limit` |
/// | `page_size = 50` | How many items to ask for at a time |
/// | `by = offset`, `number`, `cursor` or `link` | How a page is chosen. The options below then take the place of `offset` and `limit` |
/// | `parameter = "page"` | The query parameter for the offset, the number or the cursor |
/// | `size = "per_page"` | The query parameter for the size of a page, if there is one |
/// | `location = body` | Those two are members of the JSON body, and not query parameters |
/// | `first = 0` | The number of the first page, if not 1. With `unknown`, the client finds out whether it is 0 or 1 |
/// | `next = "meta.next"` | The property of the reply that holds the next cursor, or the next page's URL. In a list, the last item is taken |
/// | `more = "has_more"` | With `next`: the property of the reply that says whether there are more pages |
/// | `total = "count"` | By offset or number: the property of the reply that gives the length of the list |
///
/// By number, cursor or link, a call has `at_page` in place of `offset` and `prefetch`. These ways
/// need the feature `chained-pages` of the runtime.
#[proc_macro_attribute]
pub fn paginated(_arguments: TokenStream, item: TokenStream) -> TokenStream {
    // `signed` has done the work, and left this attribute on an empty constant.
    match item.into_iter().next() {
        Some(first) if first.to_string() == "const" => TokenStream::new(),
        _ => {
            let message = "`#[paginated]` goes below a `#[signed(…)]`";
            syn::Error::new(proc_macro2::Span::call_site(), message)
                .into_compile_error()
                .into()
        }
    }
}
