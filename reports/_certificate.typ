// The pages of the demo's certificates. `run.formatted` has the run's values as the report's formats print them.
#let run = json("/run.json")
#let green = rgb("#1c6b45")
#let gold = rgb("#a9853b")
#let quiet = rgb("#5a665f")
#let paper = rgb("#fdfbf5")

#let frame(inset, stroke) = place(center + horizon, rect(width: 100% - 2 * inset, height: 100% - 2 * inset, stroke: stroke))
#set page(paper: "a4", flipped: true, margin: (x: 34mm, top: 30mm, bottom: 27mm), fill: paper, background: {
  frame(10mm, 2.5pt + green)
  frame(12.5mm, 0.6pt + gold)
})
#set text(size: 12pt, fill: rgb("#1a211d"))
#set par(spacing: 0pt)
#set block(spacing: 0pt)
#set align(center)
#show heading: set text(font: "Libertinus Serif", size: 42pt, weight: "regular", fill: green)
#show heading: set block(above: 0pt, below: 0pt)

#let caption(body) = text(size: 8.5pt, weight: "semibold", tracking: 0.18em, fill: quiet, upper(body))

#let seal(rank) = box(width: 32mm, height: 32mm, {
  for step in range(9) { place(center + horizon, rotate(step * 10deg, square(size: 22.6mm, fill: gold))) }
  place(center + horizon, circle(radius: 12.4mm, fill: green, stroke: 1pt + paper))
  place(center + horizon, text(font: "Libertinus Serif", size: 21pt, fill: paper)[No.~#rank])
})

#let signature(role) = stack(spacing: 3mm, line(length: 58mm, stroke: 0.5pt + quiet), caption(role))

#let certificate(rank, customer) = {
  caption[Larkspur Provisions]
  v(11mm)
  heading[Certificate of Partnership]
  v(13mm)
  text(fill: quiet)[presented with our thanks to]
  v(10mm)
  text(font: "Libertinus Serif", size: 32pt, style: "italic", customer.name)
  v(7mm)
  line(length: 110mm, stroke: 0.6pt + gold)
  v(5mm)
  text(size: 10pt, fill: quiet)[#customer.city, #customer.country]
  v(11mm)
  par(leading: 0.9em)[
    for purchases of *#customer.purchases* in #customer.orders #if customer.orders == "1" [order] else [orders] \
    #text(fill: quiet, run.formatted.params.period)
  ]
  v(1fr)
  grid(columns: (1fr, auto, 1fr), align: center + bottom, signature[Managing director], seal(rank), signature[Head of sales])
}

#for (rank, customer) in run.formatted.records.enumerate(start: 1) {
  pagebreak(weak: true)
  certificate(rank, customer)
}
#if run.records.len() == 0 { align(horizon)[Nobody bought anything in this period.] }
