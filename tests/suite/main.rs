//! Tests of impc from the outside: through its command line and its public functions.

mod build;
mod classes;
mod code_quality;
mod diagnostics;
#[cfg(unix)]
mod equiv;
mod every_run;
#[cfg(target_os = "linux")]
mod failed_writes;
mod inspect;
mod java_callers;
mod java_rules;
mod lambda;
mod lang;
mod large;
#[cfg(unix)]
mod launching;
#[cfg(unix)]
mod manual;
mod programs;
mod prove;
mod run;
mod source_text;
mod specification;
mod support;
mod textbook;
mod trace;
mod verify;
