//! Reads devices with their compliance.

use crate::api::managed_device::ManagedDeviceApi;
use crate::models::{CompliantState, ManagedDevice};
use crate::{__private as rt, Error};

impl ManagedDevice {
    /// Whether its `compliance` says that its firmware differs from its catalogue.
    ///
    /// It is also false if the compliance is unknown.
    #[inline]
    pub fn is_non_compliant(&self) -> bool {
        matches!(
            self.compliance,
            Some(CompliantState::NonCompliant | CompliantState::UpdateRequired)
        )
    }
}

impl ManagedDeviceApi<'_> {
    /// Fetches the devices with these service tags, each once, with `compliance` filled in.
    ///
    /// The case of a tag does not matter.
    ///
    /// # Errors
    ///
    /// `NotFound`, naming every tag that no device has. `InvalidInput` if several devices have one tag.
    #[inline]
    pub async fn find_with_compliance(
        &self,
        tags: &[impl AsRef<str>],
    ) -> Result<Vec<ManagedDevice>, Error> {
        let tags = Vec::from_iter(tags.iter().map(|it| it.as_ref().trim()));
        with_tags(&self.list_with_compliance().all().await?, &tags)
    }

    /// Like [`find_with_compliance`](Self::find_with_compliance), without `await`.
    #[cfg(feature = "blocking")]
    #[inline]
    pub fn find_with_compliance_blocking(
        &self,
        tags: &[impl AsRef<str>],
    ) -> Result<Vec<ManagedDevice>, Error> {
        rt::block_on(self.find_with_compliance(tags))
    }
}

#[inline]
fn with_tags(all: &[ManagedDevice], tags: &[&str]) -> Result<Vec<ManagedDevice>, Error> {
    let (mut found, mut unknown) = (Vec::new(), Vec::new());
    for (position, tag) in tags.iter().enumerate() {
        // A device that has no tag must not be chosen by an empty one.
        let is_tag = |other: &str| !other.is_empty() && other.eq_ignore_ascii_case(tag);
        if tags[..position].iter().any(|it| is_tag(it)) {
            continue;
        }
        let matching = all.iter().filter(|it| it.service_tag().is_some_and(is_tag));
        match Vec::from_iter(matching)[..] {
            [device] => found.push(device.clone()),
            [] => {
                let hint = rt::nearest_hint(tag, all.iter().filter_map(|it| it.service_tag()));
                unknown.push(format!("no device has the service tag {tag:?}{hint}"));
            }
            ref several => {
                let ids = Vec::from_iter(several.iter().filter_map(|it| it.ref_id())).join(", ");
                return Err(rt::invalid_input(format!(
                    "several devices have the service tag {tag:?}: {ids}"
                )));
            }
        }
    }
    match unknown.is_empty() {
        true => Ok(found),
        false => Err(rt::not_found(unknown.join("; "))),
    }
}
