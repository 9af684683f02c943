//! How some work is being looked at. A link holds this beside the work; a draft does not.

/// What the reader has done to the first view of a tree.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sight {
    /// The number of the rule application that was gone to, from 0.
    pub node: Option<u32>,
    /// The way from there to the subtree in focus, as the place of each premise, from 0.
    pub focus: Vec<usize>,
    /// How many levels of premises are open.
    pub depth: Option<usize>,
    /// As `Tree::folds` writes them. They are made after `depth`.
    pub folds: String,
    /// The frame of the replay, from 1.
    pub frame: Option<usize>,
}

impl Sight {
    /// What carries over to the tree of another step. Folds do, unless they are of a subtree.
    pub fn stepped(&self) -> Sight {
        let whole = self.node.is_none() && self.focus.is_empty();
        Sight {
            depth: self.depth,
            folds: if whole {
                self.folds.clone()
            } else {
                String::new()
            },
            ..Sight::default()
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct View {
    pub sight: Sight,
    /// Whether the tree is an outline, if the reader has said.
    pub outline: Option<bool>,
    /// Whether long terms are written out, and not named.
    pub unnamed: bool,
    /// Whether the graph of configurations is open.
    pub graph: bool,
    pub present: bool,
}

const ALL: &str = "all";

impl View {
    /// Each key with its value, which is empty if it need not be written. A link counts from 1.
    pub(super) fn fields(&self) -> [(&'static str, String); 9] {
        let Sight {
            node,
            focus,
            depth,
            folds,
            frame,
        } = &self.sight;
        let number =
            |number: Option<usize>| number.map(|number| number.to_string()).unwrap_or_default();
        let flag = |flag: Option<bool>| number(flag.map(usize::from));
        let way: Vec<String> = focus.iter().map(|place| (place + 1).to_string()).collect();
        [
            ("node", number(node.map(|node| node as usize + 1))),
            ("focus", way.join(".")),
            (
                "depth",
                if *depth == Some(usize::MAX) {
                    ALL.into()
                } else {
                    number(*depth)
                },
            ),
            ("folds", folds.clone()),
            ("frame", number(*frame)),
            ("outline", flag(self.outline)),
            ("names", flag(self.unnamed.then_some(false))),
            ("graph", flag(self.graph.then_some(true))),
            ("present", flag(self.present.then_some(true))),
        ]
    }

    /// `None` if the value makes no sense. A key that is not known is left for a later version.
    pub(super) fn set(&mut self, key: &str, value: &str) -> Option<()> {
        let (sight, on) = (&mut self.sight, value != "0");
        let place = |text: &str| text.parse::<u32>().ok()?.checked_sub(1);
        match key {
            "node" => sight.node = Some(place(value)?),
            "focus" => {
                let places = value.split('.').map(|text| Some(place(text)? as usize));
                sight.focus = places.collect::<Option<_>>()?
            }
            "depth" if value == ALL => sight.depth = Some(usize::MAX),
            "depth" => sight.depth = Some(value.parse().ok()?),
            "folds" if value.chars().all(|sign| "01-.".contains(sign)) => {
                sight.folds = value.into()
            }
            "folds" => return None,
            "frame" => sight.frame = Some(place(value)? as usize + 1),
            "outline" => self.outline = Some(on),
            "names" => self.unnamed = !on,
            "graph" => self.graph = on,
            "present" => self.present = on,
            _ => {}
        }
        Some(())
    }
}
