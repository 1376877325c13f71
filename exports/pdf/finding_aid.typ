// The finding aid. All text arrives as JSON strings and is only ever shown, never evaluated.
#let data = json(bytes(sys.inputs.data))
// No function may name `data`: Typst hashes all that a closure captures, which makes the time grow with the square.
#let (words, cover, is-large, is-internal-edition) = (data.words, data.cover, data.is_large, data.internal)
#let opening = data.body.at(0, default: none)
#let accent = rgb("#1b4a72")
#let muted = rgb("#565e66")
#let hairline = 0.4pt + rgb("#b9b7b0")
#let alarm = rgb("#a82a24")

#set document(
  title: if is-internal-edition { cover.title + " (" + words.internal_edition + ")" } else { cover.title },
  author: cover.institution,
)
#set text(font: ("Libertinus Serif", "DejaVu Sans Mono"), size: 10.5pt, lang: "de", hyphenate: true)
#set par(leading: 0.55em, spacing: 0.55em)
#set list(indent: 0.4em, marker: [–])

#let stamp = [ #box(stroke: 0.5pt + alarm, inset: (x: 2.5pt), outset: (y: 2pt), radius: 1pt,
  text(size: 7pt, fill: alarm, weight: "bold", style: "normal", tracking: 0.05em, upper(words.internal)))]
#let spaced(body, ..style) = text(tracking: 0.08em, hyphenate: false, ..style, smallcaps(body))

#let run((body, is-emphasised, is-strong, address)) = {
  if is-emphasised { body = emph(body) }
  if is-strong { body = strong(body) }
  if address == "" { body } else { link(address, text(fill: accent, body)) }
}
#let rich(blocks) = if type(blocks) == str { blocks } else {
  blocks.map(block => if type(block) == array { block.map(run).join() } else {
    (if block.ordered { enum } else { list })(..block.items.map(rich))
  }).join(parbreak())
}
#let anchor(number) = label("n" + str(number))
#let references(ranges) = ranges.map(((first, last)) => {
  let shown = if first == 0 { words.in_introduction } else if first == last { str(first) } else { str(first) + "–" + str(last) }
  if is-large { shown } else { link(anchor(first), shown) }
}).join(", ")

// Running heads name the chapter that begins on a page, or else the one that runs on.
#let chapter(title) = [#metadata(title)<chapter>]
#let running-head = context {
  let page = here().page()
  let begun = query(selector(<chapter>).after(here())).at(0, default: none)
  let mark = if begun != none and begun.location().page() == page { begun } else {
    query(selector(<chapter>).before(here())).at(-1, default: none)
  }
  set text(size: 9pt, fill: muted, hyphenate: false)
  block(width: 100%, stroke: (bottom: hairline), inset: (bottom: 5pt),
    grid(columns: (1fr, 1fr), column-gutter: 1em, align: (left + bottom, right + bottom),
      cover.short_title, if mark != none { emph(mark.value) }))
}
#let running-foot = context {
  set text(size: 9pt, fill: muted)
  if is-internal-edition { spaced(words.internal_edition, fill: alarm, weight: "bold") } else { cover.shelfmark }
  h(1fr)
  counter(page).display()
}

#set page(paper: "a4", margin: (left: 28mm, right: 22mm, top: 28mm, bottom: 26mm))
#show heading: set text(fill: accent, weight: "semibold", hyphenate: false)
#show heading: set par(justify: false)
#show heading: set text(size: 11pt)
#show heading: set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 1): set text(size: 21pt, weight: "regular")
#show heading.where(level: 1): set block(above: 1.4em, below: 0.9em)
#show heading.where(level: 2): set text(size: 14.5pt)
#show heading.where(level: 3): set text(size: 12pt)
#let part(title) = { pagebreak(weak: true); chapter(title); heading(level: 1, title) }

// Title page
#page(margin: (x: 32mm, top: 34mm, bottom: 30mm), {
  set text(hyphenate: false)
  spaced(cover.institution, size: 14pt, fill: accent)
  v(4pt)
  line(length: 100%, stroke: 0.8pt + accent)
  v(1fr)
  spaced(words.finding_aid, size: 13pt, fill: muted)
  v(10pt)
  text(size: if cover.title.len() > 90 { 19pt } else { 32pt }, hyphenate: auto, par(leading: 0.5em, spacing: 8pt, cover.title))
  v(14pt)
  text(size: 14pt, fill: muted, (cover.shelfmark, cover.dates).filter(fact => fact != "").join([ #h(0.4em)·#h(0.4em) ]))
  if is-internal-edition {
    v(18mm)
    block(width: 100%, stroke: 1.2pt + alarm, inset: 12pt, text(fill: alarm, {
      spaced(words.internal_edition, size: 17pt, weight: "bold")
      v(4pt)
      words.warning
    }))
  }
  v(1.7fr)
  line(length: 100%, stroke: hairline)
  v(4pt)
  set text(size: 9.5pt, fill: muted)
  grid(columns: (1fr, auto), column-gutter: 2em,
    (..cover.address, cover.contact, if cover.url != "" { link(cover.url) }).filter(l => l not in ("", none)).join(linebreak()),
    cover.as_of)
})

#set page(header: running-head, footer: running-foot)

// Contents
#chapter(words.contents)
#heading(level: 1, outlined: false, bookmarked: true, words.contents)
#{
  set outline.entry(fill: text(fill: muted, repeat(gap: 0.35em)[.]))
  show outline.entry: set block(above: 0.62em)
  show outline.entry.where(level: 1): set outline.entry(fill: none)
  show outline.entry.where(level: 1): set text(weight: "semibold", fill: accent)
  show outline.entry.where(level: 1): set block(above: 1.3em)
  outline(title: none, depth: 5, indent: 1.2em)
}

// Introduction
#part(words.introduction)
#[#metadata(0)#anchor(0)]
#table(
  columns: (38mm, 1fr), stroke: (x, y) => (bottom: hairline, top: hairline), inset: (x, y) => (y: 5.5pt, right: 8pt, left: 0pt),
  ..(..data.facts, (words.cite, cover.citation, false)).map(((label, body, is-internal, ..)) => (
    text(fill: muted, label), { text(hyphenate: false, rich(body)); if is-internal { stamp } },
  )).flatten(),
)
#for section in data.introduction {
  set par(justify: true, leading: 0.62em, spacing: 0.95em)
  set text(size: 11pt)
  if section.title != "" { heading(level: 2, section.title) }
  if section.internal {
    block(stroke: (left: 1pt + alarm), outset: (left: 7pt), { stamp; [ ]; rich(section.text) })
  } else { block(rich(section.text)) }
}

// Inventory
#let details(unit, start: linebreak()) = text(size: 9.5pt, {
  let gap = start
  if unit.summary != "" { gap; text(fill: muted, unit.summary); gap = linebreak() }
  for (label, body, is-internal, runs-on) in unit.lines {
    if runs-on { "\u{a0}· " } else { gap }
    if is-internal { stamp; [ ] }
    text(style: "italic", hyphenate: false, label + ": ")
    rich(body)
    gap = if type(body) == str { linebreak() } else { parbreak() }
  }
})
#let margin-number(number) = if number != none {
  let figure = text(size: 8.5pt, fill: muted, top-edge: 6.9pt, str(number))
  if is-large { figure } else [#figure#anchor(number)]
}
#let entry(unit) = {
  let shelfmark = text(hyphenate: false, size: 10pt, top-edge: 6.9pt, fill: accent, unit.shelfmark)
  let dates = text(size: 10pt, top-edge: 6.9pt, unit.dates)
  let body = {
    text(weight: if unit.indent == 0 { "semibold" } else { "regular" }, unit.title)
    if unit.internal { stamp }
    details(unit)
  }
  let indent = 32mm + unit.indent * 4mm
  // Both look the same. The grid takes side columns of any height; the block is much quicker to set.
  if unit.shelfmark.len() < 14 and unit.dates.len() < 14 {
    block(above: 1.15em, breakable: unit.is_long, width: 100%, inset: (left: indent, right: 30mm), {
      place(right, dx: -100% - indent - 3mm, margin-number(unit.number))
      place(dx: -indent, shelfmark)
      place(right, dx: 30mm, dates)
      body
    })
  } else {
    block(above: 1.15em, breakable: unit.is_long, inset: (left: -13mm), grid(
      columns: (10mm, indent - 3mm, 1fr, 27mm), column-gutter: 3mm, align: (right, left, left, right),
      margin-number(unit.number), shelfmark, body, dates,
    ))
  }
}
#let section(unit) = {
  if unit.level == 1 and is-large and unit != opening { pagebreak(weak: true) }
  if unit.level == 1 { chapter(unit.short_title) }
  heading(level: calc.min(unit.level + 1, 6), { unit.title; if unit.internal { stamp } })
  if unit.level == 1 { block(above: 0pt, below: 0.9em, sticky: true, line(length: 100%, stroke: 0.6pt + accent)) }
  let facts = (unit.shelfmark, unit.dates).filter(fact => fact != "").join(" · ")
  if unit.number != none or facts != none or unit.summary != "" or unit.lines != () {
    block(inset: (left: -13mm), sticky: not unit.is_long, grid(columns: (10mm, 1fr), column-gutter: 3mm, align: (right, left),
      margin-number(unit.number), { text(size: 10pt, fill: muted, facts); details(unit, start: if facts != none { linebreak() }) }))
  }
}

#if data.body != () { part(words.inventory) }
#for unit in data.body {
  if "resumes" in unit {
    block(above: 1.8em, sticky: true, text(fill: accent, emph(unit.resumes + " (" + words.continued + ")")))
  } else if unit.level > 0 { section(unit) } else { entry(unit) }
}

// Indexes and concordances. A long one gets pages in columns; a short one shares a page.
#set columns(gutter: 10mm)
#let back-matter(title, count, rows) = {
  let head = {
    heading(level: 1, title)
    block(below: 1.4em, sticky: true, { chapter(title); text(size: 9.5pt, fill: muted, words.refers) })
  }
  set text(size: 9.5pt)
  if rows.len() > 20 * count {
    page(columns: count, { place(top, float: true, scope: "parent", clearance: 1.4em, head); rows.join() })
  } else {
    head
    let pieces = rows.chunks(calc.max(8, calc.ceil(rows.len() / count)))
    grid(columns: (1fr,) * count, column-gutter: 10mm, ..pieces.map(array.join))
  }
}
#let term((name, asides, ranges, is-unpublished)) = par(hanging-indent: 1em, {
  // The mark keeps the figures behind a Hebrew name in their order.
  name + "\u{200e}"
  if asides != "" { text(size: 8.5pt, fill: muted, " (" + asides + ")") }
  if is-unpublished { stamp }
  "\u{2002}"
  references(ranges)
})
#let initial(letter) = block(above: 1.2em, below: 0.7em, sticky: true, text(size: 11pt, weight: "semibold", fill: accent, letter))

#pagebreak(weak: true)
#for index in data.indexes {
  back-matter(index.title, 2, index.letters.map(((letter, (first, ..rest))) => (initial(letter) + term(first), ..rest.map(term))).flatten())
}
#for concordance in data.concordances {
  back-matter(concordance.title, 3, concordance.rows.map(((mark, ranges)) => par(hanging-indent: 1em, {
    let shown = text(hyphenate: false, mark + "\u{200e}\u{2002}")
    if mark.len() < 14 { box(width: 28mm, shown) } else { shown }
    text(fill: accent, references(ranges))
  })))
}
