"""What is markup in a line, and what is only text."""

import pytest

from cajcd.markdown.reader.blocks import read_markdown
from cajcd.markdown.writers.nesting import nested
from cajcd.source.files import Source


def shown(typed):
    (block,) = read_markdown(Source(typed)).blocks
    return "".join(
        event if isinstance(event, str) else f"‹{event[1].kind} " if event[0] else "›"
        for event in nested(block.text)
    )


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("**摘要：**本文", "‹strong 摘要：›本文"),
        ("**摘要**：本文", "‹strong 摘要›：本文"),
        ("**[摘要]**本文", "‹strong [摘要]›本文"),
        ("**Abstract:**This", "‹strong Abstract:›This"),
        ("**注意，**本文", "‹strong 注意，›本文"),
        ("见**《规范》**第3条", "见‹strong 《规范》›第3条"),
        ("菌株*E. coli*的", "菌株‹em E. coli›的"),
        ("甄示例^1,2^，欧阳^2\\*^", "甄示例‹sup 1,2›，欧阳‹sup 2*›"),
        ("甄^1*^，贾^2*^", "甄‹sup 1*›，贾‹sup 2*›"),
        ("甄^1, 2^", "甄‹sup 1, 2›"),
        ("段^[1, 3]^2020年", "段‹sup [1, 3]›2020年"),
        ("段^[3]25^。", "段‹sup [3]25›。"),
        ("TQ330.1^+^4", "TQ330.1‹sup +›4"),
        ("^13^C 和 Ca^2+^", "‹sup 13›C 和 Ca‹sup 2+›"),
        ("C~6~H~12~O~6~", "C‹sub 6›H‹sub 12›O‹sub 6›"),
        (
            "SO~4~^2-^，PM~2.5~，x~i,j~，ρ~水~",
            "SO‹sub 4›‹sup 2-›，PM‹sub 2.5›，x‹sub i,j›，ρ‹sub 水›",
        ),
        ("CO~2~为3~4", "CO‹sub 2›为3~4"),
        ("3~4 h，CO~2~", "3~4 h，CO‹sub 2›"),
        ("H<sub>2</sub>O<SUP>+</SUP>", "H‹sub 2›O‹sup +›"),
        ("<i>a <b>b</b></i><br>c", "‹em a ‹strong b››\nc"),
        ("<u>下</u>划<code>a[1]</code>", "下划‹code a[1]›"),
        ("深度$h_0$和 $ x $ 及$$y$$", "深度‹math h_0›和 ‹math x› 及‹math y›"),
        ("$5$10", "$5$10"),
        ("CO$_2$3个", "CO‹math _2›3个"),
        ("专利{patent}`ZL1`和{cajcd:doi}`10.5555/a_b`", "专利‹role ZL1›和‹role 10.5555/a_b›"),
        ("{sub}`2`{sup}`3`{math}`x`{ref}`a`", "‹sub 2›‹sup 3›‹math x›‹code a›"),
        ("见[数据](https://example.org)", "见‹link 数据›"),
        ("见[1](#ref-1)", "见‹link 1›"),
        ("文[^1]字&amp;\\[", "文字&["),
    ],
)
def test_markup(typed, expected):
    assert shown(typed) == expected


@pytest.mark.parametrize(
    "typed",
    [
        "张三*，李四*",
        "张三**，李四**",
        "张三1,*，李四2,*",
        "张三*1，李四*2",
        "张三*（示例大学），李四*（示例大学）",
        "Zhang San1,*, Li Si2,*",
        "注：*P<0.05，**P<0.01，***P<0.001",
        "注：*表示显著，**表示极显著",
        "注：*、**和***分别表示显著水平",
        "尺寸20*30*40 mm",
        "期刊基本参数：CN11-5999/N*1980*b*A4*96*zh*P*￥6.00*1000*12*2026-12",
        "期刊基本参数：CN11-5999/N*1980*b*A4**zh*P***12*2026-12",
        "3~4",
        "1~3 h 和 5~6 h",
        "1~3和5~6",
        "10%~20%,30%~40%",
        "5℃~10℃,20℃~30℃",
        "5m~10m~20m",
        "A~C,D~F",
        "周一~周三和周四~周五",
        "Ⅰ~Ⅲ级和Ⅳ~Ⅴ级",
        "文献[1~3][5~7]",
        "x^2+y^2",
        "x^n+y^n",
        "10^-3~10^-5",
        "面积5m^2，体积3m^3",
        "e^x and e^y",
        "P<0.05，Q>0.1",
        "$5 and $10",
        "符号 $ $ 之间",
        "US$ 5 and US$ 10",
        "价格为$5，运费另计$",
        "file_name 和 10.5555/a_b_c",
        "[1]: 张三.题名[J].学报,2020.",
        "[1]: https://example.org/report",
        "[摘要]: 本文研究冻害",
        "[DOI]: 10.5555/x",
        "[1](2020)",
        "题名[J](英文版)",
        "题名[EB/OL](2020-01-15)[2021-02-03]",
        "题名[EB/OL](https://example.org)",
        "文献[3](见图2)",
        "[Ca2+](mmol/L)",
        "[Co(NH3)6](NO3)3",
        "[Cu(en)2](OH)2",
        "[@doe2020; @roe2019, 25]",
    ],
)
def test_text_stays_as_typed(typed):
    assert shown(typed) == typed
    assert not read_markdown(Source(typed)).problems


def test_roles_and_links_carry_their_data():
    (block,) = read_markdown(Source("{cajcd:crn}`a`{cite}`b`{eq}`c`[d](图/1.md)")).blocks
    assert [mark.data for mark in block.text.marks] == ["crn", "cite", "eq", "图/1.md"]


def test_a_numbered_definition_serves_only_a_link_that_names_it():
    assert shown("见[数据][1]\n\n[1]: https://example.org\n") == "见‹link 数据›"
    blocks = read_markdown(Source("见[2][1]\n\n[1]: https://example.org\n")).blocks
    assert [block.text for block in blocks] == ["见[2][1]", "[1]: https://example.org"]
