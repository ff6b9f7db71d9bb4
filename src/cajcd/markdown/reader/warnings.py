"""Warnings about markup mistakes that would otherwise lose text silently."""

from cajcd.source.findings import Rule

TABLE_ROW = Rule(
    "table-row-long",
    "warning",
    summary=("表格的一行比表头的栏数多", "A table's row has more cells than its head"),
    message=(
        "这一行比表头的栏数多，多出的“{found}”不会印出。请补齐表头；单元格里的竖线请写成 \\|。",
        "This row has more cells than the head, and “{found}” is not printed. Widen the head, or "
        "write \\| for a bar inside a cell.",
    ),
    bad="| 量 | 值 |\n|---|---|\n| 偏差 | $|x|$ |\n",
    good="| 量 | 值 |\n|---|---|\n| 偏差 | $\\|x\\|$ |\n",
)
FENCE_UNCLOSED = Rule(
    "fence-unclosed",
    "warning",
    summary=("代码块或指令没有结束", "A block of code or a directive is not closed"),
    message=(
        "以 {found} 开始的块没有结束，其后的文字都成了它的内容。请在块末另起一行写上 {found}。",
        "The block that {found} opens is never closed, so all that follows is part of it. End it "
        "with a line of {found}.",
    ),
    bad="```\nx = 1\n\n正文\n",
    good="```\nx = 1\n```\n\n正文\n",
)
FOOTNOTE_MISSING = Rule(
    "footnote-missing",
    "warning",
    summary=("脚注标记没有对应的脚注", "A footnote's mark has no note"),
    message=(
        "{found} 没有对应的脚注。请另起一段写上“{found}: 注文”；如果不是脚注，请把 [ 写成 \\[。",
        "{found} has no note. Add a paragraph “{found}: its text”, or write \\[ for [ if it is no "
        "footnote.",
    ),
    bad="正文[^1]\n",
    good="正文[^1]\n\n[^1]: 注文\n",
)
