//! `cargo bench --bench speed [SECTION]`: the release binary against swipl, in one run, as Markdown tables.
//!
//! The sections are `library`, `table`, `classics`, `scaling`, `blowup` and `screen`.

mod measure;
mod peers;
mod programs;
mod scaling;
mod screen;

fn main() {
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    // The screen comes last: a child's peak memory counts what its parent held.
    let sections: [(&str, fn()); 6] = [
        ("library", peers::library),
        ("table", peers::table),
        ("classics", peers::classics),
        ("scaling", scaling::scaling),
        ("blowup", scaling::blowup),
        ("screen", screen::screen),
    ];
    for (name, run) in sections {
        if chosen.is_empty() || chosen.iter().any(|own| own == name) {
            println!("\n## {name}\n");
            run();
        }
    }
}
