"""What `journal.toml` holds. `Settings()` is the defaults."""

from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from cajcd.journal.config.journal import JournalSettings
from cajcd.journal.config.ledger import LedgerSettings
from cajcd.journal.config.printing import PrintSettings
from cajcd.journal.config.schema import between, setting
from cajcd.references.style import EditionName, Punctuation, ReferenceStyle, System

if TYPE_CHECKING:
    from cajcd.manuscript.house_style import HouseStyle


@dataclass(frozen=True)
class StyleSettings:
    references: EditionName = setting(
        "2025",
        "GB/T 7714 的版本；cajcd 指 1998 年规范。",
        "The edition of GB/T 7714, or CAJ-CD's form.",
    )
    citations: System = setting("numeric", "顺序编码制或著者-出版年制。", "The citation system.")
    punctuation: Punctuation | None = setting(
        None,
        "参考文献标点的宽度。2025 版默认全角，其余半角。",
        "The width of punctuation in references. By default full for 2025, else half.",
    )
    show_doi: bool = setting(
        True, "参考文献是否著录 DOI、CSTR。", "Whether references show a DOI, CSTR or URN."
    )
    show_url: bool = setting(
        True,
        "参考文献是否著录网址；只有网络版的文献总是著录。",
        "Whether references show a URL. A work that exists only online always does.",
    )
    pair_as_range: bool = setting(
        True, "两个连续序号写作 [1-2] 而非 [1,2]。", "Whether to print `[1-2]` for `[1,2]`."
    )
    fill_imprint: bool = setting(
        True,
        "缺出版地、出版者时是否注明“不详”。",
        "Whether `[S.l.]` and `[s.n.]` stand for a missing place and publisher.",
    )
    sentence_case: bool = setting(
        True, "BibTeX 题名是否只大写首词。", "Whether titles from BibTeX go to sentence case."
    )
    labels: Literal["colon", "bracket"] = setting(
        "colon", "标识写作“摘要：”或“[摘要]”。", "Labels as `摘要：` or as `[摘要]`."
    )
    document_code_label: Literal["文献标志码", "文献标识码"] = setting(
        "文献标志码",
        "2006 年修订版的或 1998 年版的名称。",
        "The label of the 2006 revision, or of 1998.",
    )
    pinyin: Literal["closed", "hyphenated"] = setting(
        "closed",
        "WANG Xiaohong 或 WANG Xiao-hong。",
        "Names as `WANG Xiaohong` or `WANG Xiao-hong`.",
    )
    patents: Literal["close", "spaced"] = setting(
        "close",
        "专利申请号连写或分段。",
        "Patent numbers close, or with the spaces of ZC 0006 §5.3.",
    )


_LENGTH = between(0, 100_000)


@dataclass(frozen=True)
class CheckSettings:
    title_length: int = setting(
        25,
        "题名的最多字数，0 为不限。",
        "The most characters in a Chinese title; 0 for any.",
        check=_LENGTH,
    )
    abstract_min: int = setting(
        100, "摘要的最少字数。", "The fewest characters in a Chinese abstract.", check=_LENGTH
    )
    abstract_max: int = setting(
        400,
        "摘要的最多字数。CAJ-CD 为 300，GB/T 7713.2 约为 400。",
        "The most. CAJ-CD says 300, and GB/T 7713.2 about 400.",
        check=_LENGTH,
    )
    clc_table: str = setting(
        "",
        "更详细的中图法分类表文件：每行一个类号和类名，以制表符分隔。",
        "A file with a fuller CLC table: on each line a class, a tab and its name.",
    )
    directives: tuple[str, ...] = setting(
        (),
        "conf.py 中其他扩展提供的指令。检查时不运行 conf.py，所以要在这里列出。",
        "Directives that other extensions provide. The linter doesn't run `conf.py`.",
    )
    roles: tuple[str, ...] = setting(
        (), "其他扩展提供的角色。", "Roles that other extensions provide."
    )
    exclude: tuple[str, ...] = setting(
        (),
        '不检查也不生成的文件和文件夹，如 "drafts"、"*.old.md"。',
        'Files and folders that are neither checked nor built, such as `"drafts"` or '
        '`"*.old.md"`. A pattern with a slash starts at the journal\'s folder.',
    )


@dataclass(frozen=True)
class Settings:
    journal: JournalSettings = setting(JournalSettings(), "期刊。", "What the journal is.")
    style: StyleSettings = setting(StyleSettings(), "本刊体例。", "The house style.")
    checks: CheckSettings = setting(CheckSettings(), "检查。", "What is checked.")
    rules: dict[str, Literal["off", "warning", "error"]] = setting(
        {}, "各规则的级别。", "A rule's name, and its severity in this journal."
    )
    print: PrintSettings = setting(PrintSettings(), "印刷版。", "The printed page.")
    ledger: LedgerSettings = setting(
        LedgerSettings(), "台账。", "Who mints identifiers, and which it may give out."
    )

    @property
    def reference_style(self) -> ReferenceStyle:
        style = self.style
        return ReferenceStyle(
            edition=style.references,
            system=style.citations,
            punctuation=style.punctuation,
            show_doi=style.show_doi,
            show_url=style.show_url,
            pair_as_range=style.pair_as_range,
            fill_imprint=style.fill_imprint,
            sentence_case=style.sentence_case,
        )

    @property
    def house_style(self) -> "HouseStyle":
        from cajcd.manuscript.house_style import HouseStyle

        return HouseStyle(self.style.labels, self.style.document_code_label, self.style.pinyin)

    def excludes(self, path: Path, root: Path) -> bool:
        """Whether `exclude` names a file, or a folder that holds it."""
        if not self.checks.exclude or not path.is_relative_to(root):
            return False
        parts = path.relative_to(root).parts
        leading = ["/".join(parts[: count + 1]) for count in range(len(parts))]
        for typed in self.checks.exclude:
            pattern = typed.replace("\\", "/").rstrip("/")
            names = leading if "/" in pattern else parts
            pattern = pattern.removeprefix("./").lstrip("/")
            if any(fnmatchcase(name, pattern) for name in names):
                return True
        return False
