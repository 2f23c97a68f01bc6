//! Holds every contender to one set of vector instructions.

use std::path::Path;
use std::process::Command;

use clap::ValueEnum;
use stackjson_parser::internal::VectorLevel;

use crate::Result;
use crate::workers::{BENCH_FOLDER, cargo_build, output_of};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Level {
    /// All that this CPU has.
    Native,
    /// No more than AVX2, which is what most x86-64 machines have. The targets are for this level.
    Avx2,
}

impl Level {
    /// The folder and the compiler flags for the peers.
    pub fn peers_build(self) -> (&'static str, &'static str) {
        match self {
            Self::Native => ("target/native", "-C target-cpu=native"),
            // sonic-rs needs the carry-less multiplication, which every CPU with AVX2 has.
            Self::Avx2 => ("target/avx2", "-C target-cpu=x86-64-v3 -C target-feature=+pclmulqdq"),
        }
    }

    /// Holds simdjson, which chooses its instructions when it runs.
    pub fn hold_peers(self, peers: &mut Command) {
        if self == Self::Avx2 {
            peers.env("SIMDJSON_FORCE_IMPLEMENTATION", "haswell");
        }
    }

    /// If this build of stackjson would pass the level, gives the command that does the same run with
    /// a build that cannot. What that run builds, such as the `stackjson` command, is held too.
    pub fn held_run(self) -> Result<Option<Command>> {
        const FLAGS: &str = "--cfg disable_dispatch_avx512";
        let has = |wanted| VectorLevel::available().iter().any(|(name, _)| *name == wanted);
        if self == Self::Avx2 && !has("avx2") {
            return Err("this CPU does not have AVX2".into());
        }
        if self == Self::Native || !has("avx512") || cfg!(disable_dispatch_avx512) {
            return Ok(None);
        }
        let target = Path::new(BENCH_FOLDER).join("target/held");
        output_of(
            cargo_build(Path::new(BENCH_FOLDER), &target).arg("--release").env("RUSTFLAGS", FLAGS),
        )?;
        let mut run = Command::new(target.join("release/stackjson-bench"));
        run.args(std::env::args_os().skip(1)).env("RUSTFLAGS", FLAGS);
        Ok(Some(run))
    }
}
