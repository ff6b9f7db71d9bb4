"""The `[ledger]` table of `journal.toml`: the allocating body, and what it may allocate."""

from dataclasses import dataclass
from typing import Literal

from cajcd.journal.config.schema import matching, setting


@dataclass(frozen=True)
class LedgerSettings:
    organisation: str = setting(
        "",
        "科技报告创建者的组织机构代码，供 cajcd mint crn 使用。",
        "The organisation code of the reports' creator, for `cajcd mint crn`.",
        kind="org-code",
    )
    department: str = setting(
        "",
        "部门编号中的 3 位部门代码（GB/T 4657）。",
        "The three digits (GB/T 4657) that begin the department numbers allocated here.",
        check=matching("(?:[0-9]{3})?", "加引号的 3 位数字", "three digits in quotation marks"),
    )
    prefix: str = setting(
        "",
        "本单位的政务信息资源前段码，供 cajcd mint gov-resource 使用。",
        "This body's own prefix, for `cajcd mint gov-resource`.",
        check=matching("(?:[0-9A-Z]{5})?", " 5 位数字或大写字母", "five digits or capital letters"),
    )
    allocates: tuple[Literal["department-numbers", "prefixes"], ...] = setting(
        (),
        "本单位被指定负责分配的编号。未列出的只能登记，不能分配。",
        "What this body is designated to give out. What isn't listed can only be recorded.",
    )
