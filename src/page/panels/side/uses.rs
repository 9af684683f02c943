//! The rules that a run with no steps uses.

use crate::page::state::App;
use leptos::prelude::*;
use stepladder::text::grouped;

pub fn uses(app: App) -> AnyView {
    let session = app.main;
    let list = move || {
        let problem = session.problem.get_untracked();
        let named = |(id, count)| {
            Some((
                id,
                problem.as_ref()?.language().rule(id).name.clone(),
                count,
            ))
        };
        let uses = session.uses().into_iter().filter_map(named);
        let entry = |(id, name, count): (_, String, u64)| {
            let find = move |_| session.find(id, move |step| app.go_to_step(session, step));
            let lit = move || (session.stage.lit.get() == Some(id)).then_some("true");
            view! {
                <li>
                    <button type="button" title="Find its next use" aria-current=lit on:click=find>
                        <span class="maths">{format!("({name})")}</span>
                        <span class="rule">{format!("× {}", grouped(count))}</span>
                    </button>
                </li>
            }
        };
        let entries: Vec<_> = uses
            .filter(|(_, name, _)| !name.is_empty())
            .map(entry)
            .collect();
        (!entries.is_empty())
            .then(|| view! { <h2>"Rules used"</h2> <ul class="list uses">{entries}</ul> })
    };
    list.into_any()
}
