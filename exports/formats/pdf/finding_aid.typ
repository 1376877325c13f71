// The finding aid. All text arrives as JSON strings and is only ever shown, never evaluated.
// It sets the whole, or one part of a large one; `chapter` then names the chapter that runs on from the part before.
#let data = (
  is_part: false, first_page: 1, chapter: "", front: false, introduction: none, inventory: (), registers: (),
) + json(bytes(sys.inputs.data))
// No function may name `data`: Typst hashes all that a closure captures, which makes the time grow with the square.
#let (words, cover, is-part, is-internal-edition) = (data.words, data.cover, data.is_part, data.internal)
#let runs-on-from = data.chapter
#let opening = data.inventory.at(0, default: none)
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
  if is-part { shown } else { link(anchor(first), shown) }
}).join(", ")

// Running heads name the chapter that begins at the top of a page, or else the one that runs on.
#let chapter(title) = [#metadata(title)<chapter>]
#let running-head = context {
  let page = here().page()
  let begun = query(selector(<chapter>).after(here())).at(0, default: none)
  let mark = if begun != none and begun.location().page() == page and begun.location().position().y < 60mm { begun } else {
    query(selector(<chapter>).before(here())).at(-1, default: none)
  }
  set text(size: 9pt, fill: muted, hyphenate: false)
  block(width: 100%, stroke: (bottom: hairline), inset: (bottom: 5pt),
    grid(columns: (auto, 1fr), column-gutter: 1em, align: (left + bottom, right + bottom),
      cover.short_title, emph(if mark == none { runs-on-from } else { mark.value })))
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
#let title-page() = page(header: none, footer: none, margin: (x: 32mm, top: 34mm, bottom: 30mm), {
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

// Contents. Of a finding aid in parts they are `listed`, with their pages.
#let leader = text(fill: muted, repeat(gap: 0.35em)[.])
#let contents(listed) = {
  chapter(words.contents)
  heading(level: 1, outlined: false, bookmarked: true, words.contents)
  if listed == none {
    set outline.entry(fill: leader)
    show outline.entry: set block(above: 0.62em)
    show outline.entry.where(level: 1): set outline.entry(fill: none)
    show outline.entry.where(level: 1): set text(weight: "semibold", fill: accent)
    show outline.entry.where(level: 1): set block(above: 1.3em)
    outline(title: none, depth: 5, indent: 1.2em)
  } else {
    for (level, title, number) in listed {
      set text(weight: "semibold", fill: accent) if level == 1
      block(above: if level == 1 { 1.3em } else { 0.62em }, below: 0pt, inset: (left: 1.2em * (level - 1)),
        [#title #box(width: 1fr, if level > 1 { leader }) #number])
    }
  }
}

// Introduction
#let introduction((facts, sections)) = {
  part(words.introduction)
  [#metadata(0)#anchor(0)]
  table(
    columns: (38mm, 1fr), stroke: (x, y) => (bottom: hairline, top: hairline), inset: (x, y) => (y: 5.5pt, right: 8pt, left: 0pt),
    ..(..facts, (words.cite, cover.citation, false)).map(((label, body, is-internal, ..)) => (
      text(fill: muted, label), { text(hyphenate: false, rich(body)); if is-internal { stamp } },
    )).flatten(),
  )
  for section in sections {
    set par(justify: true, leading: 0.62em, spacing: 0.95em)
    set text(size: 11pt)
    if section.title != "" { heading(level: 2, section.title) }
    if section.internal {
      block(stroke: (left: 1pt + alarm), outset: (left: 7pt), { stamp; [ ]; rich(section.text) })
    } else { block(rich(section.text)) }
  }
}

// Inventory
#let details(unit, start: none) = text(size: 9.5pt, {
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
  if is-part { figure } else [#figure#anchor(number)]
}
#let entry(unit) = {
  let shelfmark = text(hyphenate: false, size: 10pt, top-edge: 6.9pt, fill: accent, unit.shelfmark)
  let dates = text(hyphenate: false, size: 10pt, top-edge: 6.9pt, unit.dates)
  let title = {
    text(weight: if unit.indent == 0 { "semibold" } else { "regular" }, unit.title)
    if unit.internal { stamp }
  }
  let indent = 32mm + unit.indent * 4mm
  let has-details = unit.summary != "" or unit.lines != ()
  // Both look the same. The grid takes side columns of any height; the block is much quicker to set.
  if unit.shelfmark.len() < 14 and unit.dates.len() < 14 {
    block(above: 1.15em, breakable: unit.is_long, width: 100%, inset: (left: indent), {
      place(right, dx: -100% - indent - 3mm, margin-number(unit.number))
      place(dx: -indent, shelfmark)
      place(right, dates)
      block(inset: (right: 30mm), below: 0.55em, title)
      if has-details { details(unit) }
    })
  } else {
    block(above: 1.15em, breakable: unit.is_long, inset: (left: -13mm), grid(
      columns: (10mm, indent - 3mm, 1fr), column-gutter: 3mm, align: (right, left, left),
      margin-number(unit.number), shelfmark, {
        grid(columns: (1fr, 30mm), column-gutter: 3mm, align: (left, right), title, dates)
        if has-details { details(unit) }
      },
    ))
  }
}
#let section(unit) = {
  if unit.level == 1 and is-part and unit != opening { pagebreak(weak: true) }
  if unit.level == 1 { chapter(unit.short_title) }
  heading(level: unit.level + 1, { unit.title; if unit.internal { stamp } })
  if unit.level == 1 { block(above: 0pt, below: 0.9em, sticky: true, line(length: 100%, stroke: 0.6pt + accent)) }
  let facts = (unit.shelfmark, unit.dates).filter(fact => fact != "").join(" · ")
  if unit.number != none or facts != none or unit.summary != "" or unit.lines != () {
    block(inset: (left: -13mm), sticky: not unit.is_long, grid(columns: (10mm, 1fr), column-gutter: 3mm, align: (right, left),
      margin-number(unit.number), { text(size: 10pt, fill: muted, facts); details(unit, start: if facts != none { linebreak() }) }))
  }
}

// Indexes and concordances. A long one gets pages in columns; a short one shares a page.
#let term((letter, name, asides, ranges, is-unpublished)) = {
  if letter != "" {
    block(above: 1.2em, below: 0.7em, sticky: true, text(size: 11pt, weight: "semibold", fill: accent, letter))
  }
  par(hanging-indent: 1em, {
    // The mark keeps the figures behind a Hebrew name in their order.
    name + "\u{200e}"
    if asides != "" { text(size: 8.5pt, fill: muted, " (" + asides + ")") }
    if is-unpublished { stamp }
    "\u{2002}"
    text(fill: accent, references(ranges))
  })
}
#let concordance-row((mark, ranges)) = par(hanging-indent: 1em, {
  text(hyphenate: false, mark + "\u{200e}\u{2002}")
  box(width: 1fr, line(length: 100%, stroke: (paint: muted, thickness: 0.4pt, dash: "loosely-dotted")))
  "\u{2002}"
  text(fill: accent, references(ranges))
})
#let register((title, is_index, rows)) = {
  let count = if is_index or rows.any(((mark, _)) => mark.len() > 24) { 2 } else { 3 }
  let rows = rows.map(if is_index { term } else { concordance-row })
  let head = if runs-on-from == "" {
    heading(level: 1, title)
    block(below: 1.4em, sticky: true, { chapter(title); text(size: 9.5pt, fill: muted, words.refers) })
  }
  set text(size: 9.5pt)
  set columns(gutter: 10mm)
  let on-own-pages() = page(columns: count, {
    if head != none { place(top, float: true, scope: "parent", clearance: 1.4em, head) }
    rows.join()
  })
  if rows.len() > 20 * count { on-own-pages() } else {
    let pieces = rows.chunks(calc.max(8, calc.ceil(rows.len() / count)))
    let pillars = grid(columns: (1fr,) * count, column-gutter: 10mm, ..pieces.map(array.join))
    // A grid that ran over would go on column by column, and so out of the alphabet's order.
    context if measure(pillars, width: 160mm).height > 200mm { on-own-pages() } else {
      head
      block(breakable: false, pillars)
    }
  }
}

// The pages
#set page(header: running-head, footer: running-foot, numbering: "1")
#if data.front {
  set page(numbering: "I")
  title-page()
  contents(data.at("listed", default: none))
}
#if not (data.front and is-part) { counter(page).update(data.first_page) }
#if data.introduction != none { introduction(data.introduction) }
#if data.inventory != () and runs-on-from == "" {
  part(words.inventory)
  block(sticky: true, text(size: 9.5pt, fill: muted, words.how_to_order))
}
#for unit in data.inventory {
  if "resumes" in unit {
    block(above: 1.8em, sticky: true, text(fill: accent, emph(unit.resumes + " (" + words.continued + ")")))
  } else if unit.level > 0 { section(unit) } else { entry(unit) }
}
#if data.registers != () and not is-part { pagebreak(weak: true) }
#for each in data.registers { register(each) }
