// A4 sheets of labels in two columns: 105 × 74 mm with four rows, 105 × 42.4 mm with seven.
#let data = json(bytes(sys.inputs.data))
#let large = data.rows < 5
#let muted = rgb("#454c53")

#set document(title: data.title)
#set page(paper: "a4", margin: 0pt)
#set text(font: ("Libertinus Serif", "DejaVu Sans Mono"), size: if large { 13pt } else { 10pt }, lang: "de")
#set par(leading: 0.42em)

#let mark-size(label) = if label.mark.len() > 28 { 0.95em } else if "is_shelf" in label and label.mark.len() < 15 {
  2.4em
} else { 1.5em }

#let sticker(label) = block(width: 100%, height: 100%, clip: true, inset: (x: 8mm, y: if large { 9mm } else { 5mm }), grid(
  columns: (1fr, if large { 24mm } else { 17mm }), rows: (auto, auto, 1fr), column-gutter: 4mm,
  row-gutter: if large { 4mm } else { 2mm },
  grid.cell(colspan: 2, stroke: (bottom: 0.4pt + muted), inset: (bottom: 1.4mm), text(size: 0.8em, {
    smallcaps(data.owner)
    if "collection" in label { linebreak(); text(size: 1.1em, label.collection) }
  })),
  grid.cell(colspan: 2, text(size: mark-size(label), weight: "bold", {
    if "is_shelf" in label { text(bottom-edge: "descender", label.mark) } else { label.mark }
  })),
  {
    text(hyphenate: true, size: if label.title.len() > 70 { 0.85em } else { 1em }, label.title)
    let facts = (label.dates, label.note).filter(fact => fact != "")
    place(bottom, text(size: 0.85em, fill: muted, facts.join(if large { linebreak() } else { " · " })))
  },
  grid.cell(align: bottom, image(bytes(label.code), format: "svg", width: 100%)),
))

#for sheet in data.labels.chunks(2 * data.rows) {
  page(grid(columns: (1fr, 1fr), rows: (1fr,) * data.rows, ..sheet.map(sticker)))
}
