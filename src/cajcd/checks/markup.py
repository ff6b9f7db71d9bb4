"""The rule for markup that docutils or MyST can't parse."""

from collections.abc import Iterable, Iterator

from cajcd.manuscript.blocks import Block
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message

BAD_MARKUP = Rule(
    "markup-invalid",
    "error",
    summary=("标记有误，内容可能印不出来", "Markup is faulty, and content may not be printed"),
    message=(
        "此处的标记有误，内容可能缺失或走样。请按解析器的提示修改：{why}",
        "The markup here is faulty, so content may be lost or changed. The parser says: {why}",
    ),
    bad="# 年会简讯\n\n关键词：年会\n\n## 1 会况\n\n```{ntoe}\n如期举行。\n```\n",
    good="# 年会简讯\n\n关键词：年会\n\n## 1 会况\n\n```{note}\n如期举行。\n```\n",
)
_REPEATED = Message("公式的标签 {label} 重复了。", "The equation label {label} is used twice.")


def check_labels(blocks: Iterable[Block]) -> Iterator[Problem]:
    """Sphinx refuses a repeated equation label, and the parsers alone do not."""
    first: dict[str, Block] = {}
    for block in blocks:
        label = block.marker.plain if block.kind == "math" and block.marker else ""
        if label.strip() and first.setdefault(label, block) is not block:
            yield BAD_MARKUP.at(block.span, why=_REPEATED.format(label=label))
