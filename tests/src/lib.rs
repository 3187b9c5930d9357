//! The tests are under `tests/` and the examples under `examples/`. This library only runs the code in the docs.

#[cfg(doctest)]
#[doc = include_str!("../../docs/testing.md")]
struct Testing;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/workflows.md")]
struct Workflows;

#[cfg(doctest)]
#[doc = include_str!("../../docs/reliability.md")]
struct Reliability;

#[cfg(doctest)]
#[doc = include_str!("../../docs/wire-formats.md")]
struct WireFormats;

#[cfg(doctest)]
#[doc = include_str!("../../docs/changing-items.md")]
struct ChangingItems;
