//! The tables of flags as clap sees them: for the help, shell completions and suggestions.

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, Command, Subcommand as _, ValueHint};
use founded_session::settings::{self, Effect, Flag, Form, Misspelling};

use crate::subcommands::Subcommand;
use crate::{Application, flags};

fn arguments<T>(flags: &[Flag<T>], heading: &'static str) -> Vec<Arg> {
    let listed = flags.iter().filter(|flag| !flag.help.is_empty());
    let arguments = listed.map(|flag| {
        let spelling = flag.spelling;
        let argument = Arg::new(spelling.name)
            .long(spelling.name)
            .short(spelling.letter)
            .help(flag.help)
            .help_heading(heading);
        let with_value = argument.clone().value_name(flag.value_name);
        match (spelling.form, &flag.effect) {
            (Form::Switch, _) => argument.action(ArgAction::SetTrue),
            (Form::Optional(_), _) => with_value.num_args(0..=1).require_equals(true),
            (_, Effect::SetsPath(_)) => with_value.value_hint(ValueHint::FilePath),
            _ => with_value,
        }
    });
    arguments.collect()
}

pub fn command() -> Command {
    let files = Arg::new("FILES")
        .num_args(0..)
        .value_hint(ValueHint::FilePath)
        .help("Programs as source, aspif or smodels; `-` or no file reads standard input");
    let help = Arg::new("help")
        .short('h')
        .long("help")
        .action(ArgAction::Help);
    Subcommand::augment_subcommands(Command::new("founded"))
        .bin_name("founded")
        .about("Finds the answer sets of logic programs. It takes clingo's language and flags")
        .override_usage("founded [NUMBER] [OPTIONS] [FILES]...\n       founded <COMMAND> ...")
        .after_help(
            "Exit codes: 10 an answer set was found, 20 there is none, 30 all or the best were found, 65 an error.",
        )
        .args_override_self(true)
        .args_conflicts_with_subcommands(true)
        .disable_help_subcommand(true)
        // The table has the main command's `--help`, and clap's setting reaches the subcommands too.
        .disable_help_flag(true)
        .mut_subcommands(|subcommand| subcommand.arg(help.clone().help("Print this help")))
        .arg(files)
        .args(arguments(settings::flags(), "Grounding and solving"))
        .args(arguments(&flags::table(), "Output and limits"))
}

/// The application's flags in their groups, then the main command's.
pub fn of_application(application: &Application) -> String {
    let mut text = format!("usage: {} [number] [options] [files]\n", application.name);
    let mut groups = Vec::new();
    for flag in &application.flags {
        groups.extend((!groups.contains(&&flag.group)).then_some(&flag.group));
    }
    for group in groups {
        text += &format!("\n{group}:\n");
        for flag in application.flags.iter().filter(|flag| flag.group == *group) {
            let letter = flag.letter.map_or("    ".into(), |one| format!("-{one}, "));
            let value = flag.value_name.as_ref().map(|name| format!("={name}"));
            let usage = format!("{letter}--{}{}", flag.name, value.unwrap_or_default());
            text += &format!("  {usage:30}  {}\n", flag.description);
        }
    }
    let own = Command::new("")
        .help_template("{all-args}")
        .disable_help_flag(true)
        .args(arguments(settings::flags(), "Grounding and solving"))
        .args(arguments(&flags::table(), "Output and limits"))
        .render_help();
    format!("{text}\n{own}")
}

/// For an unknown flag, clap suggests a similar one.
pub fn error(fault: Misspelling) -> clap::Error {
    let text = match fault {
        Misspelling::Unknown(flag) => match command().try_get_matches_from(["founded", &flag]) {
            Err(error) => return error,
            Ok(_) => format!("unexpected argument '{flag}' found"),
        },
        Misspelling::Other(text) => text,
    };
    command().error(ErrorKind::InvalidValue, text)
}
