//! For code that changes a model's numbers without going through its text.

use super::{Model, Parts, Point};
use crate::kernel::{Kernel, Layout};
use crate::network::Network;
use std::sync::Arc;

impl Model {
    /// A model in which `kernel` alone knows the functions that `network` adds to this one's. A
    /// model that is made anew from that network finds NaN for them, and so cannot be solved.
    pub(crate) fn with_kernel(
        &self,
        layout: Layout,
        kernel: impl Kernel + 'static,
        network: Network,
    ) -> Self {
        let mut externals = self.0.externals.clone();
        for path in &network.externals[externals.len()..] {
            externals.push((path.clone(), |_| f64::NAN));
        }
        Self(Arc::new(Parts {
            layout,
            kernel: Box::new(kernel),
            externals,
            text: "",
            network: network.into(),
            warnings: self.0.warnings.clone(),
        }))
    }
}

impl Point {
    /// Becomes a clone of `other`, but keeps its working memory if the model is the same.
    #[doc(hidden)]
    pub fn reset_to(&mut self, other: &Self) {
        if Arc::ptr_eq(&self.model.0, &other.model.0) {
            self.choices.clone_from(&other.choices);
        } else {
            *self = other.clone();
        }
    }
}
