// The receipt for an accession, on A4.
#let data = json(bytes(sys.inputs.data))
#let muted = rgb("#454c53")

#set document(title: data.title + ", " + data.accession)
#set text(font: ("Libertinus Serif", "DejaVu Sans Mono"), size: 11pt, lang: data.language)
#set page(paper: "a4", margin: (x: 25mm, y: 24mm), footer: context text(size: 9pt, fill: muted, {
  data.accession
  h(1fr)
  counter(page).display("1 / 1", both: true)
}))

#text(size: 13pt, smallcaps(data.institution)) \
#text(size: 9.5pt, fill: muted, data.address)
#v(10mm)
#heading(text(size: 20pt, data.title))
#text(size: 13pt, data.accession)
#v(3mm)
#grid(
  columns: (44mm, 1fr), inset: (y: 2.4mm, right: 3mm), stroke: (top: 0.3pt + luma(170)),
  ..data.facts.map(((label, value)) => (text(fill: muted, label), value)).flatten(),
)
#v(6mm)
#block(breakable: false, {
  data.confirmation
  v(20mm)
  grid(columns: (1fr, 1fr), column-gutter: 14mm, ..data.signers.map(signer => block(
    width: 100%, stroke: (top: 0.5pt), inset: (top: 2mm),
    { signer; linebreak(); text(size: 9pt, fill: muted, data.signature) },
  )))
})
