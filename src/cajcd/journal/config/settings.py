"""What `journal.toml` holds. `Settings()` is the defaults."""

from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from cajcd.journal.config.journal import JournalSettings
from cajcd.journal.config.schema import between, matching, setting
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
class PrintSettings:
    """The `[print]` table."""

    paper: Literal["a4", "16k"] = setting(
        "a4",
        "幅面：a4（210 mm×297 mm）或 16k（16开，188 mm×260 mm）。",
        "The page: a4 (210 × 297 mm) or 16k (16开, 188 × 260 mm).",
    )
    columns: int = setting(2, "正文的栏数。", "Columns of the body.", check=between(1, 2))
    start: Literal["new-page", "odd-page"] = setting(
        "new-page",
        "每篇文章另面起排（new-page），或另页起排，即从单页码开始（odd-page）。",
        "Whether each article starts on the next page, or on the next odd one.",
    )
    text_font: str = setting(
        "Noto Serif SC", "正文的中文字体（宋体）。", "The Chinese font of the text (Song)."
    )
    heading_font: str = setting(
        "Noto Sans SC",
        "标题和标识的中文字体（黑体）。",
        "The Chinese font of headings and labels (Hei).",
    )
    latin_font: str = setting(
        "Libertinus Serif", "西文字体。", "The font of Latin letters and digits."
    )
    math_font: str = setting(
        "New Computer Modern Math",
        "公式的字体，须为 OpenType 数学字体。",
        "The font of formulas: an OpenType maths font.",
    )
    font_folder: str = setting(
        "",
        "期刊自备字体所在的文件夹，相对于 journal.toml。",
        "A folder of the journal's own fonts, relative to journal.toml.",
    )
    template: str = setting(
        "",
        "取代内置版式的 Typst 文件，相对于 journal.toml。",
        "A Typst file that replaces the built-in template, relative to journal.toml.",
    )


@dataclass(frozen=True)
class LedgerSettings:
    """The `[ledger]` table: the allocating body, and what it may allocate."""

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
