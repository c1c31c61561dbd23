//! The small JSON file beside a result, which says what scan it is from.

use crate::command::files;
use crate::command::output::{Failure, Outcome};
use serde_json::{Map, Value, json};
use sha2::{Digest, Sha256};
use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// Raise it only if older releases would misread a record, and keep reading the older ones.
const FORMAT: u64 = 1;
/// What is added to the name of a result.
pub const SUFFIX: &str = ".scan.json";

/// One of several equal runs of consecutive points.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    /// From 1 to `count`.
    pub number: u64,
    pub count: u64,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    /// Shard 0 is shard N, so that a job array may count from 0 or from 1.
    pub fn parse(text: &str) -> Result<Self, String> {
        let numbers = text.split_once('/').map(|(i, n)| (i.trim().parse(), n.trim().parse()));
        match numbers {
            Some((Ok(number), Ok(count))) if number <= count && count > 0 => {
                Ok(Self { number: if number == 0 { count } else { number }, count })
            }
            _ => Err("expected I/N with I from 1 to N, such as 3/10".into()),
        }
    }

    /// Its part of `len` points.
    pub fn indices(self, len: u64) -> Range<u64> {
        let end = |number| (u128::from(len) * u128::from(number) / u128::from(self.count)) as u64;
        end(self.number - 1)..end(self.number)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

#[derive(Clone)]
pub struct Record {
    /// The release that began the scan.
    pub release: String,
    /// All that decides the rows. A setting that is not used has no key, so that a later release
    /// can add one and still match older records.
    pub settings: Map<String, Value>,
    /// The number of points in all shards.
    pub points: u64,
    pub shard: Shard,
    /// The SHA-256 of the result, once it is complete.
    pub sha256: Option<String>,
    /// In the record of a draft, the SHA-256 of the file that it is to replace.
    pub replaces: Option<String>,
}

impl Record {
    pub fn new(settings: Map<String, Value>, points: u64, shard: Shard) -> Self {
        let release = env!("CARGO_PKG_VERSION").into();
        Self { release, settings, points, shard, sha256: None, replaces: None }
    }

    pub fn path(result: &Path) -> PathBuf {
        let mut path = result.as_os_str().to_owned();
        path.push(SUFFIX);
        path.into()
    }

    pub fn read(result: &Path) -> Outcome<Self> {
        let path = Self::path(result);
        let unknown = |reason: &dyn fmt::Display| {
            let (result, path) = (result.display(), path.display());
            Failure::Input(format!("cannot tell what scan {result} is from: {path}: {reason}"))
        };
        let bytes = std::fs::read(&path).map_err(|error| unknown(&error))?;
        let json: Value = serde_json::from_slice(&bytes).map_err(|error| unknown(&error))?;
        if json["format"].as_u64().is_some_and(|format| format > FORMAT) {
            return Err(unknown(&"a later release of baryo wrote it"));
        }
        Self::from_json(&json).ok_or_else(|| unknown(&"it is not the record of a scan"))
    }

    fn from_json(json: &Value) -> Option<Self> {
        json["format"].as_u64()?;
        Some(Self {
            release: json["baryo"].as_str()?.to_owned(),
            settings: json["settings"].as_object()?.clone(),
            points: json["points"].as_u64()?,
            shard: Shard::parse(json["shard"].as_str()?).ok()?,
            sha256: json["sha256"].as_str().map(String::from),
            replaces: json["replaces"].as_str().map(String::from),
        })
    }

    pub fn write(&self, result: &Path) -> Outcome {
        let mut json = json!({
            "format": FORMAT,
            "baryo": self.release,
            "settings": self.settings,
            "points": self.points,
            "shard": self.shard.to_string(),
            "sha256": self.sha256,
        });
        if let Some(old) = &self.replaces {
            json["replaces"] = json!(old);
        }
        files::write(&Self::path(result), format!("{json:#}\n").as_bytes())
    }

    /// The first setting by which this scan differs from `other`, in words.
    pub fn difference(&self, other: &Self) -> Option<String> {
        let keys = self.settings.keys().chain(other.settings.keys());
        let differing = keys.filter(|&key| self.settings.get(key) != other.settings.get(key));
        // The equations also follow flags such as --set, which say more.
        let Some(key) = differing.min_by_key(|&key| key == "equations") else {
            let (here, there) = (self.points, other.points);
            return (here != there).then(|| format!("it has {here} points, not {there}"));
        };
        let [here, there] = [self, other].map(|record| record.settings.get(key));
        let show = |value: Option<&Value>| value.map_or("nothing".into(), Value::to_string);
        Some(match &**key {
            "equations" => self.changed_equations(),
            "uncertainties" => {
                "its band has other uncertain inputs, by the model or by --fixed".into()
            }
            "--draws" if here.is_none() || there.is_none() => {
                "only one of the two has --band".into()
            }
            "--points" if file_hash(here) == file_hash(there) => {
                "it read the same --points in another way, with another --decimal or by the rules \
                 of another release"
                    .into()
            }
            "--points" | "--slha" | "--wall" => format!("the contents of {key} differ"),
            _ => format!("it has {} for {key}, not {}", show(here), show(there)),
        })
    }

    /// Every flag agrees here, so the cause lies in the model or in a spectrum.
    fn changed_equations(&self) -> String {
        let name = self.settings.get("model").and_then(Value::as_str).unwrap_or_default();
        let cause = if baryo::models::all().iter().any(|model| model.name() == name) {
            format!(
                "the shipped model `{name}` has been corrected since, or another spectrum was read"
            )
        } else {
            "its file or its spectrum has changed, or a shipped model that it extends has been corrected".into()
        };
        format!("the model's equations or parameters differ, because {cause}")
    }
}

/// The setting of `--points` is a hash, and then words on how the file is read.
fn file_hash(setting: Option<&Value>) -> Option<&str> {
    setting?.as_str()?.split(' ').next()
}

pub fn hex(hash: Sha256) -> String {
    format!("{:x}", hash.finalize())
}
