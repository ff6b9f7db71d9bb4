"""Prints the findings of `cajcd build` and `cajcd publish` in the format of `check`."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from cajcd.lint.reports.text import standard_terminal, summary, text_report
from cajcd.source.files import Source
from cajcd.source.findings import Finding
from cajcd.source.folders import display_path
from cajcd.source.language import Language
from cajcd.sphinxext.state import Build


def print_findings(builds: Sequence[Build], language: Language) -> list[Finding]:
    findings = list(dict.fromkeys(finding for build in builds for finding in build.findings))
    findings.sort(key=lambda finding: (finding.path, finding.line, finding.column))
    terminal = standard_terminal()
    for path, group in groupby(findings, key=lambda finding: finding.path):
        found = [replace(finding, path=display_path(Path(path))) for finding in group]
        print(*text_report(Source.read_or_blank(path), found, language, terminal), sep="\n")
    files = sum(bool(record.source.text) for record in builds[0].records.values())
    print(summary(findings, files, repairable=False).to(language), flush=True)
    return findings
