//! The block-triangular form of a square pattern (Dulmage and Mendelsohn, 1958). It only orders the
//! search, so no proof rests on it.

use crate::function::matrix::Lists;
use crate::halt;

/// Equations that can be solved for as many variables, once the earlier blocks are.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Block {
    pub(crate) equations: Vec<u32>,
    pub(crate) variables: Vec<u32>,
}

/// The blocks of the first `size` rows, in an order that can be solved; none if the pattern is
/// singular.
pub(crate) fn triangular_blocks(pattern: &Lists, size: usize) -> Vec<Block> {
    let Some(row_of) = matching(pattern, size) else { return Vec::new() };
    // Tarjan's (1972) components, on variables that each depend on those of their matched row.
    const DONE: usize = usize::MAX;
    let (mut blocks, mut stack, mut path) = (Vec::new(), Vec::<u32>::new(), Vec::new());
    // Per variable, the lowest place on the stack that it reaches.
    let mut lowest: Vec<Option<usize>> = vec![None; size];
    for start in 0..size {
        let mut entering = lowest[start].is_none().then_some(start);
        loop {
            if let Some(variable) = entering.take() {
                lowest[variable] = Some(stack.len());
                path.push((variable, stack.len(), pattern.get(row_of[variable] as usize)));
                stack.push(variable as u32);
            }
            let Some((variable, place, needs)) = path.last_mut() else { break };
            if let Some((&next, rest)) = needs.split_first() {
                match lowest[next as usize] {
                    None => entering = Some(next as usize),
                    reached => (lowest[*variable], *needs) = (lowest[*variable].min(reached), rest),
                }
                continue;
            }
            if lowest[*variable] == Some(*place) {
                let mut variables = stack.split_off(*place);
                variables.sort_unstable();
                variables.iter().for_each(|&variable| lowest[variable as usize] = Some(DONE));
                let mut equations: Vec<u32> =
                    variables.iter().map(|&variable| row_of[variable as usize]).collect();
                equations.sort_unstable();
                blocks.push(Block { equations, variables });
            }
            path.pop();
        }
    }
    spoil!(places, (blocks.iter_mut().flat_map(|block| &mut block.equations), size));
    blocks
}

/// A row for each variable, by augmenting paths.
fn matching(pattern: &Lists, size: usize) -> Option<Vec<u32>> {
    let mut row_of: Vec<Option<u32>> = vec![None; size];
    // Per variable, the last start from which it was tried.
    let mut tried = vec![u32::MAX; size];
    // Each row on the path, the variable that it would give up, and its variables still to try.
    let mut path: Vec<(u32, u32, &[u32])> = Vec::new();
    for start in 0..size as u32 {
        path.push((start, 0, pattern.get(start as usize)));
        let mut free = loop {
            let (row, _, untried) = path.last_mut()?;
            halt::poll(1);
            let is_new = untried.len() == pattern.get(*row as usize).len();
            if let Some(&free) =
                untried.iter().take_while(|_| is_new).find(|&&v| row_of[v as usize].is_none())
            {
                break free;
            }
            let Some((&variable, rest)) = untried.split_first() else {
                path.pop();
                continue;
            };
            *untried = rest;
            if std::mem::replace(&mut tried[variable as usize], start) != start {
                let holder = row_of[variable as usize]?;
                path.push((holder, variable, pattern.get(holder as usize)));
            }
        };
        for (row, given_up, _) in path.drain(..).rev() {
            row_of[free as usize] = Some(row);
            free = given_up;
        }
    }
    row_of.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn blocks(rows: &[&[u32]]) -> Vec<(Vec<u32>, Vec<u32>)> {
        let mut pattern = Lists::default();
        rows.iter().for_each(|row| pattern.push(row.iter().copied()));
        triangular_blocks(&pattern, rows.len())
            .into_iter()
            .map(|b| (b.equations, b.variables))
            .collect()
    }

    #[test]
    fn blocks_come_after_those_they_need() {
        let expected = [(vec![3], vec![1]), (vec![1, 2], vec![0, 2]), (vec![0], vec![3])];
        assert_eq!(blocks(&[&[0, 1, 3], &[0, 1, 2], &[0, 2], &[1]]), expected);
    }

    #[test]
    fn a_singular_pattern_has_none() {
        assert_eq!(blocks(&[&[0], &[0], &[0, 1, 2]]), []);
    }
}
