//! Reads a model and those that it extends.

use super::ast::{Form, Kind, Statement, Subject, Tree};
use super::input::{Input, Options};
use super::session::{Fault, Place, Session, listed};
use super::tokens::Tokens;
use super::{families, inline, lex, limits, parse};
use baryo_tabular::decode;
use std::collections::{BTreeSet, HashSet};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The statements of one file.
pub struct Layer {
    pub statements: Vec<Statement>,
    /// The layers that it extends, directly or not.
    pub bases: BTreeSet<usize>,
    pub is_shipped: bool,
}

/// Every file once, each after those that it extends.
pub fn load(input: Input, options: &Options, session: &mut Session) -> Vec<Layer> {
    let mut loader = Loader { options, session, layers: Vec::new(), visits: Vec::new() };
    let tokens = match input {
        Input::Tokens(stream) => inline::read(stream, loader.session),
        Input::Text { name, text } => lex::lex(name, text, 0, loader.session),
        Input::File(path) => loader.visit(Origin::File(path.into()), Part::Whole, None).and(None),
        Input::Shipped(name) => {
            loader.visit(Origin::Shipped(name.into()), Part::Whole, None).and(None)
        }
    };
    if let Some(tokens) = tokens {
        loader.layer(tokens, Part::Whole, options.directory);
    }
    loader.layers
}

#[derive(PartialEq)]
enum Origin {
    File(PathBuf),
    Shipped(String),
}

/// How much of a file is taken.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Whole,
    /// Its SLHA rules, or the uncertainties of its parameters, or both.
    Only {
        slha: bool,
        uncertain: bool,
    },
}

struct Visit {
    identity: (Origin, Part),
    name: String,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Reading,
    Read(Option<usize>),
}

struct Loader<'a> {
    options: &'a Options<'a>,
    session: &'a mut Session,
    layers: Vec<Layer>,
    visits: Vec<Visit>,
}

impl Loader<'_> {
    fn layer(&mut self, tokens: Tokens, part: Part, directory: Option<&Path>) -> usize {
        let mut items = parse::items(tokens, self.session);
        if self.session.succeeded().is_none() {
            items.clear();
        }
        let mut statements = families::expand(items, self.session);
        let mut bases = BTreeSet::new();
        for statement in statements.extract_if(.., |statement| statement.kind == Kind::Extends) {
            let origin = match statement.subject_trees().first().map(|tree| &tree.form) {
                Some(Form::Name(name)) => Origin::Shipped(name.to_string()),
                Some(Form::Text(path)) => {
                    Origin::File(directory.unwrap_or("".as_ref()).join(&**path))
                }
                _ => {
                    let message = "expected the name of a shipped model, or a path in quotes";
                    self.session.error(Fault::new(statement.place, message));
                    continue;
                }
            };
            let Some(wanted) = self.session.take(wanted_part(&statement, part)) else { continue };
            if let Some(base) = self.visit(origin, wanted, Some(statement.place)) {
                bases.insert(base);
                bases.extend(&self.layers[base].bases);
            }
        }
        if let Part::Only { slha, uncertain } = part {
            keep_only(&mut statements, |kind| match kind {
                Kind::Slha => slha,
                Kind::Uncertain => uncertain,
                _ => false,
            });
        }
        for statement in &mut statements {
            statement.layer = self.layers.len();
            if let (Kind::Profiles, Subject::One(Tree { form: Form::Text(path), .. })) =
                (statement.kind, &mut statement.subject)
            {
                *path = directory.unwrap_or("".as_ref()).join(&**path).to_string_lossy().into();
            }
        }
        self.layers.push(Layer { statements, bases, is_shipped: false });
        self.layers.len() - 1
    }

    fn visit(&mut self, origin: Origin, part: Part, place: Option<Place>) -> Option<usize> {
        if self.session.is_full() {
            return None;
        }
        let (name, identity) = match &origin {
            Origin::Shipped(name) => (format!("{name}.net"), Origin::Shipped(name.clone())),
            Origin::File(path) => {
                let canonical = path.canonicalize().unwrap_or_else(|_| path.clone());
                (path.display().to_string(), Origin::File(canonical))
            }
        };
        let identity = (identity, part);
        let reading = |visit: &&Visit| visit.state == State::Reading;
        if let Some(first) = self.visits.iter().position(|visit| visit.identity == identity) {
            if let State::Read(layer) = self.visits[first].state {
                return layer;
            }
            let cycle = self.visits[first..].iter().filter(reading).map(|visit| &*visit.name);
            let cycle = cycle.chain([&*name]).collect::<Vec<_>>().join(" → ");
            return self
                .session
                .fail(Fault::new(place, format!("a model extends itself: {cycle}")));
        }
        if self.visits.iter().filter(reading).count() > limits::EXTENDS_DEPTH {
            let fault = Fault::past_limit(place, "levels of `extends!`", limits::EXTENDS_DEPTH);
            return self.session.fail(fault);
        }
        if self.visits.len() >= limits::FILES {
            return self.session.fail(Fault::past_limit(place, "files in a model", limits::FILES));
        }

        let visit = self.visits.len();
        self.visits.push(Visit { identity, name: name.clone(), state: State::Reading });
        let (text, directory) = match &origin {
            Origin::Shipped(name) => (self.shipped(name, place), self.options.directory),
            Origin::File(path) => (self.file(path, &name, place), path.parent()),
        };
        let tokens =
            self.session.take(text).and_then(|text| lex::lex(&name, &text, 0, self.session));
        let layer = tokens.map(|tokens| self.layer(tokens, part, directory));
        if let (Some(layer), Origin::Shipped(_)) = (layer, origin) {
            self.layers[layer].is_shipped = true;
        }
        self.visits[visit].state = State::Read(layer);
        layer
    }

    fn shipped(&self, name: &str, place: Option<Place>) -> Result<String, Fault> {
        let library = self.options.library;
        if let Some((_, text)) = library.iter().find(|model| model.0 == name) {
            return Ok((*text).to_owned());
        }
        let names = library.iter().map(|model| model.0);
        let help = match library {
            [] => format!("a file is named in quotes, as in `extends!(\"{name}.net\");`"),
            _ => format!("the shipped models are {}", listed(names.clone())),
        };
        let fault = Fault::new(place, format!("no shipped model is called `{name}`"));
        Err(fault.help(help).suggest(name, names))
    }

    fn file(&mut self, path: &Path, name: &str, place: Option<Place>) -> Result<String, Fault> {
        let bytes = read(path)
            .map_err(|error| Fault::new(place, format!("cannot read `{name}`: {error}")))?;
        if self.session.bytes + bytes.len() > limits::TEXT_BYTES {
            return Err(lex::too_long(name, place));
        }
        self.session.files.push(path.into());
        Ok(decode(&bytes))
    }
}

/// What an `extends!` takes, in a file of which `part` is taken.
fn wanted_part(statement: &Statement, part: Part) -> Result<Part, Fault> {
    let misused = |place| {
        Fault::new(place, "the one option of `extends!` is `only`")
            .help("write `only = slha`, `only = uncertain` or `only = slha + uncertain`")
    };
    let wanted = match &statement.options[..] {
        [] => return Ok(part),
        [(key, value)] if &*key.text == "only" => value.addends(),
        [.., (key, _)] => return Err(misused(key.place)),
    };
    let is = |tree: &Tree, word: &str| tree.label().is_some_and(|label| **label == *word);
    if let Some(other) = wanted.iter().find(|tree| !is(tree, "slha") && !is(tree, "uncertain")) {
        return Err(misused(other.place));
    }
    let [slha, uncertain] = ["slha", "uncertain"].map(|word| wanted.iter().any(|x| is(x, word)));
    Ok(match part {
        Part::Whole => Part::Only { slha, uncertain },
        Part::Only { slha: a, uncertain: b } => {
            Part::Only { slha: a && slha, uncertain: b && uncertain }
        }
    })
}

/// Keeps the statements of some kinds, and the functions that they call.
fn keep_only(statements: &mut Vec<Statement>, is_kept: impl Fn(Kind) -> bool) {
    let mut called = HashSet::new();
    let mut pending: Vec<_> = statements.iter().filter(|s| is_kept(s.kind)).collect();
    while let Some(statement) = pending.pop() {
        for part in statement.trees().flat_map(Tree::parts) {
            if let Form::Call(name, _) = &part.form
                && called.insert(name.text.clone())
            {
                pending.extend(
                    statements
                        .iter()
                        .filter(|s| s.kind == Kind::Function && s.name() == Some(&name.text)),
                );
            }
        }
    }
    let is_called = |s: &Statement| {
        s.kind == Kind::Function && s.name().is_some_and(|name| called.contains(name))
    };
    statements.retain(|statement| is_kept(statement.kind) || is_called(statement));
}

/// Reads at most one byte past the limit. A pipe or a device, which might never end, is refused.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        let why = if metadata.is_dir() { "it is a directory" } else { "it is not a regular file" };
        return Err(io::Error::other(why));
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(limits::TEXT_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
