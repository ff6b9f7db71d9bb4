"""Write rules.md and settings.md from the code: `python docs/generate.py`."""

import dataclasses
from itertools import groupby
from pathlib import Path

from cajcd.checks.catalog import all_rules
from cajcd.cli.explain import visible
from cajcd.journal.config.issue import IssueSettings, SectionSettings
from cajcd.journal.config.schema import to_toml
from cajcd.journal.config.settings import Settings
from cajcd.source.suggest import choices

MADE = "<!-- Written by docs/generate.py. Change the code, and run that. -->\n"

RULES = """# Rules

An error fails the check and the build. A warning fails them only under `--strict`.
[The linter](linter.md#choosing-rules) says how to switch a rule off, and `cajcd explain RULE`
prints its entry. In an example of several files, `=== NAME ===` heads each one.
"""
SEEN_BY = {"check": "", "build": " Only a build shows it.", "other": ""}

SETTINGS = """# Settings

A journal is a folder with a `journal.toml`. Each folder below it with an `issue.toml` is an issue.

```text
my-journal/
  conf.py                  extensions = ["cajcd"]
  journal.toml
  index.md                 the home page's text, if any
  2026-06/issue.toml       with its manuscripts and figures
```

Commands find `journal.toml` by walking up from a file, and use the defaults without one. The
linter never runs `conf.py`. An unknown key or a bad value is an error at its line. Paths start at
the folder of the file that gives them. Quotation marks around a number or a date make no
difference, and an empty string leaves a setting unset.

## journal.toml
"""


def table(settings):
    yield "| Key | Default | Meaning |\n|---|---|---|"
    for field in dataclasses.fields(settings):
        unset = field.default in (None, "", (), dataclasses.MISSING)
        default = "" if unset else f"`{to_toml(field.default)}`"
        default = "required" if field.metadata["required"] else default
        allowed = ", ".join(f"`{to_toml(choice)}`" for choice in choices(field.type))
        meaning = field.metadata["help"].en + (f" One of {allowed}." if allowed else "")
        yield f"| `{field.name}` | {default} | {meaning} |"
    yield ""


def settings_page():
    yield from (MADE, SETTINGS)
    for field in dataclasses.fields(Settings):
        yield f"### `[{field.name}]`\n\n{field.metadata['help'].en}\n"
        if dataclasses.is_dataclass(field.type):
            yield from table(field.type)
        else:
            yield '```toml\n[rules]\nkeyword-count = "off"    # or "warning", "error"\n```\n'
    yield "## issue.toml\n"
    yield from table(IssueSettings)
    yield "### `[[section]]`\n"
    yield from table(SectionSettings)


def rules_page():
    yield from (MADE, RULES)
    rules = all_rules().values()
    for _, alike in groupby(rules, key=lambda rule: rule.name[0]):
        yield " · ".join(f"[{rule.name}](#{rule.name})" for rule in alike) + "\n"
    for rule in rules:
        clause = "" if rule.clause == "cajcd" else f" ({rule.clause})"
        yield f"## {rule.name}\n"
        yield f"**{rule.severity.title()}**{clause}. {rule.summary.en}. {rule.summary.zh}。"
        yield SEEN_BY[rule.seen_by].strip()
        for label, example in (("Bad", rule.bad), ("Good", rule.good)):
            yield f"\n{label}:\n\n`````text\n{visible(example)}\n`````"
        yield ""


def pages():
    made = {"settings.md": settings_page(), "rules.md": rules_page()}
    return {name: "\n".join(lines).replace("\n\n\n", "\n\n") for name, lines in made.items()}


if __name__ == "__main__":
    for name, text in pages().items():
        Path(__file__).with_name(name).write_text(text, "utf-8", newline="\n")
