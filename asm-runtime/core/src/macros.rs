//! The methods that all calls and column enums have in common.
//!
//! They expand in the generated crate, where a model may be named `Result` or `Vec`, so every path
//! is absolute. They are `#[inline]`, so that code is made only for those that a program uses.

/// Keeps its items.
#[doc(hidden)]
#[macro_export]
macro_rules! __keep_items {
    ($($items:tt)*) => { $($items)* };
}

/// Drops its items.
#[doc(hidden)]
#[macro_export]
macro_rules! __drop_items {
    ($($items:tt)*) => {};
}

/// Macros that keep their items if this crate, and not the one they expand in, has a feature.
pub mod gates {
    macro_rules! gate {
        ($($name:ident: $feature:literal),*) => {$(
            #[cfg(not(feature = $feature))]
            pub use crate::__drop_items as $name;
            #[cfg(feature = $feature)]
            pub use crate::__keep_items as $name;
        )*};
    }

    gate!(if_blocking: "blocking", if_native_tls: "native-tls", if_http2: "http2", if_compression: "compression");
}

/// The methods of every call: a tuple struct around a `Call`.
#[doc(hidden)]
#[macro_export]
macro_rules! __call_methods {
    () => {
        /// How long each attempt may take, in place of the client's timeout.
        #[inline]
        pub fn timeout(self, timeout: ::core::time::Duration) -> Self {
            Self(self.0.timeout(timeout))
        }

        #[doc(hidden)]
        #[inline]
        pub fn into_call(self) -> $crate::__private::Call {
            self.0
        }
    };
}

/// The methods of a call that is not paged.
#[doc(hidden)]
#[macro_export]
macro_rules! __send_methods {
    ($reply:ty) => {
        $crate::__call_methods!();

        /// Sends the call. Awaiting the call itself does the same.
        #[inline]
        pub fn send(self) -> $crate::CallFuture<$reply> {
            self.into_call().send()
        }

        /// Like [`send`](Self::send), and also gives the reply's status and headers.
        #[inline]
        pub fn send_with_head(self) -> $crate::CallFuture<($reply, $crate::ReplyHead)> {
            self.into_call().send_with_head()
        }

        $crate::__private::if_blocking! {
            /// Like [`send`](Self::send), without `await`.
            #[inline]
            pub fn send_blocking(self) -> ::core::result::Result<$reply, $crate::Error> {
                $crate::__private::block_on(self.send())
            }
        }
    };
}

/// A setter that only some calls have, or whose name may be taken by a parameter.
#[doc(hidden)]
#[macro_export]
macro_rules! __setter {
    (header as $name:ident) => {
        /// Sets a header for this call, in place of any of that name that the client would send.
        #[inline]
        pub fn $name(
            self,
            name: impl ::core::convert::AsRef<str>,
            value: impl ::core::convert::AsRef<str>,
        ) -> Self {
            Self(self.0.header(name.as_ref(), value.as_ref()))
        }
    };
    (page_size) => {
        /// Asks for this many items at a time. The server may send fewer.
        #[inline]
        pub fn page_size(self, items: usize) -> Self {
            Self(self.0.page_size(items))
        }
    };
}

/// The methods of a paged call. `$read` takes the items out of a reply.
#[doc(hidden)]
#[macro_export]
macro_rules! __paging_methods {
    (@shared $item:ty, $page:ident, $one:ident $of_one:tt, $each:ident $of_each:tt) => {
        $crate::__call_methods!();

/// Stops after this many items in all.
        #[inline]
        pub fn limit(self, items: usize) -> Self {
            Self(self.0.limit(items))
        }

/// Fetches a single page, which may not be the whole list.
        #[inline]
        pub fn page(self) -> $crate::CallFuture<$crate::$page<$item>> {
            self.into_call().$one $of_one
        }

        /// Yields every item, fetching pages as they are needed.
        #[inline]
        pub fn stream(self) -> $crate::ItemStream<$item> {
            self.into_call().$each $of_each
        }

        /// Fetches every item. Awaiting the call itself does the same.
        #[inline]
        pub fn all(self) -> $crate::CallFuture<::std::vec::Vec<$item>> {
            $crate::__private::collect(self.stream())
        }

        $crate::__private::if_blocking! {
            /// Like [`page`](Self::page), without `await`.
            #[inline]
            pub fn page_blocking(self) -> ::core::result::Result<$crate::$page<$item>, $crate::Error> {
                $crate::__private::block_on(self.page())
            }

            /// Like [`stream`](Self::stream), as an iterator.
            #[inline]
            pub fn iter_blocking(self) -> $crate::ItemIter<$item> {
                $crate::__private::iterate(self.stream())
            }

            /// Like [`all`](Self::all), without `await`.
            #[inline]
            pub fn all_blocking(self) -> ::core::result::Result<::std::vec::Vec<$item>, $crate::Error> {
                $crate::__private::block_on(self.all())
            }
        }
    };
    ($item:ty, $read:expr) => {
        /// Skips this many items.
        #[inline]
        pub fn offset(self, items: usize) -> Self {
            Self(self.0.offset(items))
        }

        /// Has up to this many pages under way at once, 64 at most. The order stays the same.
        #[inline]
        pub fn prefetch(self, pages: usize) -> Self {
            Self(self.0.prefetch(pages))
        }

        $crate::__paging_methods!(@shared $item, Page, page($read), stream($read));
    };
    ($item:ty, $read:expr, $chain:expr) => {
        /// Starts at this page number, cursor or link, as an earlier page's `next_page` gave it.
        #[inline]
        pub fn at_page(self, position: impl ::std::string::ToString) -> Self {
            Self(self.0.start_at(position.to_string()))
        }

        $crate::__paging_methods!(
            @shared $item, ChainedPage, chained_page($chain, $read), chained_stream($chain, $read)
        );
    };
}

/// The methods of an enum of filter or sort columns.
#[doc(hidden)]
#[macro_export]
macro_rules! __columns {
    ($name:ident $(, $variant:ident => $wire:literal)* $(,)?) => {
        impl $name {
            /// The column of this name, whether or not it is listed.
            #[inline]
            pub fn named(name: &str) -> Self {
                match name {
                    $($wire => Self::$variant,)*
                    _ => Self::Unlisted($crate::__private::unlisted(name)),
                }
            }

            /// The name that is sent.
            #[inline]
            pub fn as_str(&self) -> &str {
                match self {
                    $(Self::$variant => $wire,)*
                    Self::Unlisted(name) => name.as_str(),
                }
            }
        }

        impl ::core::convert::AsRef<str> for $name {
            #[inline]
            fn as_ref(&self) -> &str {
                self.as_str()
            }
        }
    };
}
