//! Writes each family out, once a member.

use super::ast::{Family, Form, Item, Name, Rows, Statement, Subject, Tree};
use super::lex::continues_name;
use super::limits;
use super::linear::constant;
use super::session::{Fault, Member, Place, Session};
use super::tokens::{check_name_length, tidy_doc, too_nested};
use std::collections::HashMap;
use std::rc::Rc;

type Expanded<T> = Result<T, Fault>;

pub fn expand(items: Vec<Item>, session: &mut Session) -> Vec<Statement> {
    let (bindings, statements) = (HashMap::new(), Vec::new());
    let mut expander = Expander { session, bindings, member: None, statements };
    // Each item is dropped once it is copied, so that a large model is not held twice.
    for item in items {
        expander.item(&item);
    }
    expander.statements
}

struct Expander<'a> {
    session: &'a mut Session,
    bindings: HashMap<Rc<str>, Rc<Tree>>,
    member: Option<u32>,
    statements: Vec<Statement>,
}

impl Expander<'_> {
    fn item(&mut self, item: &Item) {
        if self.must_stop() {
            return;
        }
        let result = match item {
            Item::Family(family) => self.family(family),
            Item::Statement(statement) => self.statement(statement),
        };
        self.session.take(result);
    }

    fn must_stop(&self) -> bool {
        let session = &self.session;
        session.is_full()
            || session.family_nodes > limits::MODEL_SIZE
            || session.members.len() > limits::FAMILY_MEMBERS
    }

    fn family(&mut self, family: &Family) -> Expanded<()> {
        self.spend(family.variables.len(), family.place)?;
        let mut names = std::collections::HashSet::new();
        for Name { text, place } in &family.variables {
            if self.bindings.contains_key(text) || !names.insert(text) {
                return Err(Fault::new(*place, format!("`{text}` is already a family's variable"))
                    .help("choose another name"));
            }
        }
        let rows = self.rows(family)?;
        let parent = self.member;
        for row in rows {
            if self.must_stop() {
                break;
            }
            let pairs = family.variables.iter().zip(&row).take(3);
            let shown: Vec<_> = pairs.map(|(name, value)| brief(name, value)).collect();
            self.member = Some(self.session.members.len() as u32);
            self.session.members.push(Member { description: shown.join(", "), parent });
            if self.session.members.len() > limits::FAMILY_MEMBERS {
                self.session.error(too_many_members(family.place));
            }
            let variables = family.variables.iter().map(|name| name.text.clone());
            self.bindings.extend(variables.zip(row.into_iter().map(Rc::new)));
            family.body.iter().for_each(|item| self.item(item));
        }
        self.bindings.retain(|name, _| !names.contains(name));
        self.member = parent;
        Ok(())
    }

    fn rows(&mut self, family: &Family) -> Expanded<Vec<Vec<Tree>>> {
        match &family.rows {
            Rows::Listed(rows) => rows.iter().map(|row| self.trees(row, 0)).collect(),
            Rows::Range { first, last, inclusive } => {
                let place = first.place.to(last.place);
                let (first, last) = (self.bound(first)?, self.bound(last)?);
                let range = first..last + i64::from(*inclusive);
                if range.end - range.start > limits::FAMILY_MEMBERS as i64 {
                    return Err(too_many_members(place));
                }
                // An inner range may be empty for some members, as `i + 1..=3` is.
                if range.is_empty() && self.member.is_none() {
                    return Err(Fault::new(place, "this range is empty")
                        .help("`1..=3` counts 1, 2, 3, and `1..3` counts 1, 2"));
                }
                Ok(range.map(|value| vec![integer(value, place)]).collect())
            }
        }
    }

    fn bound(&mut self, tree: &Tree) -> Expanded<i64> {
        let value = constant(&self.tree(tree, 0)?).map(|number| number.value);
        match value {
            Ok(value) if value.fract() == 0.0 && value.abs() < 1e15 => Ok(value as i64),
            _ => Err(Fault::new(self.place(tree.place), "the ends of a range must be integers")
                .help("use numbers or the variable of an outer family; parameters can change")),
        }
    }

    fn statement(&mut self, statement: &Statement) -> Expanded<()> {
        let place = self.place(statement.place);
        self.spend(4, place)?;
        let subject = match &statement.subject {
            Subject::None => Subject::None,
            Subject::One(tree) => Subject::One(self.tree(tree, 0)?),
            Subject::Densities(tree) => Subject::Densities(self.tree(tree, 0)?),
            Subject::Legs(legs) => Subject::Legs(self.trees(legs, 0)?),
            Subject::Sides(sides) => Subject::Sides(self.pair(sides, 0)?),
        };
        // A bare key is left alone, so that `k` can be a variable and an option.
        let options = statement.options.iter();
        let options = options.map(|(key, value)| Ok((self.name(key)?, self.tree(value, 0)?)));
        let options = options.collect::<Expanded<_>>()?;
        let values = self.trees(&statement.values, 0)?;
        let doc = tidy_doc(&self.paste(&statement.doc, place, false)?);
        self.statements.push(Statement { place, doc, subject, values, options, ..*statement });
        Ok(())
    }

    fn trees(&mut self, trees: &[Tree], depth: usize) -> Expanded<Vec<Tree>> {
        let mut copies = Vec::with_capacity(trees.len());
        for tree in trees {
            copies.push(self.tree(tree, depth)?);
        }
        Ok(copies)
    }

    fn pair(&mut self, [a, b]: &[Tree; 2], depth: usize) -> Expanded<Box<[Tree; 2]>> {
        Ok(Box::new([self.tree(a, depth)?, self.tree(b, depth)?]))
    }

    fn tree(&mut self, tree: &Tree, depth: usize) -> Expanded<Tree> {
        let place = self.place(tree.place);
        self.spend(1, place)?;
        if depth > limits::NESTING {
            return Err(too_nested(place));
        }
        let form = match &tree.form {
            Form::Name(text) => match self.bindings.get(text).cloned() {
                Some(value) => return self.substitute(&value, place, depth),
                None => Form::Name(self.name(&Name { text: text.clone(), place })?.text),
            },
            Form::Number(value) => Form::Number(*value),
            Form::Text(text) => Form::Text(self.paste(text, place, false)?.into()),
            Form::Neg(a) => Form::Neg(Box::new(self.tree(a, depth + 1)?)),
            Form::Power(pair) => Form::Power(self.pair(pair, depth + 1)?),
            Form::Chain(links) => {
                let mut copies = Vec::with_capacity(links.len());
                for (op, link) in links {
                    copies.push((*op, self.tree(link, depth + 1)?));
                }
                Form::Chain(copies)
            }
            Form::Call(name, arguments) => {
                Form::Call(Box::new(self.name(name)?), self.trees(arguments, depth + 1)?)
            }
            Form::Fields(fields) => Form::Fields(self.trees(fields, depth + 1)?),
            Form::Rust(path, arguments) => {
                Form::Rust(path.clone(), self.trees(arguments, depth + 1)?)
            }
        };
        Ok(Tree { form, place })
    }

    /// Copies a variable's value, in which no variable is replaced again.
    fn substitute(&mut self, value: &Tree, used: Place, depth: usize) -> Expanded<Tree> {
        let bindings = std::mem::take(&mut self.bindings);
        let copy = self.tree(value, depth);
        self.bindings = bindings;
        // A misspelt name is mended in the row; a number is only wrong where it is used.
        copy.map(|copy| match copy.form {
            Form::Number(_) => Tree { place: used, ..copy },
            _ => copy,
        })
    }

    fn name(&mut self, name: &Name) -> Expanded<Name> {
        let place = self.place(name.place);
        if !name.text.contains('[') {
            return Ok(Name { text: name.text.clone(), place });
        }
        let text = self.paste(&name.text, place, true)?;
        check_name_length(&text, place)?;
        let starts = text.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c));
        if !starts || !text.chars().all(continues_name) {
            return Err(Fault::new(place, format!("this pastes to `{text}`, which is not a name"))
                .help("a name is letters, digits and `_`, and does not start with a digit"));
        }
        Ok(Name { text: text.into(), place })
    }

    /// Fills in each `[variable]`. Outside a name, other square brackets are ordinary text.
    fn paste(&mut self, text: &str, place: Place, in_name: bool) -> Expanded<String> {
        self.spend(text.len() / 32, place)?;
        let mut pieces = text.split('[');
        let mut pasted = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let filled =
                piece.split_once(']').and_then(|(slot, rest)| Some((self.fill(slot)?, rest)));
            match filled {
                Some((value, rest)) => {
                    self.spend(1 + value.len() / 32, place)?;
                    pasted.extend([&*value, rest]);
                }
                None if in_name => return Err(self.unknown_variable(piece, place)),
                None => pasted.extend(["[", piece]),
            }
        }
        Ok(pasted)
    }

    fn fill(&self, slot: &str) -> Option<String> {
        let (variable, offset) = slot.split_at(slot.find(['+', '-']).unwrap_or(slot.len()));
        let value = self.bindings.get(variable.trim_end())?;
        if offset.is_empty() {
            return Some(match &value.form {
                Form::Name(text) | Form::Text(text) => text.to_string(),
                Form::Number(number) if number.fract() == 0.0 => number.to_string(),
                _ => value.to_string(),
            });
        }
        let offset: i32 = offset.replace(' ', "").parse().ok()?;
        Some((constant(value).ok()?.value + f64::from(offset)).to_string())
    }

    fn unknown_variable(&self, slot: &str, place: Place) -> Fault {
        let variable = slot.split(['+', '-', ']']).next().unwrap_or_default();
        if self.bindings.contains_key(variable) {
            return Fault::new(place, "only integers can be added in a pasted name");
        }
        let mut known: Vec<_> = self.bindings.keys().map(|name| &**name).collect();
        known.sort_unstable();
        Fault::new(place, format!("`{variable}` is not the variable of a family"))
            .help(format!("`[{variable}]` pastes a name inside `family!({variable} in … {{ … }})`"))
            .suggest(variable, known)
    }

    fn place(&self, place: Place) -> Place {
        Place { member: self.member, ..place }
    }

    fn spend(&mut self, nodes: usize, place: Place) -> Expanded<()> {
        if self.member.is_some() {
            self.session.family_nodes += nodes;
        }
        if self.session.family_nodes > limits::MODEL_SIZE {
            return Err(Fault::past_limit(
                place,
                "terms written out by families",
                limits::MODEL_SIZE,
            ));
        }
        Ok(())
    }
}

fn integer(value: i64, place: Place) -> Tree {
    let size = Tree { form: Form::Number(value.unsigned_abs() as f64), place };
    if value < 0 { Tree { form: Form::Neg(Box::new(size)), place } } else { size }
}

fn brief(variable: &Name, value: &Tree) -> String {
    let mut text = format!("{} = {value}", variable.text);
    if let Some((cut, _)) = text.char_indices().nth(40) {
        text.replace_range(cut.., "…");
    }
    text
}

fn too_many_members(place: Place) -> Fault {
    Fault::past_limit(place, "members of families", limits::FAMILY_MEMBERS)
}
