//! Rewrites the `state` in a report of version 0.1.0 as today's. What it reads is frozen.
//!
//! That state is words with a comma after each: a fixed hash, and then each field in turn. A list
//! starts with its length, and an option with whether it is set.

use std::borrow::Cow;
use std::str::{FromStr, Split};

use serde_json::{Value, json};

const LAYOUT: &str = "251aaa0df5577a74,";

/// The state of a `trace`, which is one chain.
pub(super) fn trace(state: &str) -> Option<Cow<'_, str>> {
    rewrite(state, |words| Some(json!({ "Begun": { "chain": words.chain()? } })))
}

/// The state of `curves`: the whole chains, the loose ones, and the sleeves.
pub(super) fn curves(state: &str) -> Option<Cow<'_, str>> {
    rewrite(state, |words| {
        let (whole, mut loose) =
            (words.list(ReleasedState::chain)?, words.list(ReleasedState::chain)?);
        let sleeves = words.list(ReleasedState::sleeve)?;
        let has_sleeves =
            |chain: &Value| entries(&chain["links"]).all(|it| it["has_sleeves"] == true);
        let (whole, bare): (Vec<_>, Vec<_>) = whole.into_iter().partition(has_sleeves);
        let open = loose.iter().filter(|chain| chain["is_closed"] == false);
        let tips = open.flat_map(|chain| entries(&chain["tips"]));
        let zones: Vec<_> = tips.filter_map(|tip| tip["ending"].get("Stuck").cloned()).collect();
        loose.extend(bare);
        let lists = json!({ "whole": whole, "loose": loose, "sleeves": sleeves, "zones": zones });
        let tracing = json!({
            "components": lists, "sightings": [], "starts": [],
            "sleeves": [], "next_step": 0, "tries": 0,
        });
        Some(json!([tracing, null]))
    })
}

/// Any other state is left as it is.
fn rewrite(
    state: &str,
    read: impl Fn(&mut ReleasedState) -> Option<Value>,
) -> Option<Cow<'_, str>> {
    let Some(rest) = state.strip_prefix(LAYOUT) else { return Some(state.into()) };
    let mut words = ReleasedState(rest.strip_suffix(',')?.split(','));
    let value = read(&mut words)?;
    words.0.next().is_none().then(|| value.to_string().into())
}

fn entries(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

struct ReleasedState<'a>(Split<'a, char>);

impl ReleasedState<'_> {
    fn parse<T: FromStr>(&mut self) -> Option<T> {
        self.0.next()?.parse().ok()
    }

    fn flag(&mut self) -> Option<bool> {
        self.parse()
    }

    fn number(&mut self) -> Option<usize> {
        self.parse()
    }

    fn list<T>(&mut self, entry: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.number()?).map(|_| entry(self)).collect()
    }

    fn option<T>(&mut self, value: impl Fn(&mut Self) -> Option<T>) -> Option<Option<T>> {
        Some(if self.flag()? { Some(value(self)?) } else { None })
    }

    /// Two floats, or `~` and two optional decimals.
    fn side(&mut self) -> Option<String> {
        let decimal = |words: &mut Self| Some(words.option(Self::parse)?.unwrap_or("_".to_owned()));
        Some(match self.0.next()? {
            "empty" => "1 0".to_owned(),
            "~" => format!("~{} {}", decimal(self)?, decimal(self)?),
            lo => format!("{lo} {}", self.0.next()?),
        })
    }

    fn sides(&mut self) -> Option<Vec<String>> {
        self.list(Self::side)
    }

    fn chain(&mut self) -> Option<Value> {
        let (links, tips) = (self.list(Self::link)?, [self.tip()?, self.tip()?]);
        Some(json!({ "links": links, "tips": tips, "is_closed": self.flag()? }))
    }

    fn link(&mut self) -> Option<Value> {
        Some(json!({
            "enclosure": self.sides()?, "point": self.sides()?, "turns": self.list(Self::turn)?,
            "precision": self.number()?, "piece": self.option(Self::piece)?,
            "is_reversed": self.flag()?, "has_sleeves": self.flag()?,
        }))
    }

    fn turn(&mut self) -> Option<Value> {
        Some(match self.0.next()? {
            "steady" => json!({ "Steady": { "rising": self.flag()? } }),
            "bend" => json!({
                "Critical": { "enclosure": self.sides()?, "convex": self.option(Self::flag)? },
            }),
            _ => return None,
        })
    }

    fn tip(&mut self) -> Option<Value> {
        let (point, ending) = (self.point()?, self.option(Self::ending)?);
        let _stride = self.option(|words| words.number().and(words.parse::<f64>()))?;
        Some(json!({ "point": point, "ending": ending, "doubts": self.list(Self::doubt)? }))
    }

    fn ending(&mut self) -> Option<Value> {
        Some(match self.0.next()? {
            "exit" => {
                let (enclosure, _outside_until) = (self.sides()?, self.side()?);
                json!({ "Exit": enclosure })
            }
            "stuck" => json!({
                "Stuck": { "enclosure": self.sides()?, "reason": self.0.next()?.to_lowercase() },
            }),
            "met" => self.number().map(|_| Value::Null)?,
            "stopped" => Value::Null,
            _ => return None,
        })
    }

    fn doubt(&mut self) -> Option<Value> {
        let face = json!({ "variable": self.number()?, "is_upper": self.flag()? });
        Some(json!({ "face": face, "enclosure": self.sides()? }))
    }

    fn point(&mut self) -> Option<Value> {
        Some(json!({
            "enclosure": self.sides()?, "parameter": self.number()?,
            "is_alone": self.flag()?, "tangent": self.sides()?,
        }))
    }

    fn piece(&mut self) -> Option<Value> {
        let tube = json!({
            "parameter": self.number()?, "range": self.side()?, "center": self.sides()?,
            "slope": self.sides()?, "unique": self.sides()?, "offsets": self.sides()?,
            "chords": self.sides()?, "second_derivative": self.side()?,
        });
        Some(json!({
            "tube": tube, "from": self.point()?, "to": self.point()?, "rising": self.flag()?,
        }))
    }

    fn sleeve(&mut self) -> Option<Value> {
        Some(json!({
            "parameter": self.number()?, "reduced": self.sides()?, "inflated": self.sides()?,
        }))
    }
}
