"""The theme's interface text."""

from cajcd.journal.imprint import END_OF_VOLUME
from cajcd.source.language import Say


class ThemeText:
    all_issues = Say("全部过刊", "All issues")
    breadcrumbs = Say("当前位置", "You are here")
    cite = Say("引用本文", "Cite this")
    contents = Say("本期目次", "Contents")
    copied = Say("已复制", "Copied")
    copy = Say("复制", "Copy")
    copy_by_hand = Say("已选中，请按 Ctrl+C", "Selected: press Ctrl+C")
    count = Say("{count} 篇", "Articles: {count}")
    current = Say("当期目次", "Current issue")
    download = Say("下载", "Download")
    empty = Say("暂无条目。", "There are no entries yet.")
    feed = Say("订阅（Atom）", "Feed (Atom)")
    home = Say("首页", "Home")
    identifiers = Say("标识符索引", "Identifiers")
    indexes = Say("索引", "Indexes")
    initials = Say("按首字母跳转", "Jump to a letter")
    issue_page = Say("期（页）", "Issue (page)")
    issue_pdf = Say("整期 PDF", "Issue PDF")
    last_of_volume = END_OF_VOLUME
    licence = Say("许可协议", "Licence")
    menu = Say("主导航", "Main menu")
    next_article = Say("下一篇", "Next")
    next_issue = Say("下一期", "Next issue")
    outline = Say("本文目录", "In this article")
    pages = Say("第 {pages} 页", "pp. {pages}")
    pdf = Say("PDF 全文", "Full text PDF")
    previous_article = Say("上一篇", "Previous")
    previous_issue = Say("上一期", "Previous issue")
    published = Say("{date} 出版", "Published {date}")
    recent = Say("近期各期", "Recent issues")
    related = Say("相关检索", "Find related articles")
    search = Say("检索", "Search")
    search_hint = Say("题名、作者、关键词或全文", "Title, author, keyword or text")
    search_help = Say(
        "多个词用空格分开，结果须含每一个词；带空格的短语请加引号。",
        "Results contain every word. Put a phrase in quotation marks.",
    )
    search_about = Say("约 {count} 条结果", "About {count} results")
    search_busy = Say("正在检索……", "Searching…")
    search_failed = Say(
        "检索数据未能载入，请刷新页面重试。", "The index could not be loaded. Reload the page."
    )
    search_found = Say("共 {count} 条结果", "Results: {count}")
    search_more = Say("显示更多", "Show more")
    search_no_script = Say(
        "检索需要启用 JavaScript。也可以查阅各个索引。",
        "Search needs JavaScript. The indexes work without it.",
    )
    search_none = Say(
        "没有找到。请换用较短或较少的词。", "Nothing was found. Try fewer or shorter words."
    )
    search_split = Say(
        "没有完全一致的结果，已改为检索“{words}”。",
        "There is no exact match, so this is a search for “{words}”. ",
    )
    skip = Say("跳到正文", "Skip to the content")
    volume_contents = Say("总目次", "Volume contents")
    volume_heading = Say("{volume} 总目次", "Contents of {volume}")
