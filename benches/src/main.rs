//! agcd beside its peers: `make bench`, or `make bench ONLY=curves` for one section.

mod batches;
mod curves;
mod growth;
mod inputs;
mod measure;
mod native;
mod plot;
mod polynomials;
mod worst;

type Race = fn(&mut measure::Table);

fn main() -> std::io::Result<()> {
    let only = std::env::args().nth(1).unwrap_or_default();
    let mut table = measure::Table::default();
    let races: [(&str, Race); 4] = [
        ("roots", polynomials::roots),
        ("gcd", polynomials::gcds),
        ("real", polynomials::real),
        ("curves", curves::race),
    ];
    races.iter().filter(|(name, _)| name.contains(&only)).for_each(|(_, race)| race(&mut table));
    let reports: [(&str, fn()); 3] =
        [("batches", batches::report), ("growth", growth::report), ("worst", worst::report)];
    reports.iter().filter(|(name, _)| name.contains(&only)).for_each(|(_, report)| report());
    if only.is_empty() {
        std::fs::write("target/benchmark.svg", plot::svg(&table.rows))?;
        println!("\nThe plot is in target/benchmark.svg.");
    }
    Ok(())
}
