"""The theme's interface text."""

from cajcd.journal.imprint import END_OF_VOLUME
from cajcd.source.language import Message


class ThemeText:
    all_issues = Message("全部过刊", "All issues")
    breadcrumbs = Message("当前位置", "You are here")
    cite = Message("引用本文", "Cite this")
    contents = Message("本期目次", "Contents")
    copied = Message("已复制", "Copied")
    copy = Message("复制", "Copy")
    copy_by_hand = Message("已选中，请按 Ctrl+C", "Selected: press Ctrl+C")
    count = Message("{count} 篇", "Articles: {count}")
    current = Message("当期目次", "Current issue")
    download = Message("下载", "Download")
    empty = Message("暂无条目。", "There are no entries yet.")
    feed = Message("订阅（Atom）", "Feed (Atom)")
    home = Message("首页", "Home")
    identifiers = Message("标识符索引", "Identifiers")
    indexes = Message("索引", "Indexes")
    initials = Message("按首字母跳转", "Jump to a letter")
    issue_page = Message("期（页）", "Issue (page)")
    issue_pdf = Message("整期 PDF", "Issue PDF")
    last_of_volume = END_OF_VOLUME
    licence = Message("许可协议", "Licence")
    menu = Message("主导航", "Main menu")
    next_article = Message("下一篇", "Next")
    next_issue = Message("下一期", "Next issue")
    outline = Message("本文目录", "In this article")
    pages = Message("第 {pages} 页", "pp. {pages}")
    pdf = Message("PDF 全文", "Full text PDF")
    previous_article = Message("上一篇", "Previous")
    previous_issue = Message("上一期", "Previous issue")
    published = Message("{date} 出版", "Published {date}")
    recent = Message("近期各期", "Recent issues")
    related = Message("相关检索", "Find related articles")
    search = Message("检索", "Search")
    search_hint = Message("题名、作者、关键词或全文", "Title, author, keyword or text")
    search_help = Message(
        "多个词用空格分开，结果须含每一个词；带空格的短语请加引号。",
        "Results contain every word. Put a phrase in quotation marks.",
    )
    search_about = Message("约 {count} 条结果", "About {count} results")
    search_busy = Message("正在检索……", "Searching…")
    search_failed = Message(
        "检索数据未能载入，请刷新页面重试。", "The index could not be loaded. Reload the page."
    )
    search_found = Message("共 {count} 条结果", "Results: {count}")
    search_more = Message("显示更多", "Show more")
    search_no_script = Message(
        "检索需要启用 JavaScript。也可以查阅各个索引。",
        "Search needs JavaScript. The indexes work without it.",
    )
    search_none = Message(
        "没有找到。请换用较短或较少的词。", "Nothing was found. Try fewer or shorter words."
    )
    search_split = Message(
        "没有完全一致的结果，已改为检索“{words}”。",
        "There is no exact match, so this is a search for “{words}”. ",
    )
    skip = Message("跳到正文", "Skip to the content")
    volume_contents = Message("总目次", "Volume contents")
    volume_heading = Message("{volume} 总目次", "Contents of {volume}")
