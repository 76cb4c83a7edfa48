//! The formula that callers hold.

use std::sync::Arc;

use crate::error::Error;
use crate::graph::Graph;
use crate::node::{Id, Node, Variable};
use crate::table::Table;
use crate::{derivative, hoist, parse};

/// An expression in some [`Variable`]s. It is cheap to clone, and equal to another with the same structure.
#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    /// Each distinct node once, after its operands, with the result last. Being flat, it needs no recursion.
    pub(crate) nodes: Arc<[Node]>,
}

impl Formula {
    pub(crate) fn new(graph: &Graph, root: Id) -> Self {
        Self {
            nodes: graph.extract(root).into(),
        }
    }

    /// Reads `text`. `names` is asked once about each name but the functions, `pi` and `noise`, exactly as typed.
    pub fn parse(
        text: &str,
        names: &mut dyn FnMut(&str) -> Option<Formula>,
    ) -> Result<Formula, Error> {
        let mut graph = Graph::default();
        let root = parse::parse(text, &mut graph, &mut |name| Some(names(name)?.nodes))?;
        Ok(Self::new(&graph, root))
    }

    /// Straight lines between `points`, and the nearest end's value beyond them.
    ///
    /// The formula is NaN unless there are points, they are finite, and their first values never fall.
    pub fn table(points: &[(f64, f64)], argument: Formula) -> Formula {
        let is_sound = points.iter().all(|(z, b)| z.is_finite() && b.is_finite())
            && points.is_sorted_by_key(|point| point.0);
        match points {
            [(_, value)] if is_sound => Self::from(*value),
            [_, _, ..] if is_sound => {
                let mut graph = Graph::default();
                let argument = graph.import(&argument.nodes);
                let root = graph.insert(Node::Table(Table::new(points), argument));
                Self::new(&graph, root)
            }
            _ => Self::from(f64::NAN),
        }
    }

    /// The value, if there is no variable.
    pub fn as_constant(&self) -> Option<f64> {
        self.nodes.last()?.as_constant()
    }

    /// Each of its variables once.
    pub fn variables(&self) -> Vec<Variable> {
        let variable = |node: &Node| match node {
            Node::Variable(v) => Some(*v),
            _ => None,
        };
        self.nodes.iter().filter_map(variable).collect()
    }

    /// Whether `v` is in it.
    pub fn depends_on(&self, v: Variable) -> bool {
        self.nodes.contains(&Node::Variable(v))
    }

    /// The partial derivative. Jumps count for nothing, and a corner takes a slope between those of its sides.
    pub fn derivative(&self, v: Variable) -> Formula {
        let mut graph = Graph::default();
        let root = derivative::derivative(&self.nodes, v, &mut graph);
        Self::new(&graph, root)
    }

    /// The formula with `by` in the place of `v`.
    pub fn substitute(&self, v: Variable, by: &Formula) -> Formula {
        let mut graph = Graph::default();
        let by = graph.import(&by.nodes);
        let mut ids = Vec::with_capacity(self.size());
        for node in self.nodes.iter() {
            ids.push(if *node == Node::Variable(v) {
                by
            } else {
                graph.insert(node.map(|id| ids[id]))
            });
        }
        Self::new(&graph, ids[self.size() - 1])
    }

    /// Offers to `replace`, once each, the largest parts that have variables and only `steady` ones.
    /// An answer takes the part's place, and `None` leaves it.
    ///
    /// The steady factors of products and quotients are gathered first, which can change the rounding.
    pub fn hoist(
        &self,
        steady: impl Fn(Variable) -> bool,
        mut replace: impl FnMut(&Formula) -> Option<Formula>,
    ) -> Formula {
        let nodes = hoist::gather_factors(&self.nodes, &steady);
        let replace = |part: Vec<Node>| Some(replace(&Self { nodes: part.into() })?.nodes);
        Self {
            nodes: hoist::replace_steady_parts(&nodes, &steady, replace).into(),
        }
    }

    /// Two formulas whose product it is, to rounding: its factors with only `steady` variables, and the others.
    pub fn factors(&self, steady: impl Fn(Variable) -> bool) -> [Formula; 2] {
        hoist::factors(&self.nodes, steady).map(|nodes| Self {
            nodes: nodes.into(),
        })
    }

    /// The value at one point. For many, use a [`Program`](crate::Program).
    pub fn value(&self, variable: impl Fn(Variable) -> f64) -> f64 {
        let mut values = Vec::with_capacity(self.size());
        for node in self.nodes.iter() {
            values.push(node.value(&variable, |id| values[id]));
        }
        values[self.size() - 1]
    }

    /// How many distinct numbers, variables and operations it has.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }
}

impl From<f64> for Formula {
    fn from(value: f64) -> Self {
        Self {
            nodes: [Node::constant(value)].into(),
        }
    }
}

impl From<Variable> for Formula {
    fn from(variable: Variable) -> Self {
        Self {
            nodes: [Node::Variable(variable)].into(),
        }
    }
}

impl Default for Formula {
    fn default() -> Self {
        Self::from(0.0)
    }
}
