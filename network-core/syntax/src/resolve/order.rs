//! Orders the definitions so that each follows those that it uses, and reports cycles.

use super::names::Names;
use crate::ast::{Form, Kind, Tree};
use crate::builtin::Builtin;
use crate::session::{Fault, Place, Session};
use baryo_ir::network::Network;
use baryo_ir::network::order::{self, Named};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;
use std::collections::{HashMap, HashSet, VecDeque};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Definition {
    Value(Named),
    Function(usize),
}

/// An edge leads from a definition to one that it uses, and holds the place of the use.
struct Uses<'a> {
    names: &'a Names<'a>,
    graph: DiGraph<Definition, Place>,
    nodes: HashMap<Definition, NodeIndex>,
}

pub fn order(names: &Names, session: &mut Session) -> Vec<Definition> {
    let mut uses = Uses { names, graph: DiGraph::new(), nodes: HashMap::new() };
    let none = HashSet::new();
    // Parameters come first, so that a cycle is shown from the first of them.
    let params: Vec<_> = (0..names.count(Kind::Param))
        .map(|i| uses.node(Definition::Value(Named::Param(i))))
        .collect();
    for (index, user) in params.into_iter().enumerate() {
        uses.scan(user, &names.statement(Kind::Param, index).values[0], &none);
    }
    for index in 0..names.count(Kind::Function) {
        let function = names.statement(Kind::Function, index);
        let arguments =
            function.formals().iter().filter_map(|tree| tree.label().map(|name| &**name));
        let user = uses.node(Definition::Function(index));
        uses.scan(user, &function.values[0], &arguments.collect());
    }
    for index in 0..names.count(Kind::Species) {
        for (key, tree) in &names.statement(Kind::Species, index).options {
            let user = uses.node(match &*key.text {
                "k" | "fermions" | "scalars" => Definition::Value(Named::K(index)),
                "mass" | "mass2" => Definition::Value(Named::Mass(index)),
                key if key.contains("total_rate") => Definition::Value(Named::Diffusion(index)),
                "D" => Definition::Value(Named::Diffusion(index)),
                _ => continue,
            });
            uses.scan(user, tree, &none);
            if matches!(&*key.text, "fermions" | "scalars") {
                uses.add(user, Some(Definition::Value(Named::Mass(index))), key.place);
                uses.add(user, uses.temperature(), key.place);
            }
        }
    }

    // Unlike petgraph's Tarjan, these two walks do not recurse, so a long chain is safe.
    for component in &kosaraju_scc(&uses.graph) {
        if component.len() > 1 || uses.graph.contains_edge(component[0], component[0]) {
            session.error(uses.cycle(component));
        }
    }
    // As near to the order of the text as can be, so that an error shows at its first place.
    let mut walk = DfsPostOrder::empty(&uses.graph);
    let mut ordered = Vec::new();
    for start in uses.graph.node_indices() {
        walk.move_to(start);
        while let Some(node) = walk.next(&uses.graph) {
            ordered.push(uses.graph[node]);
        }
    }
    ordered
}

impl Uses<'_> {
    fn node(&mut self, definition: Definition) -> NodeIndex {
        *self.nodes.entry(definition).or_insert_with(|| self.graph.add_node(definition))
    }

    fn add(&mut self, user: NodeIndex, used: Option<Definition>, place: Place) {
        if let Some(used) = used {
            let used = self.node(used);
            self.graph.add_edge(user, used, place);
        }
    }

    fn temperature(&self) -> Option<Definition> {
        self.names.index(Kind::Param, "T").map(Named::Param).map(Definition::Value)
    }

    fn scan(&mut self, user: NodeIndex, tree: &Tree, arguments: &HashSet<&str>) {
        let used = match &tree.form {
            Form::Name(name) if !arguments.contains(&**name) => {
                self.names.index(Kind::Param, name).map(Named::Param).map(Definition::Value)
            }
            Form::Call(name, inside) => match self.names.builtin(&name.text) {
                Some(Builtin::Property(property)) => {
                    let species = inside.first().and_then(Tree::label);
                    let species = species.and_then(|name| self.names.index(Kind::Species, name));
                    return self.add(
                        user,
                        species.map(property).map(Definition::Value),
                        tree.place,
                    );
                }
                Some(Builtin::Thermal(_)) => self.temperature(),
                Some(_) => None,
                None => self.names.index(Kind::Function, &name.text).map(Definition::Function),
            },
            _ => None,
        };
        self.add(user, used, tree.place);
        tree.children().for_each(|child| self.scan(user, child, arguments));
    }

    /// Shows the shortest cycle through the first definition of a component.
    fn cycle(&self, component: &[NodeIndex]) -> Fault {
        let members: HashSet<_> = component.iter().copied().collect();
        let start = component.iter().copied().min().unwrap_or_default();
        let mut reached_from = HashMap::new();
        let mut queue = VecDeque::from([start]);
        while let Some(node) = queue.pop_front() {
            for next in self.graph.neighbors(node).filter(|next| members.contains(next)) {
                reached_from.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    node
                });
            }
        }
        let mut cycle = vec![start, reached_from[&start]];
        while let Some(&last) = cycle.last().filter(|&&last| last != start) {
            cycle.push(reached_from[&last]);
        }
        cycle.reverse();

        let titles = cycle.iter().map(|&node| self.title(node)).collect();
        let place =
            |step: &[NodeIndex]| self.graph.find_edge(step[0], step[1]).map(|e| self.graph[e]);
        let mut fault = cycle_fault(titles, place(&cycle));
        for step in cycle.windows(2).skip(1).take(4) {
            let label = format!("`{}` uses `{}`", self.title(step[0]), self.title(step[1]));
            fault.0.related.extend(place(step).map(|place| (place, label)));
        }
        match self.graph[start] {
            Definition::Function(_) => fault
                .help("functions are written out where they are called, so they cannot recurse"),
            Definition::Value(_) => fault,
        }
    }

    fn title(&self, node: NodeIndex) -> String {
        let species = |index| self.names.name(Kind::Species, index);
        match self.graph[node] {
            Definition::Value(Named::Param(index)) => self.names.name(Kind::Param, index).into(),
            Definition::Function(index) => format!("{}()", self.names.name(Kind::Function, index)),
            Definition::Value(Named::K(index)) => format!("k({})", species(index)),
            Definition::Value(Named::Mass(index)) => format!("mass({})", species(index)),
            Definition::Value(Named::Diffusion(index)) => format!("D({})", species(index)),
        }
    }
}

/// `titles` begin and end with the same definition.
pub fn cycle_fault(mut titles: Vec<String>, place: Option<Place>) -> Fault {
    if titles.len() > 12 {
        titles.splice(8..titles.len() - 2, ["…".to_owned()]);
    }
    Fault::new(place, format!("`{}` depends on itself: {}", titles[0], titles.join(" → ")))
        .help("a definition cannot use its own value, or an earlier one of the same name")
}

/// Looks for the shortest way from a parameter back to itself.
pub fn check_cycle(network: &Network, index: usize, place: Place) -> Result<(), Fault> {
    let start = Named::Param(index);
    let (mut reached_from, mut queue) = (HashMap::new(), VecDeque::from([start]));
    while let Some(user) = queue.pop_front() {
        for used in user.definition(network).map(order::mentioned).unwrap_or_default() {
            reached_from.entry(used).or_insert_with(|| {
                queue.push_back(used);
                user
            });
        }
    }
    let Some(&last) = reached_from.get(&start) else { return Ok(()) };
    let back =
        std::iter::successors(Some(last), |named| (*named != start).then(|| reached_from[named]));
    let mut titles: Vec<_> =
        [start].into_iter().chain(back).map(|named| network.show(&named.expr())).collect();
    titles.reverse();
    Err(cycle_fault(titles, Some(place)))
}
