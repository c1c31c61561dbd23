//! Ways to name a parameter or a species: a string, or a variant that the macro generated.

use super::compiled::Model;
use crate::error::{Error, Reason};
use baryo_ir::network::Node;
use baryo_ir::network::complex::as_part;
use std::collections::HashSet;

macro_rules! name_trait {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        pub trait $name {
            /// The name as the model spells it.
            fn name(&self) -> &str;

            /// Where it is likely to stand in the model, which saves the search.
            #[doc(hidden)]
            fn position(&self) -> usize {
                0
            }
        }

        impl $name for str {
            fn name(&self) -> &str {
                self
            }
        }

        impl $name for String {
            fn name(&self) -> &str {
                self
            }
        }

        impl<T: $name + ?Sized> $name for &T {
            fn name(&self) -> &str {
                T::name(self)
            }

            fn position(&self) -> usize {
                T::position(self)
            }
        }
    };
}

name_trait! {
    /// A parameter: a string, or a variant of a generated `Param`.
    ParamName
}
name_trait! {
    /// A species: a string, or a variant of a generated `Species`.
    SpeciesName
}

/// The group in a name such as `scale(yukawa)` or `scale("top Yukawa")`.
pub(crate) fn scaled_group(name: &str) -> Option<&str> {
    let group = name.strip_prefix("scale(")?.strip_suffix(')')?.trim();
    Some(group.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(group))
}

impl Model {
    /// The parameters `scale(GROUP)` that the model has beside its own: one for each group,
    /// reaction and source. Each multiplies those rates or sources, and is 1 until it is set.
    pub fn scale_factors(&self) -> Vec<String> {
        let mut seen = HashSet::new();
        let groups = self.selectors().filter(|&group| seen.insert(group));
        groups.map(|group| format!("scale({group})")).collect()
    }

    pub(crate) fn param_index(&self, param: impl ParamName) -> Result<usize, Error> {
        self.find_param(&param).ok_or_else(|| self.no_param(param.name()))
    }

    fn find_param(&self, param: &impl ParamName) -> Option<usize> {
        let (params, name) = (&self.layout().params, param.name());
        if params.get(param.position()).is_some_and(|param| param.name == name) {
            return Some(param.position());
        }
        self.params().position(|known| known == name)
    }

    /// Whether this is the name of a complex parameter, whose two parts are parameters.
    pub(super) fn is_complex(&self, param: &impl ParamName) -> bool {
        let name = param.name();
        self.find_param(param).is_none()
            && self.params().filter_map(as_part).any(|(_, whole)| whole == name)
    }

    /// Says how to vary a rate or a source, if that is what the name means.
    fn no_param(&self, name: &str) -> Error {
        /// More would bury the advice.
        const SHOWN: usize = 6;
        if self.is_complex(&name) {
            let reason = Reason::UnknownName { name: name.into(), suggestion: None };
            return Error::new(
                reason,
                format!("`{name}` is complex; name `re({name})` or `im({name})`"),
            );
        }
        if scaled_group(name).is_some() {
            return Error::input(format!("the factor `{name}` can only be given a number"));
        }
        let Ok([reactions, sources]) = self.select(name) else {
            return Error::unknown("parameter", name, self.params());
        };
        let network = self.network();
        let (what, value) = match (&reactions[..], &sources[..]) {
            (&[index], []) => ("the rate of a reaction", Some(&network.reactions[index].rate)),
            ([], &[index]) => ("a source", Some(&network.sources[index].value)),
            _ => ("a group of rates or sources", None),
        };
        let mut params = Vec::new();
        for node in value.iter().flat_map(|value| value.nodes()) {
            if let &Node::Param(index) = node
                && !network.params[index].is_profile
            {
                let param = format!("`{}`", network.params[index].name);
                params.extend((params.len() < SHOWN && !params.contains(&param)).then_some(param));
            }
        }
        let within = match params.is_empty() {
            true => String::new(),
            false => format!("change a parameter in it ({}), or ", params.join(", ")),
        };
        Error::new(
            Reason::UnknownName { name: name.into(), suggestion: None },
            format!(
                "there is no parameter `{name}`: it is {what}. To vary it, {within}use the factor \
                 `scale({name})`"
            ),
        )
    }

    /// The place of a species in every list of values by species.
    pub fn species_index(&self, species: impl SpeciesName) -> Result<usize, Error> {
        let name = species.name();
        if self.layout().species.get(species.position()).is_some_and(|known| known == name) {
            return Ok(species.position());
        }
        self.species()
            .position(|known| known == name)
            .ok_or_else(|| Error::unknown("species", name, self.species()))
    }

    /// The reactions and the sources that have this name or are in this group.
    pub(crate) fn select(&self, selector: &str) -> Result<[Vec<usize>; 2], Error> {
        let (reactions, sources) = (&self.layout().reactions, &self.layout().sources);
        let chosen: [Vec<usize>; 2] = [
            (0..reactions.len()).filter(|&i| reactions[i].answers_to(selector)).collect(),
            (0..sources.len()).filter(|&i| sources[i].answers_to(selector)).collect(),
        ];
        if chosen.iter().any(|terms| !terms.is_empty()) {
            return Ok(chosen);
        }
        if self.params().any(|param| param == selector) {
            return Err(Error::new(
                Reason::UnknownName { name: selector.into(), suggestion: None },
                format!(
                    "there is no group, reaction or source `{selector}`: it is a parameter, which can be set"
                ),
            ));
        }
        Err(Error::unknown("group, reaction or source", selector, self.selectors()))
    }

    /// Each group, source and reaction, with repeats.
    fn selectors(&self) -> impl Iterator<Item = &str> {
        let (reactions, sources) = (&self.layout().reactions, &self.layout().sources);
        let groups =
            reactions.iter().flat_map(|r| &r.groups).chain(sources.iter().flat_map(|s| &s.groups));
        groups.chain(sources.iter().map(|s| &s.name)).map(String::as_str).chain(self.reactions())
    }
}
