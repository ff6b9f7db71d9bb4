// The search page. The index is written by cajcd/sphinxext/site/search.py, which describes it:
// `fold` and `keysOf` here must agree with that module.
(() => {
  "use strict";

  const BATCH = 20;
  const WEIGHTS = [1, 3, 6, 12]; // text, abstract, keywords, title and authors
  const CONTEXT = 45; // characters before a match, in an excerpt
  const UNSPACED = /(?:(?![\0-\u2e7f])[\p{L}\p{N}])+/gu;
  const WORD = /[0-9]+|(?:(?![0-9\u2e80-\u{10ffff}])[\p{L}\p{N}])+/gu;

  const manifest = JSON.parse(document.getElementById("search-manifest").textContent);
  const root = document.documentElement.dataset.content_root;
  const input = document.querySelector(".search input");
  const status = document.getElementById("search-status");
  const list = document.getElementById("search-results");
  const more = document.getElementById("search-more");

  const loaded = new Map();
  window.cajcdSearch = ([name, value]) => loaded.set(name, value);

  async function load(name) {
    if (!loaded.has(name)) {
      await new Promise((onload, onerror) => {
        const src = `${root}_search/${name}.js?v=${manifest.version}`;
        document.head.append(element("script", { src, charset: "utf-8", onload, onerror }));
      });
    }
    return loaded.get(name);
  }

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  // Without case, width or accents, and with one kind of dash. The length stays.
  function fold(text) {
    return text.replace(/[^\u4e00-\u9fff]/g, (character) => {
      if (/[\u2010-\u2015\u2212]/.test(character)) return "-";
      const bare = character.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
      return bare.length === 1 ? bare : character;
    });
  }

  // Each is the beginning of a key under which a page that holds the term is indexed.
  function keysOf(term) {
    const pairs = (term.match(UNSPACED) ?? []).flatMap((run) => {
      const characters = [...run];
      return characters.length === 1 ? run : characters.slice(1).map((c, at) => characters[at] + c);
    });
    return [...pairs, ...(term.match(WORD) ?? [])];
  }

  function termsOf(query) {
    const typed = fold(query).replace(/[“”]/g, '"').match(/"[^"]+"|[^\s",;、。《》]+/g) ?? [];
    const terms = typed.map((term) => term.replaceAll('"', "").replace(/\s+/g, " ").trim());
    return [...new Set(terms)].filter((term) => keysOf(term).length);
  }

  // Readers also type several Chinese words with no space between them.
  function splitFurther(terms) {
    if (!Intl.Segmenter) return terms;
    const segmenter = new Intl.Segmenter("zh", { granularity: "word" });
    const words = [...segmenter.segment(terms.join(" "))].filter((part) => part.isWordLike);
    return words.map((part) => part.segment).filter((word) => !"的与和及".includes(word));
  }

  // From each page to the weightiest field that has a key with this beginning.
  async function pagesWith(beginning) {
    const part = await load(`part-${beginning.codePointAt(0) % manifest.parts}`);
    const pages = new Map();
    for (const key in part) {
      if (!key.startsWith(beginning)) continue;
      for (const posting of part[key]) {
        const page = posting >> 2;
        pages.set(page, Math.max(pages.get(page) ?? 0, posting & 3));
      }
    }
    return pages;
  }

  // The pages that have all the keys, best first. The keys may stand apart, so some won't match.
  async function candidates(terms) {
    const found = await Promise.all(terms.map((term) => Promise.all(keysOf(term).map(pagesWith))));
    const all = found.flat();
    const score = (page) =>
      found.reduce((sum, keys) => sum + WEIGHTS[Math.min(...keys.map((key) => key.get(page)))], 0);
    return [...all[0].keys()]
      .filter((page) => all.every((key) => key.has(page)))
      .sort((a, b) => score(b) - score(a) || a - b);
  }

  // A term that begins with a Latin letter or a digit matches only from the start of a word.
  function patternOf(terms) {
    const alternatives = [...terms].sort((a, b) => b.length - a.length).map((term) => {
      const before = /^[a-z]/.test(term) ? "(^|[^a-z])" : /^[0-9]/.test(term) ? "(^|[^0-9])" : "()";
      return before + term.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    });
    return new RegExp(alternatives.join("|"), "g");
  }

  function* matches(text, terms) {
    for (const match of fold(text).matchAll(patternOf(terms))) {
      const before = match.slice(1).find((group) => group !== undefined);
      yield [match.index + before.length, match.index + match[0].length];
    }
  }

  const firstMatch = (text, terms) => matches(text, terms).next().value;

  function highlight(parent, terms) {
    for (const node of [...parent.childNodes]) {
      if (node.nodeType !== Node.TEXT_NODE) {
        if (node.localName !== "math") highlight(node, terms);
        continue;
      }
      for (const [start, end] of [...matches(node.data, terms)].reverse()) {
        const matched = node.splitText(start);
        matched.splitText(end - start);
        matched.replaceWith(element("mark", {}, matched.data));
      }
    }
  }

  function excerpt(record, terms) {
    const [text, abstract, keywords, names] = record.fields;
    const inHeading = firstMatch(`${keywords} ${names}`, terms);
    const source = abstract && (inHeading || firstMatch(abstract, terms)) ? abstract : text;
    const start = Math.max(0, (firstMatch(source, terms)?.[0] ?? 0) - CONTEXT);
    const end = start + 4 * CONTEXT;
    const cut = source.slice(start, end).replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, "");
    return (start ? "…" : "") + cut + (end < source.length ? "…" : "");
  }

  function card(record, terms) {
    const link = element("a", { href: root + record.url, innerHTML: record.title });
    const lines = { "card-title": link, "card-authors": record.authors, "card-excerpt": excerpt(record, terms) };
    const item = element("li", { lang: record.lang });
    for (const [className, content] of Object.entries(lines)) {
      if (content) item.append(element("p", { className }, content));
    }
    highlight(item, terms);
    const lang = document.documentElement.lang;
    if (record.source) item.append(element("p", { className: "facts", lang }, record.source));
    return item;
  }

  // Show the next candidates that do hold every term.
  async function showBatch(waiting, terms, note) {
    const wanted = list.children.length + BATCH;
    while (waiting.length && list.children.length < wanted) {
      const pages = waiting.splice(0, wanted - list.children.length);
      for (const record of await Promise.all(pages.map((page) => load(`page-${manifest.pages[page]}`)))) {
        const whole = record.fields.join("\n");
        if (terms.every((term) => firstMatch(whole, [term]))) list.append(card(record, terms));
      }
    }
    const count = list.children.length + waiting.length;
    const { about, found, none } = manifest.words;
    more.hidden = !waiting.length;
    return count ? note + (waiting.length ? about : found).replace("{count}", count) : none;
  }

  async function search(terms, note = "") {
    const waiting = terms.length ? await candidates(terms) : [];
    more.onclick = () => report(async () => {
      const shown = list.children.length;
      const message = await showBatch(waiting, terms, note);
      list.children[shown]?.querySelector("a").focus();
      return message;
    });
    return showBatch(waiting, terms, note);
  }

  async function report(work) {
    status.textContent = manifest.words.busy;
    more.hidden = list.ariaBusy = true;
    status.textContent = await work().catch(() => manifest.words.failed);
    list.ariaBusy = false;
  }

  input.value = new URLSearchParams(location.search).get("q")?.trim() ?? "";
  if (!input.value) {
    input.focus();
    return;
  }
  report(async () => {
    const terms = termsOf(input.value);
    const message = await search(terms);
    const words = termsOf(splitFurther(terms).join(" "));
    // Not for a quoted phrase or a number, whose parts would match the wrong pages.
    if (list.children.length || /["“”0-9]/.test(fold(input.value)) || words.length <= terms.length) {
      return message;
    }
    return search(words, manifest.words.split.replace("{words}", () => words.join(" ")));
  });
})();
