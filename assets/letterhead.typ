// The demo company's letterhead: a first sheet, and a quieter one for later pages.
// `node scripts/letterhead.js` makes letterhead.pdf of it.
#let name = "Larkspur Provisions"
#let green = rgb("#1c6b45")
#let muted = rgb("#5a665f")
#set document(title: name, date: none)
#set page(paper: "a4", margin: 0pt)
#set text(font: "Inter", size: 7.5pt, fill: muted)

#let brand(logo, size) = place(top + right, dx: -20mm, dy: 14mm, grid(
  columns: 2, column-gutter: logo / 4, align: horizon,
  text(size: size, weight: 600, fill: green, name),
  image("logo.svg", width: logo),
))

// DIN 5008, form B: folds at 105 and 210 mm, and a longer mark for the hole punch.
#let marks = for (y, length) in ((105mm, 4mm), (148.5mm, 6mm), (210mm, 4mm)) {
  place(dx: 5mm, dy: y, line(length: length, stroke: 0.4pt + muted))
}

#brand(14mm, 15pt)
#marks
#place(dx: 25mm, dy: 279mm, block(width: 165mm, stroke: (top: 0.5pt + green), inset: (top: 2.5mm), grid(
  columns: (1fr, 1fr, 1fr), align: (left, center, right),
  [#text(weight: 600, fill: green, name) \ Havenkade 12, Utrecht, Netherlands],
  [finance\@larkspur.example \ www.larkspur.example],
  [IBAN \ NL00 DEMO 0000 0000 00],
)))

#pagebreak()
#brand(7mm, 9pt)
#marks
