"""Small journals and manuscripts for tests to vary."""

import re

JOURNAL = """\
[journal]
title = "示例学报"
title_en = "Journal of Examples"
issn = "1234-5679"
cn = "CN 11-5999/N"
founded = 1980
frequency = "b"
price = "20元"
doi = "10.5555/j.issn.{issn}.{year}.{issue}.{seq:03}"
"""


def brief(number="", more="", title="示例学会年会简讯"):
    """A class D manuscript, which needs the least. `number` is its article number's tail."""
    number = number and f"　文章编号：1234-5679{number}"
    return (
        f"# {title}\n\n甄示例\n\n中图分类号：G237.5　文献标志码：D{number}\n\n"
        f"收稿日期：2026-03-02\n\n{more}\n\n## 1 会况\n\n年会如期举行。\n"
    )


def issue(*names, number=6, more=""):
    listed = ", ".join(f'"{name}"' for name in names)
    return f'year = 2026\nvolume = 47\nnumber = "{number}"\n{more}\n[[section]]\narticles = [{listed}]\n'


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder


def write_example(folder, example):
    """A rule's example: one manuscript, or files after `=== NAME ===` lines."""
    first, *rest = re.split(r"(?m)^=== (.+) ===\n", example)
    files = dict(zip(rest[::2], rest[1::2], strict=True))
    return write(folder, files | {"paper.md": first} if first.strip() or not files else files)
