//! Programs that mix the features, under mixed flags. They are too large for the reference, but
//! large enough for the techniques that wait for many conflicts, terms or priorities.

use fastrand::Rng;
use founded_reference::cases;

use crate::founded;

const DERIVED: usize = 20;
const NODES: usize = 80;

struct Generator {
    random: Rng,
    choices: usize,
    text: String,
}

impl Generator {
    fn choice(&mut self) -> String {
        let sign = ["", "not "][self.random.usize(..2)];
        format!("{sign}x({})", self.random.usize(..self.choices))
    }

    fn derived(&mut self) -> String {
        format!("d({})", self.random.usize(..DERIVED))
    }

    /// Adds the statement so many times. Each `C` becomes a random choice or its negation, each `D`
    /// a derived atom, and each `N` a number below 6.
    fn add(&mut self, times: usize, pattern: &str) {
        for character in pattern.repeat(times).chars() {
            let part = match character {
                'C' => self.choice(),
                'D' => self.derived(),
                'N' => self.random.u8(..6).to_string(),
                other => other.into(),
            };
            self.text += &part;
        }
        self.text.push('\n');
    }

    fn perhaps(&mut self, times: usize, pattern: &str) -> bool {
        let is_added = self.random.u8(..3) == 0;
        self.add(times * usize::from(is_added), pattern);
        is_added
    }
}

fn program(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let choices = [30, 110][random.usize(..2)];
    let priorities = [0, 1, 2, 20][random.usize(..4)];
    let text = format!("{{ x(0..{choices}) }}.\n");
    let mut generator = Generator {
        random,
        choices,
        text,
    };
    generator.add(choices * 7 / 2, ":- C, C, C.");
    generator.add(2 * DERIVED, "D :- C, C.");
    generator.add(2, ":- D, D, C. :- 4 #sum{ N,a : D; N,b : D; N,c : D }, C.");
    generator.perhaps(3, "D :- D, C.");
    generator.perhaps(8, "s(N); s(N) :- C. s(N) :- s(N), C.");
    generator.perhaps(6, "#heuristic D : C. [N,true]");
    generator.perhaps(8, "#edge (N,N) : D, C, C.");
    if generator.perhaps(1, "&dom{ 0..14 } = y(I) :- I = 0..5.") {
        generator.add(
            10,
            "&sum{ y(N); -y(N); y(N) } <= N :- C. &sum{ y(N); y(N) } != N :- C.",
        );
        generator.perhaps(usize::from(priorities > 0), "&minimize{ y(N) - y(N) @ 0 }.");
    }
    for priority in 0..priorities {
        generator.add(40 / priorities.max(4), &format!(":~ C. [N@{priority},N,N]"));
    }
    let path = format!(
        "{{ go(I,I+J) }} :- I = 0..{NODES}, J = 1..3. at(0). at(J) :- at(I), go(I,J). :- not at({NODES})."
    );
    if generator.perhaps(1, &path) && priorities > 0 {
        generator.add(1, &format!(":~ go(I,J). [(7*I+N)*J\\9+1@{priorities},I,J]"));
    }
    generator.text
}

#[test]
fn flags_change_neither_the_result_nor_the_optimum() {
    const FLAGS: [&str; 6] = [
        "",
        "-t2",
        "--heuristic=Domain --opt-strategy=usc",
        "--loops=maximal --project",
        "--opt-strategy=usc",
        "--opt-strategy=lns",
    ];
    for seed in cases(40) {
        let program = program(seed);
        // Without cores, a shortest path takes exponential time.
        let flags = &FLAGS[..FLAGS.len() - usize::from(program.contains(":~ go"))];
        let results = Vec::from_iter(flags.iter().map(|flags| {
            let flags = format!(
                "--outf=2 -q -Wnone --self-check --seed={} {flags}",
                seed % 3
            );
            let json = founded(&flags, &program).json();
            (json["Result"].clone(), json["Models"]["Costs"].clone())
        }));
        assert_ne!(results[0].0, "UNKNOWN", "seed {seed}\n{program}");
        let agree = results.iter().all(|result| *result == results[0]);
        assert!(agree, "seed {seed}: {results:?}\n{program}");
    }
}
