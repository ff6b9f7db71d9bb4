import re
from string import Formatter

import pytest
from scaffold import write_example

import cajcd
from cajcd.checks.catalog import all_rules
from cajcd.source.width import has_han

RULES = all_rules()


def broken(folder, example):
    return {finding.rule for finding in cajcd.check(write_example(folder, example), lang="en")}


@pytest.mark.parametrize("name", [name for name, rule in RULES.items() if rule.seen_by == "check"])
def test_only_the_bad_example_breaks_the_rule(tmp_path, name):
    assert name in broken(tmp_path / "bad", RULES[name].bad)
    assert name not in broken(tmp_path / "good", RULES[name].good)


@pytest.mark.parametrize("rule", RULES.values(), ids=RULES)
def test_a_rule_is_worded_in_both_languages(rule):
    def blanks(template):
        return {name for _, name, _, _ in Formatter().parse(template) if name}

    assert re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", rule.name)
    assert has_han(rule.summary.zh)
    assert rule.summary.en != rule.summary.zh
    assert blanks(rule.message.zh) == blanks(rule.message.en)


@pytest.mark.parametrize("rule", RULES.values(), ids=RULES)
def test_a_message_is_made_of_sentences(rule):
    assert rule.message.zh.endswith(("。", "？", "}"))
    assert rule.message.en.endswith((".", "?", "}"))
    first = rule.message.en.split()[0]
    assert not first[0].islower() or "." in first  # a file's name keeps its case
    assert not re.search(r"—\d{4} \d", rule.clause), "a clause's number follows §"
