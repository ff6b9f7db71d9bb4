"""The settings in `issue.toml`."""

import datetime
from dataclasses import dataclass
from typing import Literal

from cajcd.journal.config.journal import PRICE
from cajcd.journal.config.schema import between, matching, setting

_NUMBER = matching(
    r"0?[1-9]\d?(-0?[1-9]\d?)?|[Ss]\d",
    '期次 "6"、合刊 "9-10" 或增刊 "S1"',
    '"6" for an issue, "9-10" for a combined one or "S1" for a supplement',
)


@dataclass(frozen=True)
class SectionSettings:
    """A `[[section]]` (栏目) of the contents page."""

    title: str = setting("", "栏目名。", "The section's heading.")
    title_en: str = setting("", "英文栏目名。", "Its heading in English.")
    articles: tuple[str, ...] = setting(
        (),
        "稿件文件名，按刊出顺序。",
        "The manuscripts' file names, in the order of print.",
        required=True,
    )


@dataclass(frozen=True)
class IssueSettings:
    year: int = setting(
        0, "出版年。", "The year of publication.", check=between(1800, 2999), required=True
    )
    volume: int | None = setting(None, "卷次。", "The volume.", check=between(1, 9999))
    number: str = setting(
        "",
        '期次："6"；合刊 "9-10"；增刊 "S1"（仅一期增刊用 "S0"）。',
        'The issue: "6"; "9-10" if combined; "S1" for a supplement, or "S0" for the only one.',
        check=_NUMBER,
        required=True,
    )
    date: datetime.date | None = setting(None, "出版日期。", "The date of publication.")
    first_page: int | None = setting(
        None,
        "本期首页页码，默认接本卷上一期。",
        "The first page's number. By default it follows the volume's previous issue.",
        check=between(1, 9999),
    )
    pages: Literal["given", "typeset"] = setting(
        "given",
        '"typeset"：由本工具排版并计算页码；"given"：已在别处排版，各稿件自己写明文章编号。',
        '"typeset": the pages are set and counted here. "given": they were set elsewhere, '
        "and each manuscript states its article number.",
    )
    page_count: int | None = setting(
        None,
        '"given" 的一期的总页数，默认由文章编号推算。',
        'The pages of a "given" issue, where its article numbers don\'t cover them all.',
        check=between(1, 9999),
    )
    price: str = setting(
        "", "本期定价，默认同期刊。", "The price, if not the journal's.", check=PRICE
    )
    print_run: int | None = setting(
        None,
        "本期印数，默认同期刊。",
        "Copies printed, if not as for the journal.",
        check=between(1, 10**6 - 1),
    )
    last_of_volume: bool | None = setting(
        None,
        "是否标注“卷终”，默认按出版周期推算。",
        "Whether it is marked 卷终. By default the journal's frequency decides.",
    )
    pdf: str = setting(
        "", '"given" 的一期的整期 PDF 文件。', 'The PDF file of a whole "given" issue.'
    )
    pdfs: dict[str, str] = setting(
        {},
        '"given" 的一期中各稿件的 PDF 文件："稿件.md" = "稿件.pdf"。',
        'The PDF files of a "given" issue\'s articles: "paper.md" = "paper.pdf".',
    )
    section: tuple[SectionSettings, ...] = setting((), "栏目。", "The sections.")
