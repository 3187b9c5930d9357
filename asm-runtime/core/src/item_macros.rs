//! The methods that find, change and create the items of a resource. As in `macros`, every path is absolute.

/// A resource's `find_by_name`, and with `create` its `create_unique`.
///
/// With `get`, it fetches the item, as a list may show only a part of it.
#[doc(hidden)]
#[macro_export]
macro_rules! __find_by_name {
    (@fetch $api:ident, $rule:ident, $name:ident, $found:ident) => {
        ::core::result::Result::Ok($crate::__private::listed_item($found))
    };
    (@fetch $api:ident, $rule:ident, $name:ident, $found:ident, $id:ty) => {{
        let item = $api.get($crate::__private::listed_id::<$id>(&*$found)?).send().await?;
        let name = ::core::option::Option::Some($name);
        $rule.check_identity(&item, ::core::option::Option::None, name).map(|()| item)
    }};
    (@rule $noun:literal) => {
        $crate::__private::NameRule { noun: $noun, filter: ::core::option::Option::None }
    };
    (@rule $noun:literal $parameter:literal $column:literal) => {
        $crate::__private::NameRule {
            noun: $noun,
            filter: ::core::option::Option::Some([$parameter, $column]),
        }
    };
    (@all) => {
        &|call| $crate::__private::erased(::core::future::IntoFuture::into_future(ListCall(call)))
    };
    (@create $model:ty, $noun:literal, $rule:expr $(,)?) => {};
    (@create $model:ty, $noun:literal, $rule:expr, $create:ident -> $call:ident) => {
        #[doc = ::core::concat!("Like [`", ::core::stringify!($create), "`](Self::", ::core::stringify!($create), "), unless a ", $noun, " already has the item's name.")]
        ///
        /// The call looks for that name just before each attempt. If it is taken, the call fails with
        /// `Changed`.
        #[inline]
        pub fn create_unique(&self, item: &$model) -> $call {
            let list = self.list().into_call();
            let all: $crate::__private::Fetch = $crate::__find_by_name!(@all);
            $call(self.$create(item).0.if_name_is_free($rule, list, all))
        }
    };
    (
        $api:ident, $model:ty, $noun:literal, $property:literal
        $(, filter($parameter:literal = $column:literal))? $(, get($id:ty))?
        $(, create($create:ident -> $call:ident))? $(,)?
    ) => {
        impl $api<'_> {
            #[doc = ::core::concat!("Fetches the ", $noun, " whose ", $property, " is exactly `name`.")]
            ///
            /// # Errors
            ///
            /// `NotFound` if there is none; the error suggests a similar name. `InvalidInput` if there
            /// are several; the error lists their ids. `Changed` if it is renamed during the search.
            #[inline]
            pub async fn find_by_name(&self, name: &str) -> ::core::result::Result<$model, $crate::Error> {
                let rule = $crate::__find_by_name!(@rule $noun $($parameter $column)?);
                let all: $crate::__private::Fetch = $crate::__find_by_name!(@all);
                let found = rule.find(self.list().into_call(), all, name).await?;
                $crate::__find_by_name!(@fetch self, rule, name, found $(, $id)?)
            }

            $crate::__private::if_blocking! {
                /// Like [`find_by_name`](Self::find_by_name), without `await`.
                #[inline]
                pub fn find_by_name_blocking(&self, name: &str) -> ::core::result::Result<$model, $crate::Error> {
                    $crate::__private::block_on(self.find_by_name(name))
                }
            }

            $crate::__find_by_name! {
                @create $model, $noun, $crate::__find_by_name!(@rule $noun $($parameter $column)?)
                $(, $create -> $call)?
            }
        }
    };
}

/// A resource's `change`. The types after `get` and `update` are those of their ids, if they take one.
#[doc(hidden)]
#[macro_export]
macro_rules! __change {
    (
        $api:ident, $model:ty, $noun:literal,
        $get:ident($($get_id:ty)?), $update:ident($($id:ty)?) -> $call:ident $(, $jobs:ident)? $(,)?
    ) => {
        impl $api<'_> {
            #[doc = ::core::concat!("Prepares the update that makes your `edit` to a ", $noun, " which you have fetched, and that overwrites no one else's.")]
            ///
            /// `edit` gets a copy without the secrets that the server withheld, and with no trigger
            /// left on from an earlier update. The call reads the item again just before each attempt,
            /// and fails with `Changed` if it is no longer as you fetched it.
            ///
            /// # Errors
            ///
            /// Those of `edit`. Also if the item lacks its id, or if the update could call off a running job.
            pub fn change(
                &self,
                fetched: &$model,
                edit: impl ::core::ops::FnOnce(&mut $model) -> ::core::result::Result<(), $crate::Error>,
            ) -> ::core::result::Result<$call, $crate::Error> {
                let read = self.$get($($crate::__private::listed_id::<$get_id>(fetched)?)?).0;
                let original = $crate::__private::Original::new(fetched, read, $noun);
                let mut edited = ::core::clone::Clone::clone(fetched);
                $crate::__private::make_editable(&mut edited);
                edit(&mut edited)?;
                $(
                    let rules = $jobs.iter().map(|rule| rule as &$crate::__private::AnyWaitRule);
                    $crate::__private::refuse_interruption(rules, fetched, &edited)?;
                )?
                let update = self.$update($($crate::__private::listed_id::<$id>(fetched)?,)? &edited);
                ::core::result::Result::Ok($call(update.0.if_unchanged(original)))
            }
        }
    };
}
