//! Generates a file of orders, and checks that SQL over it gives the same answers in our format as in
//! DataFusion's own, for several numbers of partitions. It prints both times.
//!
//! The arguments are the file to write, and its size in megabytes.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::time::Instant;

use datafusion::arrow::util::pretty::pretty_format_batches;
use datafusion::common::{Result, plan_err};
use datafusion::prelude::{JsonReadOptions, SessionConfig, SessionContext};
use stackjson_datafusion::{JsonLinesFormat, JsonLinesTable};

/// Sums are of integers, since a sum of floats depends on the order in which partitions finish.
const QUERIES: [(&str, &str); 3] = [
    ("no column", "SELECT count(*) FROM {t}"),
    ("two columns", "SELECT status, count(*), sum(cents) FROM {t} GROUP BY 1 ORDER BY 1"),
    (
        "all columns",
        "SELECT paid, sum(id), min(placed), count(status), sum(cents), max(weight), sum(length(note)),
            count(tags), max(customer['name']), sum(customer['visits'])
        FROM {t} GROUP BY 1 ORDER BY 1",
    ),
];

#[tokio::main]
async fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let (Some(file), Some(Ok(megabytes))) =
        (arguments.first(), arguments.get(1).map(|it| it.parse::<usize>()))
    else {
        return plan_err!("usage: compare NEW_FILE MEGABYTES");
    };
    write_orders(File::create_new(file)?, megabytes * 1_000_000)?;

    println!(
        "| query | partitions | ours, s | DataFusion's, s | ratio |\n| --- | ---: | ---: | ---: | ---: |"
    );
    for (name, query) in QUERIES {
        let mut first_answer = None;
        for partitions in [1, 2, 3, 16, 101] {
            let context = open(file, partitions).await?;
            let (ours, our_time) = run(&context, &query.replace("{t}", "ours")).await?;
            let (theirs, their_time) = run(&context, &query.replace("{t}", "theirs")).await?;
            assert_eq!(ours, theirs, "{name}, in {partitions} partitions");
            assert_eq!(
                &ours,
                first_answer.get_or_insert(theirs),
                "{name}, in {partitions} partitions"
            );
            let ratio = their_time / our_time;
            println!("| {name} | {partitions} | {our_time:.2} | {their_time:.2} | {ratio:.1} |");
        }
    }
    Ok(())
}

async fn open(file: &str, partitions: usize) -> Result<SessionContext> {
    let config = SessionConfig::new().with_target_partitions(partitions);
    let context = SessionContext::new_with_config(config.with_repartition_file_min_size(1));
    let table = JsonLinesTable::open(&context.state(), file, JsonLinesFormat::new()).await?;
    context.register_table("ours", std::sync::Arc::new(table))?;
    context.register_json("theirs", file, JsonReadOptions::default().file_extension("")).await?;
    Ok(context)
}

/// The rows of the answer, and the seconds that it took.
async fn run(context: &SessionContext, query: &str) -> Result<(Vec<String>, f64)> {
    let start = Instant::now();
    let batches = context.sql(query).await?.collect().await?;
    let seconds = start.elapsed().as_secs_f64();
    // The heading and the width of the columns depend on the table's name.
    let table = pretty_format_batches(&batches)?.to_string();
    let rows = table.lines().filter(|line| line.starts_with('|')).skip(1);
    Ok((rows.map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect(), seconds))
}

fn write_orders(file: File, bytes: usize) -> Result<()> {
    let (mut out, mut written) = (BufWriter::new(file), 0);
    for id in 0_u64.. {
        if written >= bytes {
            break;
        }
        let line = order(id);
        out.write_all(line.as_bytes())?;
        written += line.len();
    }
    Ok(out.flush()?)
}

fn order(id: u64) -> String {
    let random = id.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 20;
    let pick =
        |choices: &[&'static str], salt: u64| choices[(random / salt) as usize % choices.len()];
    let status = pick(&["\"new\"", "\"packed\"", "\"sent\"", "\"returned\"", "null"], 1);
    let tags = pick(&["", r#""tags":[],"#, r#""tags":["gift","fragile"],"#], 7);
    let note = pick(&["Leave it at the door. ", r#"Ring \"twice\".\n"#, "Für das Café. "], 31);
    let (note, day) = (note.repeat(random as usize / 97 % 8), random % 28 + 1);
    let (cents, weight, paid) =
        (random % 100_000, (random % 9973) as f64 / 100.0 + 0.005, random % 11 > 2);
    let customer = format!(r#"{{"name":"customer-{}","visits":{}}}"#, random % 50_000, random % 40);
    format!(
        "{{\"id\":{id},\"placed\":\"2025-02-{day:02}T09:30:00Z\",\"status\":{status},\"cents\":{cents},\
         \"weight\":{weight:.3},\"paid\":{paid},{tags}\"customer\":{customer},\"note\":\"{note}\"}}\n"
    )
}
