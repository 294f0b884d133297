//! agcd beside its peers: `make bench`, or `make bench ONLY=curves` for one section.

mod batches;
mod curves;
mod growth;
mod inputs;
mod latency;
mod measure;
mod native;
#[cfg(agcd_switches)]
mod paths;
mod plot;
mod polynomials;
mod splines;
mod worst;

type Race = fn(&mut measure::Table);

fn main() -> std::io::Result<()> {
    let only = std::env::args().nth(1).unwrap_or_default();
    #[cfg(agcd_switches)]
    if only == "paths" {
        paths::report();
    }
    let mut table = measure::Table::default();
    let races: [(&str, Race); 6] = [
        ("roots", polynomials::roots),
        ("double", polynomials::double_roots),
        ("gcd", polynomials::gcds),
        ("real", polynomials::real),
        ("curves", curves::race),
        ("splines", splines::race),
    ];
    races.iter().filter(|(name, _)| name.contains(&only)).for_each(|(_, race)| race(&mut table));
    if only.is_empty() {
        std::fs::write("target/benchmark.svg", plot::svg(&table.rows))?;
        println!("\nThe plot is in target/benchmark.svg.");
    }
    let reports: [(&str, fn()); 4] = [
        ("batches", batches::report),
        ("growth", growth::report),
        ("latency", latency::report),
        ("worst", worst::report),
    ];
    reports.iter().filter(|(name, _)| name.contains(&only)).for_each(|(_, report)| report());
    Ok(())
}
