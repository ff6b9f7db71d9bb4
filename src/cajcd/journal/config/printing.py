"""The `[print]` table of journal.toml."""

from dataclasses import dataclass
from typing import Literal

from cajcd.journal.config.schema import between, setting


@dataclass(frozen=True)
class PrintSettings:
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
