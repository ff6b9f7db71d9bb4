"""The rule for markup that docutils or MyST can't parse."""

from cajcd.source.findings import Rule
from cajcd.source.language import Say

BAD_MARKUP = Rule(
    "markup-invalid",
    "error",
    "cajcd",
    summary=Say("标记有误，内容可能印不出来", "Markup is faulty, and content may not be printed"),
    message=Say(
        "此处的标记有误，内容可能缺失或走样。请按解析器的提示修改：{why}",
        "The markup here is faulty, so content may be lost or changed. The parser says: {why}",
    ),
    bad="# 年会简讯\n\n关键词：年会\n\n## 1 会况\n\n```{ntoe}\n如期举行。\n```\n",
    good="# 年会简讯\n\n关键词：年会\n\n## 1 会况\n\n```{note}\n如期举行。\n```\n",
)
