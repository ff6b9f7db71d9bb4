"""`cajcd mint`: allocate permanent identifiers, or record them, in the ledger."""

import argparse
import sys
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

from cajcd.identifiers import gov_resource, provinces
from cajcd.identifiers.crn import SECRECY, BaseNumber, Crn, DepartmentNumber
from cajcd.identifiers.gov_resource import GovResource
from cajcd.identifiers.org_code import OrgCode
from cajcd.identifiers.typed import squeeze
from cajcd.journal.config.settings import LedgerSettings
from cajcd.journal.ledger import series
from cajcd.journal.ledger.model import Ledger
from cajcd.journal.ledger.records import Pairing, Prefix, Record, Report, Resource, Withdrawal
from cajcd.journal.ledger.writing import append
from cajcd.journal.loading import find_journal
from cajcd.source.language import CajcdError, Language, Message
from cajcd.source.text import Text

RecordMaker = Callable[[Ledger], Record]
Number = TypeVar("Number", BaseNumber, DepartmentNumber)

_HELP = {
    "crn": Message("中国科学技术报告号", "report numbers"),
    "gov-resource": Message("政务信息资源标识符及其前段码", "government resource identifiers"),
    "--journal": Message(
        "期刊所在的文件夹（默认为当前文件夹）", "the journal's folder (default: .)"
    ),
    "--lang": Message("提示信息的语言", "language of messages"),
    "--title": Message("报告或资源的名称", "the title of the report or resource"),
    "--project": Message("发放该项目的下一个报告号", "give out this project's next report number"),
    "--record": Message("登记一个已发放的基层编号", "record a base number that was given out"),
    "--pair": Message(
        "为基层编号登记 --with 给出的部门编号，或分配下一个",
        "pair a base number with the department number in --with, or with the next one",
    ),
    "--with": Message("已分配的部门编号", "the department number that was assigned"),
    "--organisation": Message("创建者的组织机构代码", "the creator's organisation code"),
    "--issuer": Message("计划下达部门的组织机构代码", "the issuing body's organisation code"),
    "--secrecy": Message("密级代码，01 为公开", "the secrecy level; 01 is public"),
    "--department": Message("3 位部门代码", "the department's three digits"),
    "--year": Message(
        "部门编号的年度（默认为今年）", "the department number's year (default: this)"
    ),
    "--prefix": Message("前段码", "the prefix"),
    "--suffix": Message("已有的内部标识符（默认取下一个顺序号）", "an internal identifier to use"),
    "--holder": Message(
        "为该单位登记 --prefix 给出的前段码，或分配下一个",
        "record the prefix in --prefix for this body, or allocate it the next one",
    ),
    "--province": Message("省份名称，如 河北", "a province's name, such as Hebei"),
    "--level": Message("级别", "the holder's level"),
    "--city": Message("地市：前段码的第三位，1～9 或 A～Z", "the city's character: 1-9 or A-Z"),
    "--withdraw": Message(
        "登记该前段码的持有者已撤销", "record that a prefix's holder is withdrawn"
    ),
}
_NO_JOURNAL = Message(
    "{folder}：这里和上级文件夹都没有 journal.toml，而台账要放在它旁边。请用 --journal 指明。",
    "{folder}: there is no journal.toml here or above, and the ledger stands beside it. "
    "Name the journal's folder with --journal.",
)
_BAD_SETTINGS = Message("{path}:{line}：{problem}", "{path}:{line}: {problem}")
_NEEDS = Message("缺少 {option}：{what}。", "{option} is needed: {what}.")
_NEEDS_SETTING = Message(
    "缺少{what}。请用 --{name} 给出，或在 journal.toml 的 [ledger] 中设置 {name}。",
    "Give {what} with --{name}, or set {name} under [ledger] in journal.toml.",
)
_UNUSED = Message("{option} 在这里不起作用，请删去。", "{option} has no effect here: leave it out.")
_BAD_VALUE = Message(
    "{option} 不能是“{found}”，应为：{what}。", "{option} can't be “{found}”. Give {what}."
)
_NOT_AUTHORISED = Message(
    "{what}只能由指定的管理机构分配。请用 {option} 登记已分配给你的那一个；"
    '如果本单位就是该机构，请在 journal.toml 的 [ledger] 中设置 allocates = ["{name}"]。',
    "Only a designated body gives out {what}. Record the one that was assigned, with {option}, "
    'or, if this is that body, set allocates = ["{name}"] under [ledger] in journal.toml.',
)
_FORMS = {
    BaseNumber: Message("基层编号", "a base number"),
    DepartmentNumber: Message("部门编号", "a department number"),
}
_PREFIX = Message("5 位数字或大写字母", "five digits or capital letters")
_UNKNOWN_PREFIX = Message(
    "前段码 {prefix} 不在台账中，也不在设置中。请核对，或先用 --prefix 和 --holder 登记。",
    "The prefix {prefix} is neither in the ledger nor in the settings. "
    "Check it, or first record it with --prefix and --holder.",
)


def add_arguments(parser: argparse.ArgumentParser, language: Language) -> None:
    # argparse has no public type that covers both parsers and groups.
    def add(to: argparse._ActionsContainer, *options: str, **details: Any) -> None:
        for option in options:
            to.add_argument(option, help=_HELP[option].to(language), **details)

    kinds = parser.add_subparsers(dest="kind", metavar="KIND", required=True)
    crn, resource = (
        kinds.add_parser(name, help=_HELP[name].to(language), allow_abbrev=False)
        for name in ("crn", "gov-resource")
    )
    action = crn.add_mutually_exclusive_group(required=True)
    add(action, "--project")
    add(action, "--record", "--pair", metavar="BASE")
    add(crn, "--with", metavar="NUMBER")
    add(crn, "--organisation", "--issuer", "--department", metavar="CODE")
    add(crn, "--year")
    add(crn, "--secrecy", choices=SECRECY)
    add(resource, "--prefix")
    action = resource.add_mutually_exclusive_group()
    add(action, "--suffix", "--holder")
    add(action, "--withdraw", metavar="PREFIX")
    add(resource, "--province", "--city")
    add(resource, "--level", choices=gov_resource.LEVELS)
    for command in (crn, resource):
        add(command, "--title")
        add(command, "--journal", metavar="DIR")
        add(command, "--lang", choices=("zh", "en"))


class _OptionTracker:
    """Tracks which options have been read, so that an unused one can be reported as an error."""

    def __init__(self, options: argparse.Namespace) -> None:
        given = {f"--{name}": value for name, value in vars(options).items() if value is not None}
        self.language: Language = options.lang
        self.unused = {name: given[name] for name in given if name in _HELP and name != "--lang"}

    def take(self, option: str) -> str:
        """Return an option's value, or an empty string if it wasn't given, and mark it as used."""
        if option in self.unused and not self.unused[option].strip():
            raise CajcdError(_NEEDS.format(option=option, what=_HELP[option]))
        return str(self.unused.pop(option, "")).strip()

    def require(self, option: str) -> str:
        if value := self.take(option):
            return value
        raise CajcdError(_NEEDS.format(option=option, what=_HELP[option]))

    def option_or_setting(self, name: str, settings: LedgerSettings) -> str:
        if value := self.take(f"--{name}") or getattr(settings, name):
            return str(value)
        raise CajcdError(_NEEDS_SETTING.format(name=name, what=_HELP[f"--{name}"]))


def run(options: argparse.Namespace) -> int:
    given = _OptionTracker(options)
    folder = Path(given.take("--journal") or ".")
    journal = find_journal(folder) if folder.exists() else None
    if journal is None or journal.toml is None:
        raise CajcdError(_NO_JOURNAL.format(folder=folder.absolute()))
    if journal.settings_error:
        source, problem = journal.settings_error
        line = source.position(problem.span.start)[0]
        raise CajcdError(_BAD_SETTINGS.format(path=source.path, line=line, problem=problem.message))
    decide = (_report if options.kind == "crn" else _resource)(given, journal.settings.ledger)
    for option in given.unused:
        raise CajcdError(_UNUSED.format(option=option))
    (record,) = append(journal.root, lambda ledger: [decide(ledger)])
    print(record.department_number if isinstance(record, Pairing) else record[0])
    return 0


def _report(given: _OptionTracker, settings: LedgerSettings) -> RecordMaker:
    if base := given.take("--pair"):
        return _pairing(_parse_crn("--pair", base, BaseNumber), given, settings)
    title = given.take("--title")
    if base := given.take("--record"):
        report = Report(_parse_crn("--record", base, BaseNumber), title)
        return lambda ledger: report
    creator = OrgCode.parse(given.option_or_setting("organisation", settings))
    project = given.require("--project")
    number = _parse_crn("--project", f"{creator}--{project}", BaseNumber)
    if number != BaseNumber(number.creator, number.project):
        what = Message("不带顺序号和后缀的项目编号", "the project's number alone")
        raise CajcdError(_BAD_VALUE.format(option="--project", found=project, what=what))
    issuer = given.take("--issuer")
    number = replace(
        number,
        issuer=str(OrgCode.parse(issuer)) if issuer else None,
        secrecy=given.take("--secrecy") or None,
    )
    return lambda ledger: Report(
        replace(number, sequence=series.next_sequence(ledger, number.creator, number.project)),
        title,
    )


def _pairing(base: BaseNumber, given: _OptionTracker, settings: LedgerSettings) -> RecordMaker:
    if assigned := given.take("--with"):
        pairing = Pairing(base, _parse_crn("--with", assigned, DepartmentNumber))
        return lambda ledger: pairing
    _authorise(settings, "department-numbers", Message("部门编号", "department numbers"), "--with")
    department, year = given.option_or_setting("department", settings), given.take("--year")
    typed = f"{department}--{year or date.today().year}-000001"
    first = _parse_crn("--department", typed, DepartmentNumber)
    return lambda ledger: Pairing(
        base, series.next_department_number(ledger, first.department, first.year)
    )


def _resource(given: _OptionTracker, settings: LedgerSettings) -> RecordMaker:
    if withdrawn := given.take("--withdraw"):
        withdrawal = Withdrawal(_parse_prefix("--withdraw", withdrawn))
        return lambda ledger: withdrawal
    if holder := given.take("--holder"):
        return _holder(holder, given, settings)
    prefix = _parse_prefix("--prefix", given.option_or_setting("prefix", settings))
    suffix, title = given.take("--suffix"), given.take("--title")
    internal = GovResource.parse(f"{prefix}/{suffix}") if suffix else None

    def decide(ledger: Ledger) -> Resource:
        # Annex A: check that the prefix is valid, then that the suffix is unique.
        if prefix != settings.prefix and not ledger.find(Prefix, prefix):
            raise CajcdError(_UNKNOWN_PREFIX.format(prefix=prefix))
        return Resource(internal or series.next_resource(ledger, prefix), title)

    return decide


def _holder(holder: str, given: _OptionTracker, settings: LedgerSettings) -> RecordMaker:
    if assigned := given.take("--prefix"):
        record = Prefix(_parse_prefix("--prefix", assigned), holder)
        for problem in gov_resource.read(Text(f"{record.prefix}/…")).problems:
            print(f"cajcd: {problem.message.to(given.language)}", file=sys.stderr)
        return lambda ledger: record
    _authorise(settings, "prefixes", Message("前段码", "prefixes"), "--prefix")
    name, level = given.require("--province"), given.require("--level")
    province = provinces.find(name)
    if province is None:
        what = _HELP["--province"]
        raise CajcdError(_BAD_VALUE.format(option="--province", found=name, what=what))
    city = "0"
    if level != "provincial":
        city = squeeze(given.require("--city"))
        if city not in set(gov_resource.ALPHABET[1:]):
            raise CajcdError(_BAD_VALUE.format(option="--city", found=city, what=_HELP["--city"]))
    return lambda ledger: Prefix(
        series.next_prefix(ledger, province, level, city, settings.prefix), holder
    )


def _authorise(settings: LedgerSettings, name: str, what: Message, option: str) -> None:
    """Raise unless this body may allocate them (GB/T 15416 §6.2; GB/T 21063.5 draft §5.1)."""
    if name not in settings.allocates:
        raise CajcdError(_NOT_AUTHORISED.format(what=what, option=option, name=name))


def _parse_crn(option: str, typed: str, form: type[Number]) -> Number:
    number = Crn.parse(typed)
    if not isinstance(number, form):
        raise CajcdError(_BAD_VALUE.format(option=option, found=typed, what=_FORMS[form]))
    return number


def _parse_prefix(option: str, typed: str) -> str:
    if not gov_resource.is_prefix(prefix := squeeze(typed)):
        raise CajcdError(_BAD_VALUE.format(option=option, found=typed, what=_PREFIX))
    return prefix
