//! What a run prints, and how it ends.

use crate::common::{GEN, Scratch, run};

fn faulty() -> Scratch {
    Scratch::with(&[("a,b.v", "(* é *) (** open [ *)\n")])
}

#[test]
fn warnings_for_programs() {
    let scratch = faulty();
    let json = scratch.document("-d out a,b.v --no-glob --message-format json").exits(0).stderr;
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    let fields = ["severity", "code", "file", "line", "column"].map(|key| json[key].to_string());
    assert_eq!(fields, ["\"warning\"", "\"unclosed-markup\"", "\"a,b.v\"", "1", "18"]);
    scratch
        .document("-d out a,b.v --message-format github")
        .exits(0)
        .says("::warning file=a%2Cb.v,line=1,col=18,title=unclosed-markup::");
}

#[test]
fn a_denied_warning_fails_the_run_but_the_site_is_written() {
    let scratch = faulty();
    scratch
        .document("-d out a,b.v --deny-warnings -q")
        .exits(1)
        .says("a,b.v:1:18: warning")
        .says("`--deny-warnings`");
    assert!(scratch.page("out/a,b.html").shows("open ["));
    assert_eq!(scratch.document("-d out a,b.v -q").exits(0).stderr, "");
}

#[test]
fn many_warnings_of_a_kind_are_summed_up() {
    let scratch = Scratch::with(&[("A.v", &"(** [ *)\n".repeat(30))]);
    let count = |run: crate::common::Run| run.exits(0).stderr.matches("warning:").count();
    assert_eq!(
        count(scratch.document("-d out A.v").says("25 more warnings").says("with 30 warnings")),
        5
    );
    assert_eq!(count(scratch.document("-d out A.v --verbose")), 30);
}

#[test]
fn verbose_tells_what_became_of_the_references() {
    let scratch = Scratch::with(&[
        ("A.v", "Inductive t := C. Check (t, t_ind, lost, nat)."),
        (
            "A.glob",
            "FA\nind 10:10 <> t\nR25:25 A <> t ind\nR28:32 A <> t_ind scheme\nR35:38 A <> lost def\nR0:2 A <> t ind\nR41:43 Far.Away <> nat ind\n",
        ),
    ]);
    let run = scratch.document("-d out A.v -debug -external https://x.example Near").exits(0);
    let run = run.says(
        "1 linked as recorded, 1 repaired, 1 sent to a page only, 1 dropped, 0 to other libraries",
    );
    run.says("1 left unlinked").says("sites are not known: Far");
    assert!(scratch.page("out/A.html").links("lost", "A.html"));
}

#[test]
fn a_missing_input_is_an_error_before_anything_is_written() {
    let scratch = faulty();
    for missing in [
        "gone.v",
        "gone.glob",
        "--macros gone",
        "--extra-css gone",
        "-structure-graph gone",
        "-f gone",
    ] {
        scratch.document(&format!("-d out a,b.v {missing}")).exits(1).says("error: cannot read it");
        assert!(!scratch.path("out").exists());
    }
    scratch.write("macros.tex", "\\newcommand{\\a}{b}\n\\newcommand{\\c}{");
    scratch.document("-d out a,b.v --macros macros.tex").exits(1).says("macros.tex:2:1: error");
}

#[test]
fn colour_only_where_it_is_wanted() {
    let scratch = faulty();
    let is_coloured = |settings: &[(&str, &str)]| {
        let mut command = scratch.command(GEN, "-d out a,b.v");
        run(command.env_clear().envs(settings.iter().copied())).stderr.contains('\x1b')
    };
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[]) && !is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn a_link_in_the_authors_html_that_leads_nowhere() {
    let source = "(** #<a href=\"Gone.html\">#this#</a>#, #<A HREF=index.html>#that#</A># *)";
    let run = Scratch::with(&[("A.v", source)]).document("-d out A.v").exits(0);
    run.says("A.v:1:1: warning: the link to `Gone.html`").says("with 1 warning");
}
