//! Multiplies out the polynomials that the families write, since msolve reads no parentheses.

use std::collections::BTreeMap;

use num_rational::BigRational;

/// The coefficient of each monomial, which is a sorted list of the indices of its factors.
type Polynomial = BTreeMap<Vec<usize>, BigRational>;

/// Expands a text of integers, fractions, `x1`, `x2`, ..., parentheses and `+ - * ^`.
pub fn expand(text: &str) -> String {
    let text = text.replace(' ', "");
    let mut rest = text.as_str();
    let polynomial = sum(&mut rest);
    assert!(rest.is_empty(), "not a polynomial: {rest}");
    let mut expanded = String::new();
    for (monomial, coefficient) in polynomial.iter().rev().filter(|(_, c)| **c != integer(0)) {
        expanded += &format!("+{coefficient}").replace("+-", "-");
        for power in monomial.chunk_by(|a, b| a == b) {
            expanded += &format!("*x{}^{}", power[0], power.len());
        }
    }
    expanded.trim_start_matches('+').to_owned()
}

pub fn integer(n: i64) -> BigRational {
    BigRational::from_integer(n.into())
}

fn sum(rest: &mut &str) -> Polynomial {
    let mut total = Polynomial::new();
    while !rest.is_empty() && !rest.starts_with(')') {
        eat(rest, '+');
        let mut term = Polynomial::from([(vec![], integer(if eat(rest, '-') { -1 } else { 1 }))]);
        loop {
            let base = atom(rest);
            let exponent = if eat(rest, '^') { number(rest) } else { 1 };
            term = (0..exponent).fold(term, |term, _| product(&term, &base));
            if !eat(rest, '*') {
                break;
            }
        }
        term.into_iter().for_each(|(monomial, c)| *total.entry(monomial).or_default() += c);
    }
    total
}

fn atom(rest: &mut &str) -> Polynomial {
    if eat(rest, '(') {
        let inner = sum(rest);
        assert!(eat(rest, ')'), "a parenthesis is left open");
        inner
    } else if eat(rest, 'x') {
        Polynomial::from([(vec![number(rest)], integer(1))])
    } else {
        Polynomial::from([(vec![], number(rest))])
    }
}

fn product(left: &Polynomial, right: &Polynomial) -> Polynomial {
    let mut total = Polynomial::new();
    for ((m, a), (n, b)) in
        left.iter().flat_map(|term| right.iter().map(move |other| (term, other)))
    {
        let mut monomial = [&m[..], n].concat();
        monomial.sort();
        *total.entry(monomial).or_default() += a * b;
    }
    total
}

fn number<T: std::str::FromStr>(rest: &mut &str) -> T {
    let after = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '/');
    let Ok(number) = rest[..rest.len() - after.len()].parse() else { panic!("no number: {rest}") };
    *rest = after;
    number
}

fn eat(rest: &mut &str, symbol: char) -> bool {
    rest.strip_prefix(symbol).map(|after| *rest = after).is_some()
}
