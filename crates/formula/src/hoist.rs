//! Finding the steady parts of a formula, which need be computed only once.

use std::sync::Arc;

use crate::graph::Graph;
use crate::node::{Id, Node, Variable, containing};
use crate::operation::{Binary, Unary};

/// A node as the product of a steady factor and the rest.
#[derive(Clone, Copy)]
struct Split {
    whole: Id,
    steady: Id,
    rest: Id,
}

/// Rewrites each chain of products and quotients as its steady factors times the others.
pub(crate) fn gather_factors(nodes: &[Node], steady: impl Fn(Variable) -> bool) -> Vec<Node> {
    let mut graph = Graph::default();
    let root = split(nodes, steady, &mut graph);
    graph.extract(root.whole)
}

/// The steady factors of a whole formula, and the others.
pub(crate) fn factors(nodes: &[Node], steady: impl Fn(Variable) -> bool) -> [Vec<Node>; 2] {
    let mut graph = Graph::default();
    let root = split(nodes, steady, &mut graph);
    [root.steady, root.rest].map(|id| graph.extract(id))
}

fn split(nodes: &[Node], steady: impl Fn(Variable) -> bool, graph: &mut Graph) -> Split {
    let one = graph.constant(1.0);
    let mut splits: Vec<Split> = Vec::with_capacity(nodes.len());
    for (node, changes) in nodes.iter().zip(containing(nodes, |v| !steady(v))) {
        let whole = graph.insert(node.map(|id| splits[id].whole));
        let (steady, rest) = match *node {
            _ if !changes => (whole, one),
            Node::Unary(Unary::Neg, a) => {
                (graph.unary(Unary::Neg, splits[a].steady), splits[a].rest)
            }
            Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) => (
                graph.binary(op, splits[a].steady, splits[b].steady),
                graph.binary(op, splits[a].rest, splits[b].rest),
            ),
            _ => (one, whole),
        };
        splits.push(match graph.as_constant(steady) {
            None => Split {
                whole: graph.binary(Binary::Mul, steady, rest),
                steady,
                rest,
            },
            // Gathered constants can overflow or underflow where the product as written does not.
            Some(factor) if changes && !factor.is_normal() => Split {
                whole,
                steady: one,
                rest: whole,
            },
            Some(_) => Split {
                whole,
                steady,
                rest,
            },
        });
    }
    splits[nodes.len() - 1]
}

pub(crate) fn replace_steady_parts(
    nodes: &[Node],
    steady: impl Fn(Variable) -> bool,
    mut replace: impl FnMut(Vec<Node>) -> Option<Arc<[Node]>>,
) -> Vec<Node> {
    let changes = containing(nodes, |v| !steady(v));
    let root = nodes.len() - 1;
    let mut is_largest = vec![false; nodes.len()];
    is_largest[root] = true;
    for (node, _) in nodes.iter().zip(&changes).filter(|(_, changes)| **changes) {
        node.operands().for_each(|id| is_largest[id] = true);
    }

    let mut graph = Graph::default();
    let mut ids = graph.import_all(nodes);
    for (id, node) in nodes.iter().enumerate() {
        if changes[id] {
            ids[id] = graph.insert(node.map(|operand| ids[operand]));
        } else if is_largest[id]
            && node.as_constant().is_none()
            && let Some(answer) = replace(graph.extract(ids[id]))
        {
            ids[id] = graph.import(&answer);
        }
    }
    graph.extract(ids[root])
}
