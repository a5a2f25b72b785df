//! The commands that fill a store, and that export one.

use crate::arguments::{Arguments, DEFAULT_DIGITS};
use crate::failure::{Code, Failure, say};
use crate::job::Job;
use crate::messages;
use crate::output::Destination;
use crate::ranks::Ranks;
use crate::signals::clean_up_on_signal;
use allroots::store::Store;
use indicatif::HumanBytes;
use std::path::Path;

/// A smaller store is not worth a word about its size.
const LARGE: u64 = 100 << 20;

pub fn fill(job: Job, directory: &Path, ranks: &mut Ranks) -> Result<(), Failure> {
    let options = &job.arguments.output;
    clean_up_on_signal();
    let outcome = job.ask(|question| {
        let bytes = question.disk_estimate();
        if bytes >= LARGE && !options.quiet {
            say(format_args!(
                "note: this store takes up to about {} of disk while it is made",
                HumanBytes(bytes)
            ));
        }
        ranks.fill(&question, directory)
    });
    let Some(store) = outcome? else { return Ok(()) };
    let is_asked = options.output.is_some() || options.format.is_some() || options.real;
    if is_asked || options.plot.is_some() {
        let roots = if options.real { store.real_roots()? } else { store.roots() };
        job.destination.write(&roots, is_asked)?;
    }
    if !options.quiet {
        say(messages::store_summary(&store));
    }
    Ok(())
}

pub fn export(directory: &Path, arguments: &Arguments) -> Result<(), Failure> {
    let [re, im] = arguments.window.ranges()?;
    let (store, options) = (Store::open(directory)?, &arguments.output);
    if arguments.solving.digits > store.digits().max(DEFAULT_DIGITS) {
        let digits = store.digits();
        return Err(Failure::bad_input(format_args!(
            "this store has {digits} digits; leave out --digits, or fill another"
        )));
    }
    let destination = Destination::open(options, 0, &[directory])?;
    let roots = if options.real { store.real_roots()? } else { store.roots() };
    let prints = options.plot.is_none() || options.output.is_some() || options.format.is_some();
    destination.write(&roots.within(re, im)?, prints)?;
    if store.is_proved() {
        Ok(())
    } else {
        Err(Failure::Error(
            Code::Incomplete,
            format!("these roots are not proved: {}", store.evidence()),
        ))
    }
}
